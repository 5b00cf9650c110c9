import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/** Matching takes time in proportion to the unrolled pattern, so its counted repeats may add only this many steps. */
export const MAX_UNROLLED_STEPS = 1024;

/** A list's items cannot overlap, so few of its steps are tried at one position, and it may have more. */
export const MAX_UNROLLED_LIST_STEPS = 12_288;

export function limitRows(count: number): void {
  if (count > MAX_ROWS) {
    refuse(
      `the table would have more than ${MAX_ROWS.toLocaleString('en')} rows; use fewer optionals, aliases or languages`,
    );
  }
}
