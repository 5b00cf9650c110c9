import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/**
 * The router's regex engine compiles `(ab){600}` by making 600 copies of the instructions that match `ab`. This is
 * called unrolling, and it slows matching. A regex is rejected if unrolling adds more instructions than this limit.
 */
export const MAX_UNROLLED_STEPS = 1024;

/**
 * A list variable matches text such as `a,b,c`. With `max: 500`, the regex engine compiles about 500 copies of the
 * regex for one item. The variable is rejected if those copies take more engine instructions than this limit.
 *
 * The limit is higher than `MAX_UNROLLED_STEPS` because a list is cheap to match: the separator shows where each item
 * ends, so there is little backtracking.
 */
export const MAX_UNROLLED_LIST_STEPS = 12_288;

export function limitRows(count: number): void {
  if (count > MAX_ROWS) {
    refuse(
      `the table would have more than ${MAX_ROWS.toLocaleString('en')} rows; use fewer optionals, aliases or languages`,
    );
  }
}
