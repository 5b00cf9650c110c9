import { refuse } from '../input/options.js';

export { MAX_NESTING } from '../regex/parse.js';

export const MAX_EXPANSIONS = 4096;
export const MAX_ROWS = 1_000_000;

/**
 * The regex matcher unrolls a counted repeat: `(ab){600}` becomes 600 copies of `ab`, which makes matching slower. This
 * is the most matcher instructions that unrolling may add to one regex.
 */
export const MAX_UNROLLED_STEPS = 1024;

/**
 * A list variable with `{ separator: ',', max: 500 }` is unrolled into 500 copies of its item's regex. This is the most
 * matcher instructions that this may add. The limit is higher than for other repeats, because the separators leave the
 * matcher little to backtrack over.
 */
export const MAX_UNROLLED_LIST_STEPS = 12_288;

export function limitRows(count: number): void {
  if (count > MAX_ROWS) {
    refuse(
      `the table would have more than ${MAX_ROWS.toLocaleString('en')} rows; use fewer optionals, aliases or languages`,
    );
  }
}
