// This code is added to the generated browser module only if some endpoint has a variable that a link may omit.
import type { Table, Target } from '../types.js';

/**
 * The most combinations of slots that `placesFor` lists for one form. A limit is needed because each optional group in
 * a regex doubles the number of combinations. The server has the same limit.
 */
const MOST_LISTED = 4096;

/**
 * Lists the sets of slots that a link to this endpoint can contain, so that the caller can pick one that fits its
 * positional values. For example, a required `year` (index 0) and an optional `month` (index 1) give `[[0], [0, 1]]`.
 * Only the slots in `open`, which have no value yet, are listed.
 */
export function placesFor(table: Table, { host, forms }: Target, open: readonly number[], count: number): number[][] {
  return forms.flatMap((form) => {
    const template = [...(host?.template ?? []), ...form.template];
    const ways = table.waysOf?.(template, () => true, [], MOST_LISTED) ?? [template];
    if (ways.length === MOST_LISTED) return [open.slice(0, count)];
    return ways.map((way) => open.filter((place) => way.includes(place)));
  });
}
