// Keeps the promise where the table has not proved it: by resolving what was written, and comparing.
import type { Capture } from '../define/part.js';
import { show, showValues } from '../errors/messages.js';
import { alphabetOf } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { sequence } from '../regex/tree.js';
import { parseCapture, readGeneral } from '../resolve/layout.js';
import { Found } from '../resolve/prefix-index.js';
import { Resolver } from '../resolve/resolver.js';
import { isGuarded, Row, type Endpoint } from '../table/row.js';
import { browserWouldChange, DOT_SEGMENT } from '../url/browser.js';
import { ESCAPED_SLASH, escapeSlashes, restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { isWellFormed } from '../url/unicode.js';
import type { Form, Slot } from './forms.js';
import {
  dialectHint,
  fitted,
  formatValue,
  isDefault,
  isEqual,
  labelOf,
  malformed,
  mayMatch,
  mismatch,
  Refusal,
  type Written,
} from './values.js';

/** Beyond this many values that could go either way, their slashes are all kept or all escaped. */
const MOST_COMBINED = 4;

/** The entry whose rows read a link back. */
export interface Reader {
  readonly endpoint: Endpoint;
  readonly resolver: Resolver;
  readonly keys: readonly string[];
  slotsOf(row: Row): readonly Slot[];
  /** Whether the table shows that the form's paths are cut where they were joined, and by its own row. */
  isProved(form: Form): boolean;
}

/** The encoded path, with those slashes in values escaped that must be. */
export function confirmPath(form: Form, written: readonly Written[], reader: Reader): string | Refusal {
  const items: string[][] = [];
  for (let at = 0; at < written.length; at++) {
    const { capture } = form.slots[at];
    const own = written[at];
    const texts = typeof own === 'string' ? [own] : own;
    const broken = texts.find((text) => !isWellFormed(text));
    if (broken !== undefined) return malformed(capture, broken);
    const fixed = form.fixed.get(capture.name as string);
    if (fixed && !isEqual(own, formatValue(capture, fixed.value))) {
      return overridden(labelOf(capture), fixed.value);
    }
    items.push(texts.map((text) => (text.includes('/') ? (fitted(capture, text) ?? text) : text)));
  }

  let first: Refusal | undefined;
  for (const escaped of slashChoices(form, items)) {
    const result = attempt(
      form,
      escaped.length > 0 ? items.map((texts, at) => (escaped.includes(at) ? texts.map(escapeSlashes) : texts)) : items,
      reader,
    );
    if (typeof result === 'string') return result;
    // No choice of slashes mends a value that its own pattern refuses.
    const faulty = first ? undefined : faultyItem(form, items);
    if (faulty) return faulty;
    first ??= result;
  }
  return first as Refusal;
}

export function overridden(key: string, read: unknown): Refusal {
  return new Refusal(() => `${key} would be read back as ${show(read)}, which overrides it`);
}

/** Which slots to write with `%2F`: as few as possible first, and later ones before earlier ones. */
function slashChoices({ slots }: Form, items: readonly string[][]): number[][] {
  const forced: number[] = [];
  const free: number[] = [];
  slots.forEach(({ capture }, at) => {
    if (!items[at].some((text) => text.includes('/'))) return;
    const alphabet = alphabetOf(capture.item);
    if (!alphabet.has(codeOf('/'))) forced.push(at);
    else if (alphabet.has(codeOf(ESCAPED_SLASH))) free.unshift(at);
  });
  if (free.length === 0) return [forced];
  if (free.length > MOST_COMBINED) return [forced, [...forced, ...free.slice(0, -1)], [...forced, ...free]];
  let choices = [forced];
  for (const at of free) choices = choices.concat(choices.map((choice) => [...choice, at]));
  return choices.toSorted((a, b) => a.length - b.length);
}

function attempt(form: Form, items: readonly string[][], reader: Reader): string | Refusal {
  const { base, maxPathLength } = reader.resolver.bounds;
  const { slots, row } = form;
  let path = base;
  /** For each slot of the path, where each of its items starts. */
  const starts: number[][] = [];
  for (const piece of form.pieces) {
    if (typeof piece === 'string') {
      path += piece;
      continue;
    }
    starts[piece] = items[piece].map((text, at) => {
      path += (at > 0 ? slots[piece].capture.list?.separator : '') + text;
      return path.length - text.length;
    });
  }
  const tooLong = (): Refusal => new Refusal(() => `the path would be longer than maxPathLength (${maxPathLength})`);
  if (path.length > maxPathLength) return tooLong();

  if (browserWouldChange(path)) {
    path = escapeHazards(
      path,
      starts.flatMap((each, slot) => each.map((start, at) => [start, start + items[slot][at].length])),
    );
    const advice = row.pattern.startsWith('//') ? '; define the route without a leading slash' : '';
    if (browserWouldChange(path)) {
      return new Refusal(() => `a browser would not keep ${show(restoreSlashes(path))} as it is${advice}`);
    }
    items = items.map((texts, slot) =>
      texts.map((text, at) => (starts[slot] ? path.substr(starts[slot][at], text.length) : text)),
    );
  }

  const written: (string | undefined)[] = [];
  for (let slot = form.hostSlotCount; slot < slots.length; slot++) {
    const { capture } = slots[slot];
    const text = (written[slot] = items[slot].join(capture.list?.separator));
    if (capture.list && !isEqual(text.split(capture.list.separator), items[slot])) {
      return new Refusal(
        () => `an item of ${labelOf(capture)} holds, or runs into, its separator ${show(capture.list?.separator)}`,
      );
    }
  }
  const misread = readBack(form, written, path, reader);
  if (misread) return misread;
  const url = encodePath(path);
  return url.length > maxPathLength ? tooLong() : url;
}

/** Escapes the slashes, inside values, that start the path with `//` or border a dot segment. */
function escapeHazards(path: string, valueRanges: readonly number[][]): string {
  const units = path.split('');
  const inValue = new Uint8Array(path.length + 1);
  for (const [start, end] of valueRanges) inValue.fill(1, start, end);
  const hazards = [...path.matchAll(DOT_SEGMENT)].flatMap(({ index, 0: dots }) => [index - 1, index + dots.length]);
  for (const at of [1, ...hazards]) if (inValue[at] && units[at] === '/') units[at] = ESCAPED_SLASH;
  return units.join('');
}

/** Resolves the path among the endpoint's own rows. `undefined` if that gives what was written for each slot. */
function readBack(
  form: Form,
  written: readonly (string | undefined)[],
  path: string,
  reader: Reader,
): Refusal | undefined {
  const { resolver, endpoint } = reader;
  const limit = endpoint.rows[endpoint.rows.length - 1].index + 1;
  for (let own = 0; own < endpoint.rows.length;) {
    const found = resolver.findRow(endpoint.site.host, path, endpoint.rows[own].index, limit);
    if (found === Found.Nothing) break;
    while (own < endpoint.rows.length && endpoint.rows[own].index <= found) own++;
    const row = resolver.rows[found];
    if (row.endpoint !== endpoint) continue;
    const texts = resolver.index.textsIn(path);
    const slots = reader.slotsOf(row);
    const writtenFor = ({ key }: Slot): string | undefined => written[form.slots.findIndex((slot) => slot.key === key)];
    const isSame =
      slots.every(
        (slot, at) => at < form.hostSlotCount || readAlike(slot.capture, writtenFor(slot), texts[slot.number]),
      ) &&
      form.slots.every(
        ({ key, capture }, at) => slots.some((slot) => slot.key === key) || readAlike(capture, written[at], undefined),
      );
    // The converters have taken these very texts.
    if (isSame && row === form.row) return undefined;
    const read = readGeneral(row, texts);
    if (!read) continue;
    if (isSame) return undefined;
    return new Refusal(() => {
      const advice =
        row === form.row ? 'use a narrower pattern or another separator' : 'make its optional variables unambiguous';
      return `${show(encodePath(path))} would be read back as ${showValues(read)}; ${advice}`;
    });
  }
  return new Refusal(() => {
    const hint = dialectHint(sequence(form.row.nodes), path.slice(resolver.bounds.base.length));
    return `${show(encodePath(path))} would not match its own pattern${hint || (isGuarded(form.row) ? ", or is another language's" : '')}`;
  });
}

function readAlike(capture: Capture, written: string | undefined, read: string | undefined): boolean {
  if (written === read) return true;
  return (
    (written === undefined || read === undefined) &&
    isDefault(capture, parseCapture(capture, (written ?? read) as string, true))
  );
}

function faultyItem({ slots }: Form, items: readonly string[][]): Refusal | undefined {
  for (const [at, { capture }] of slots.entries()) {
    const separator = capture.list?.separator;
    const text = items[at].find((item) => !(separator && item.includes(separator)) && !mayMatch(capture, item));
    if (text !== undefined) return mismatch(capture, text);
  }
  return undefined;
}
