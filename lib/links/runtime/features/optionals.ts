// A module gets this code only if its table has variables that a link may leave out.
import type { Table, Target } from '../types.js';

/** A regex with optional groups can be written in many ways. Like the router, the module lists at most this many. */
const MOST_LISTED = 4096;

/**
 * Lists the ways to assign `count` positional values to the `open` slots. Each way is the slots of a form that has
 * exactly that many.
 */
export function placesFor(table: Table, { host, forms }: Target, open: readonly number[], count: number): number[][] {
  return forms.flatMap((form) => {
    const template = [...(host?.template ?? []), ...form.template];
    const ways = table.waysOf?.(template, () => true, [], MOST_LISTED) ?? [template];
    if (ways.length === MOST_LISTED) return [open.slice(0, count)];
    return ways.map((way) => open.filter((place) => way.includes(place)));
  });
}
