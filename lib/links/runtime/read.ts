// Reads a written link back, as the router would read it in a request.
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

/** Gives the text that a row captures for each slot, or `undefined` if the row does not take this text. */
export function readRow(slots: readonly SlotData[], row: RowData, text: string): Texts | undefined {
  const match = matchWhole(regexOf(slots, row), text);
  if (!match) return undefined;
  const places = row.template.filter((token) => typeof token !== 'string');
  const texts = slots.map((_, place) => {
    const group = row.groups?.[place] ?? places.indexOf(place) + 1;
    return group > 0 ? match[group] : undefined;
  });
  // The converter `int` refuses a number that is too large, although its regex matches.
  const isConverted = (value: string | undefined, place: number): boolean =>
    !value || !slots[place].int || splitList(slots[place], value).every(isInt);
  return texts.every(isConverted) ? texts : undefined;
}

/** Encodes a link, but only if a browser keeps it and the entry reads back the `texts` that were written into it. */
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
