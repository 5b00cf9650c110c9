import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/**
 * The regex matcher compiles a counted repeat by unrolling it: for example, `(ab){600}` becomes 600 copies of `ab`.
 * Long programs match slowly, so a regex is rejected if unrolling would add more than this many instructions.
 */
export const MAX_UNROLLED_STEPS = 1024;

/**
 * Limits the size of the regex for a list variable, which matches text such as `a,b,c`. With `max: 500`, the item's
 * regex is copied 500 times, and the copies may add at most this many matcher instructions.
 *
 * This limit is higher than `MAX_UNROLLED_STEPS` because a list is cheap to match: the separator shows where each item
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
