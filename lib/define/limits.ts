import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/**
 * The router has its own regex engine, which compiles a regex into a list of instructions. It unrolls a counted repeat:
 * for example, `(ab){600}` becomes 600 copies of `ab`. More instructions mean slower matching, so a regex is rejected
 * if unrolling would add more than this many.
 */
export const MAX_UNROLLED_STEPS = 1024;

/**
 * A variable can match a list, such as `a,b,c`. If the list may have up to 500 items, the regex engine compiles 500
 * copies of the regex for one item. The route is rejected if such copies would add more than this many instructions.
 *
 * Other repeats have a lower limit, `MAX_UNROLLED_STEPS`. A list is allowed more because it is cheap to match: the
 * separator shows where each item ends, so there is little backtracking.
 */
export const MAX_UNROLLED_LIST_STEPS = 12_288;

export function limitRows(count: number): void {
  if (count > MAX_ROWS) {
    refuse(
      `the table would have more than ${MAX_ROWS.toLocaleString('en')} rows; use fewer optionals, aliases or languages`,
    );
  }
}
