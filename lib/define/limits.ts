import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/**
 * A counted repeat such as `(ab){600}` is matched by writing it out, and matching takes time in proportion. So such
 * repeats may add only this many steps.
 */
export const MAX_UNROLLED_STEPS = 1024;

/**
 * A list's `min` and `max` may add more steps than other repeats. Its items cannot overlap, so few of those steps are
 * tried at any one position.
 */
export const MAX_UNROLLED_LIST_STEPS = 12_288;

export function limitRows(count: number): void {
  if (count > MAX_ROWS) {
    refuse(
      `the table would have more than ${MAX_ROWS.toLocaleString('en')} rows; use fewer optionals, aliases or languages`,
    );
  }
}
