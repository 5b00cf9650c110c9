import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/**
 * The most instructions that unrolling may add to one regex. The router's own regex engine compiles a regex into a list
 * of instructions, and unrolls each counted repeat: for example, `(ab){600}` becomes 600 copies of `ab`. More
 * instructions mean slower matching, so a regex over this limit is rejected.
 */
export const MAX_UNROLLED_STEPS = 1024;

/**
 * The most instructions that the regex engine may add when it compiles a list variable, which matches text such as
 * `a,b,c`. For example, with `max: 500` the engine makes about 500 copies of the instructions that match one item.
 *
 * This is higher than the limit for other repeats, `MAX_UNROLLED_STEPS`, because a list is cheap to match: the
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
