// Checks a link before `reverse` returns it. The link is matched against its own endpoint's rows, as the server will do
// when the link is followed, and the captured values must equal the values that were put in.
import type { RowData, SlotData } from '../data.js';
import type { Call, Link, Target, Texts } from './types.js';
import { skip } from './call.js';
import { browserWouldChange, encodePath, escapeRegex, matchWhole } from './url-text.js';
import { isInt, splitList } from './values.js';

function regexOf(slots: readonly SlotData[], { source, template }: RowData): string {
  if (source !== undefined) return source;
  const pieces = template.map((token) => {
    if (typeof token === 'string') return escapeRegex(token);
    const { group, item } = slots[token as number];
    return `(${group ?? item})`;
  });
  return pieces.join('');
}

/**
 * Matches a path against a row, or a host name against a host pattern. Returns the text captured for each slot, or
 * `undefined` if there is no match.
 */
export function readRow(slots: readonly SlotData[], row: RowData, text: string): Texts | undefined {
  const match = matchWhole(regexOf(slots, row), text);
  if (!match) return undefined;
  const places = row.template.filter((token) => typeof token !== 'string');
  const texts = slots.map((_, place) => {
    const group = row.groups?.[place] ?? places.indexOf(place) + 1;
    return group > 0 ? match[group] : undefined;
  });
  // The `int` converter rejects a number above `Number.MAX_SAFE_INTEGER`, even though its digits match the regex.
  const isConverted = (value: string | undefined, place: number): boolean =>
    !value || !slots[place].int || splitList(slots[place], value).every(isInt);
  return texts.every(isConverted) ? texts : undefined;
}

/**
 * Checks that a finished link leads back to the values that it was built from. Returns the link with its path
 * percent-encoded, or `undefined` if the check fails. For example, it fails if the first row that matches captures
 * different values, or if the path has a `..` segment, which a browser would remove.
 */
export function readBack(
  call: Call,
  { slots, host, rows }: Target,
  { hostname, path }: Link,
  texts: Texts,
  values: readonly unknown[],
): Link | undefined {
  const { table } = call;
  const inHost = host ? table.readHost?.(slots, host, hostname) : [];
  let inPath: Texts | undefined;
  for (const row of rows) inPath ??= readRow(slots, row, path);
  const changed = slots.find((slot, place) => {
    const read = inHost?.[place] ?? inPath?.[place];
    return !(table.readsAlike?.(slot, texts[place], read, values[place]) ?? read === texts[place]);
  });
  const encoded = encodePath(table.basePath + path);
  const arrives = encoded.length <= table.maxPathLength && !browserWouldChange(encoded);
  if (arrives && inHost && inPath && !changed) return { hostname, path: encoded };
  return skip(call, `"${changed?.name ?? hostname + encoded}" would not come back the same`);
}
