// This code is added to the generated browser module only if some route has an optional variable.
import type { Table, Target } from '../types.js';

/**
 * Each optional group in a regex can double the number of possible links. At most this many combinations are listed,
 * which is also the limit of the server's router.
 */
const MOST_LISTED = 4096;

/**
 * Decides which variables receive the `count` positional values when a route has optional variables. For each variant
 * of the route's URL, it lists the variables of that variant that are still unfilled (`open`). The caller keeps the
 * lists whose length is `count`.
 */
export function placesFor(table: Table, { host, forms }: Target, open: readonly number[], count: number): number[][] {
  return forms.flatMap((form) => {
    const template = [...(host?.template ?? []), ...form.template];
    const ways = table.waysOf?.(template, () => true, [], MOST_LISTED) ?? [template];
    if (ways.length === MOST_LISTED) return [open.slice(0, count)];
    return ways.map((way) => open.filter((place) => way.includes(place)));
  });
}
