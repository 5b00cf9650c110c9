// Assigns the values that were passed to `reverse` to the slots of one endpoint.
import type { EntryData } from '../data.js';
import { skip } from './call.js';
import type { Call, Link, Row, Target, Texts } from './types.js';
import { isAbsent, isNil } from './values.js';
import { labelOf, writeLink } from './write.js';

/**
 * Collects the data that is needed to build a link to one endpoint, in the caller's language or else the current
 * page's. If the endpoint lacks the page's language and `mayFallBack` is true, its default language is used.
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
 * Returns the default that the current page supplies for each slot. For example, a page on `a.example.com` supplies
 * `tenant: 'a'` to an endpoint on `<tenant>.example.com`. Defaults also come from `page.kwargs`.
 */
export function lentValues({ page }: Call, { slots }: Target, inHost: Texts): unknown[] {
  const kwargs = new Map<string | undefined, unknown>(Object.entries(page.kwargs ?? {}));
  return slots.map((slot, place) => inHost[place] ?? (slot.inInclude && kwargs.get(slot.name)));
}

/**
 * Lists the possible ways to assign the caller's values to the slots. Each way is an array with one item for each slot.
 * For example, if an endpoint has two optional slots, the single positional value `7` could be meant for either, which
 * gives `[7, undefined]` and `[undefined, 7]`.
 */
function assignmentsOf({ table, args, kwargs }: Call, target: Target, borrowed: readonly unknown[]): unknown[][] {
  const { slots } = target;
  if (!args) return [slots.map(({ name }) => (name === undefined ? undefined : kwargs.get(name)))];
  // Positional values skip the slots that the current page supplies (`borrowed`). For example, if the page supplies
  // `org` for the row `<org>/item/<pk>/`, the first positional value goes to `pk`.
  const open = [...slots.keys()].filter((place) => slots[place].item !== undefined && isAbsent(borrowed[place]));
  const assignTo = (places: number[]): unknown[] => slots.map((_, place) => args[places.indexOf(place)]);
  if (args.length === open.length) return [assignTo(open)];

  // The number of values differs from the number of slots, usually because the caller has left out optional ones. A
  // trailing `null` is ignored: `[1, null]` means `[1]`. But `[null, 1]` is rejected, because we cannot tell which slot
  // `null` is for.
  const count = args.filter((value) => !isAbsent(value)).length;
  if (args.slice(0, count).some(isAbsent)) return [];
  const choices = table.placesFor?.(table, target, open, count) ?? [open];
  return choices.filter((places) => places.length === count).map(assignTo);
}

/**
 * Returns the link to one endpoint, or `undefined` if the values do not fit it. `reverse` first calls this with only
 * the caller's values. If that fails, it calls again with `borrowed`, the default values from the current page.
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
  // `reverse` first tries each endpoint without `borrowed`. A value that is missing on that first try is not recorded
  // as the error, because the page may yet supply it on the second.
  return borrowed && skip(call, lack);
}
