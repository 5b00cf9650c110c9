// Fits the values of a call to the slots of one entry.
import type { EntryData } from '../data.js';
import { skip } from './call.js';
import type { Call, Link, Row, Target, Texts } from './types.js';
import { isAbsent, isNil } from './values.js';
import { labelOf, writeLink } from './write.js';

/** Looks up an entry's slots, host and rows. With `mayFallBack`, an entry that lacks the page's language uses its default one. */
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
 * Returns, for each slot, the value that the current page supplies: a variable of its host, or one of the `kwargs`
 * given to `bind`.
 */
export function lentValues({ page }: Call, { slots }: Target, inHost: Texts): unknown[] {
  const kwargs = new Map<string | undefined, unknown>(Object.entries(page.kwargs ?? {}));
  return slots.map((slot, place) => inHost[place] ?? (slot.inInclude && kwargs.get(slot.name)));
}

/** Lists the ways to assign the call's values to the slots. Positional values skip the slots that the page fills. */
function assignmentsOf({ table, args, kwargs }: Call, target: Target, borrowed: readonly unknown[]): unknown[][] {
  const { slots } = target;
  if (!args) return [slots.map(({ name }) => (name === undefined ? undefined : kwargs.get(name)))];
  const open = [...slots.keys()].filter((place) => slots[place].item !== undefined && isAbsent(borrowed[place]));
  const assignTo = (places: number[]): unknown[] => slots.map((_, place) => args[places.indexOf(place)]);
  if (args.length === open.length) return [assignTo(open)];

  // If there is not exactly one positional value for each slot, none may be absent except at the end.
  const count = args.filter((value) => !isAbsent(value)).length;
  if (args.slice(0, count).some(isAbsent)) return [];
  const choices = table.placesFor?.(table, target, open, count) ?? [open];
  return choices.filter((places) => places.length === count).map(assignTo);
}

/**
 * Writes the entry's link. The first attempt has no `borrowed` values and uses only the caller's. The second adds those
 * of the page.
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
  // Missing keys are reported only on the second attempt, because the page may still supply them.
  return borrowed && skip(call, lack);
}
