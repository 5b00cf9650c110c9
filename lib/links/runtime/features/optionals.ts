// For tables with variables that a link may leave out.
import type { Table, Target } from '../types.js';

/** The router lists no more ways than this through one regex. */
const MOST_LISTED = 4096;

/** Lists which of the `open` slots each form has, so that `count` positional values can be handed to a form that has as many. */
export function placesFor(table: Table, { host, forms }: Target, open: readonly number[], count: number): number[][] {
  return forms.flatMap((form) => {
    const template = [...(host?.template ?? []), ...form.template];
    const ways = table.waysOf?.(template, () => true, [], MOST_LISTED) ?? [template];
    if (ways.length === MOST_LISTED) return [open.slice(0, count)];
    return ways.map((way) => open.filter((place) => way.includes(place)));
  });
}
