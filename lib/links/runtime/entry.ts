// Assigns the values that were passed to `reverse` to the variables of one route.
import type { EntryData } from '../data.js';
import { skip } from './call.js';
import type { Call, Link, Row, Target, Texts } from './types.js';
import { isAbsent, isNil } from './values.js';
import { labelOf, writeLink } from './write.js';

/**
 * Collects the variables, host pattern and rows that are needed to build a link to one route. If the route has no
 * translation in the page's language and `mayFallBack` is true, the link uses the route's default language.
 */
export function targetOf({ table, page, options }: Call, entry: EntryData, mayFallBack: boolean): Target {
  const rows: readonly Row[] = entry.rows ?? table.translatedRows?.(table, entry) ?? [];
  const rowsIn = (language: string | undefined): Row[] =>
    rows.filter((row) => entry.rows || row.language === (language ?? rows[0].language));
  let forms = rowsIn(options.language ?? page.language);
  if (forms.length === 0 && mayFallBack) forms = rowsIn(options.language);
  forms.sort((a, b) => (a.optionals ?? 0) - (b.optionals ?? 0));
  const slots = entry.slots.map((index) => table.slots[index]);
  return { slots, host: entry.host === undefined ? undefined : table.hosts?.[entry.host], rows, forms };
}

/**
 * Returns, for each of the route's variables, the default value that the current page supplies. It comes from the
 * page's host name, or from the `kwargs` that were passed to `bind`.
 */
export function lentValues({ page }: Call, { slots }: Target, inHost: Texts): unknown[] {
  const kwargs = new Map<string | undefined, unknown>(Object.entries(page.kwargs ?? {}));
  return slots.map((slot, place) => inHost[place] ?? (slot.inInclude && kwargs.get(slot.name)));
}

/**
 * Assigns the caller's values to the route's variables, and returns every possible assignment as an array with one item
 * for each variable. Positional values go only to variables that have no default from the current page (`borrowed`).
 */
function assignmentsOf({ table, args, kwargs }: Call, target: Target, borrowed: readonly unknown[]): unknown[][] {
  const { slots } = target;
  if (!args) return [slots.map(({ name }) => (name === undefined ? undefined : kwargs.get(name)))];
  const open = [...slots.keys()].filter((place) => slots[place].item !== undefined && isAbsent(borrowed[place]));
  const assignTo = (places: number[]): unknown[] => slots.map((_, place) => args[places.indexOf(place)]);
  if (args.length === open.length) return [assignTo(open)];

  // With exactly one positional value for each variable (handled above), `null` may stand for any omitted variable.
  // With any other number of values, `null` may come only at the end: `[1, null]` is allowed, but `[null, 1]` is not.
  const count = args.filter((value) => !isAbsent(value)).length;
  if (args.slice(0, count).some(isAbsent)) return [];
  const choices = table.placesFor?.(table, target, open, count) ?? [open];
  return choices.filter((places) => places.length === count).map(assignTo);
}

/**
 * Returns the link to one route, or `undefined` if the values do not fit it. `reverse` first calls this with only the
 * caller's values. If that fails, it calls again with `borrowed`, the default values from the current page.
 */
export function linkTo(call: Call, target: Target, borrowed?: readonly unknown[]): Link | undefined {
  const { slots, forms } = target;
  const { language } = call.options;
  const unknown = [...call.kwargs.keys()].find((key) => !slots.some(({ name }) => name === key));
  if (unknown !== undefined) return skip(call, `unknown key "${unknown}"`);
  if (forms.length === 0) return isNil(language) ? undefined : skip(call, `unknown language "${language}"`);

  let lack = `wrong count of values: ${call.args?.length}`;
  for (const given of assignmentsOf(call, target, borrowed ?? [])) {
    const missing = slots.findIndex((slot, place) => slot.required && isAbsent(given[place] ?? borrowed?.[place]));
    if (missing >= 0) lack = `missing "${labelOf(slots, missing)}"`;
    const link = missing < 0 && writeLink(call, target, given, borrowed ?? []);
    if (link) return link;
  }
  // `reverse` tries a route first without the page's default values (`borrowed`), and then with them. Only the second
  // attempt reports a missing value, because the defaults may supply that value.
  return borrowed && skip(call, lack);
}
