// This code is added to the generated browser module only if some route has an optional variable.
import type { Table, Target } from '../types.js';

/**
 * To assign positional values to variables, `reverse` lists every combination of a regex's optional groups. Each
 * optional group doubles the length of that list, so the list is cut off at this limit. The server has the same limit.
 */
const MOST_LISTED = 4096;

/**
 * Lists the combinations of variables that a link to this route can contain, so that positional values can be assigned
 * to them. For example, a required `year` and an optional `month` give two: `year` alone, and `year` with `month`. Each
 * combination is a list of indexes, taken from `open`, the variables that still need a value.
 */
export function placesFor(table: Table, { host, forms }: Target, open: readonly number[], count: number): number[][] {
  return forms.flatMap((form) => {
    const template = [...(host?.template ?? []), ...form.template];
    const ways = table.waysOf?.(template, () => true, [], MOST_LISTED) ?? [template];
    if (ways.length === MOST_LISTED) return [open.slice(0, count)];
    return ways.map((way) => open.filter((place) => way.includes(place)));
  });
}
