// This code is added to the generated browser module only if some route has an optional variable.
import type { Table, Target } from '../types.js';

/**
 * Each optional group in a regex can double the number of possible links. At most this many combinations are listed,
 * which is also the limit of the server's router.
 */
const MOST_LISTED = 4096;

/**
 * Lists the combinations of variables that could receive positional values, for a route with optional variables. For
 * example, a route with a required `year` and an optional `month` has two: `year` alone, and `year` with `month`.
 * Variables are given by index, and only those in `open` (the ones that still need a value) are listed.
 */
export function placesFor(table: Table, { host, forms }: Target, open: readonly number[], count: number): number[][] {
  return forms.flatMap((form) => {
    const template = [...(host?.template ?? []), ...form.template];
    const ways = table.waysOf?.(template, () => true, [], MOST_LISTED) ?? [template];
    if (ways.length === MOST_LISTED) return [open.slice(0, count)];
    return ways.map((way) => open.filter((place) => way.includes(place)));
  });
}
