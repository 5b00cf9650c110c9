// Writes any form, and keeps the promise by reading the result back.
import { show, showValues } from '../errors/messages.js';
import { alphabetOf } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { capturedTexts, parseCapture, readGeneral } from '../resolve/layout.js';
import { Found } from '../resolve/prefix-index.js';
import { Resolver } from '../resolve/resolver.js';
import { isGuarded, Row, type Capture } from '../table/row.js';
import { browserWouldChange, DOT_SEGMENT } from '../url/browser.js';
import { ESCAPED_SLASH, escapeSlashes, restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { fitted, mayMatch } from './fit.js';
import type { Form, Slot } from './forms.js';
import { formatValue, isDefault, isEqual, labelOf, mismatch, Refusal } from './values.js';

/** Beyond this many values that could go either way, their slashes are all kept or all escaped. */
const MOST_COMBINED = 4;

export interface Reader {
  readonly resolver: Resolver;
  slotsOf(row: Row): readonly Slot[];
}

export function write(form: Form, values: readonly unknown[], reader: Reader): string | Refusal {
  const items: string[][] = [];
  for (const [at, { capture }] of form.slots.entries()) {
    const texts = formatValue(capture, values[at]);
    if (texts instanceof Refusal) return texts;
    const fixed = form.fixed.get(capture.name as string);
    if (fixed && !isEqual(texts, formatValue(capture, fixed.value))) {
      return new Refusal(() => `${labelOf(capture)} would be read back as ${show(fixed.value)}, which overrides it`);
    }
    items.push(texts.map((text) => (text.includes('/') ? (fitted(capture, text) ?? text) : text)));
  }

  let first: Refusal | undefined;
  for (const escaped of slashChoices(form, items)) {
    const result = attempt(
      form,
      items.map((texts, at) => (escaped.includes(at) ? texts.map(escapeSlashes) : texts)),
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
  if (free.length > MOST_COMBINED) return [forced, [...forced, ...free.slice(0, -1)], [...forced, ...free]];
  let choices = [forced];
  for (const at of free) choices = choices.concat(choices.map((choice) => [...choice, at]));
  return choices.toSorted((a, b) => a.length - b.length);
}

function attempt(form: Form, items: readonly string[][], reader: Reader): string | Refusal {
  const { base, maxPathLength } = reader.resolver.bounds;
  let path = base;
  /** For each slot, where each of its items starts. */
  const starts: number[][] = [];
  for (const piece of form.pieces) {
    if (typeof piece === 'string') {
      path += piece;
      continue;
    }
    starts[piece] = items[piece].map((text, at) => {
      path += (at > 0 ? form.slots[piece].capture.list?.separator : '') + text;
      return path.length - text.length;
    });
  }
  const tooLong = new Refusal(() => `the path would be longer than maxPathLength (${maxPathLength})`);
  if (path.length > maxPathLength) return tooLong;

  if (browserWouldChange(path)) {
    path = escapeHazards(
      path,
      starts.flatMap((each, slot) => each.map((start, at) => [start, start + items[slot][at].length])),
    );
    const advice = form.row.pattern.startsWith('//') ? '; define the route without a leading slash' : '';
    if (browserWouldChange(path)) {
      return new Refusal(() => `a browser would not keep ${show(restoreSlashes(path))} as it is${advice}`);
    }
  }

  const written = new Map<string, string>();
  for (const [slot, { key, capture }] of form.slots.entries()) {
    const texts = items[slot].map((text, at) => path.slice(starts[slot][at], starts[slot][at] + text.length));
    const text = texts.join(capture.list?.separator);
    if (capture.list && !isEqual(text.split(capture.list.separator), texts)) {
      return new Refusal(
        () => `an item of ${labelOf(capture)} holds, or runs into, its separator ${show(capture.list?.separator)}`,
      );
    }
    written.set(key, text);
  }
  const misread = readBack(form, written, path, reader);
  if (misread) return misread;
  const url = encodePath(path);
  return url.length > maxPathLength ? tooLong : url;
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

/** Resolves the path among the endpoint's own rows. `undefined` if that gives what was written. */
function readBack(form: Form, written: ReadonlyMap<string, string>, path: string, reader: Reader): Refusal | undefined {
  const { index, rows, bounds } = reader.resolver;
  const { endpoint } = form.row;
  const limit = endpoint.rows[endpoint.rows.length - 1].index + 1;
  for (let own = 0; own < endpoint.rows.length;) {
    const found = index.find(path, bounds.base.length, false, endpoint.rows[own].index, limit);
    if (found === Found.Nothing) break;
    while (own < endpoint.rows.length && endpoint.rows[own].index <= found) own++;
    const row = rows[found];
    if (row.endpoint !== endpoint) continue;
    const texts = capturedTexts(path, index.bounds, index.layout.captureCount);
    const read = readGeneral(row, texts);
    if (!read) continue;

    const slots = reader.slotsOf(row);
    const isSame =
      slots.every(({ key, capture, number }) => readAlike(capture, written.get(key), texts[number])) &&
      form.slots.every(
        ({ key, capture }) => slots.some((slot) => slot.key === key) || readAlike(capture, written.get(key), undefined),
      );
    if (isSame) return undefined;
    return new Refusal(() => {
      const advice =
        row === form.row ? 'use a narrower pattern or another separator' : 'make its optional variables unambiguous';
      return `${show(encodePath(path))} would be read back as ${showValues(read)}; ${advice}`;
    });
  }
  return new Refusal(
    () =>
      `${show(encodePath(path))} would not match its own pattern${isGuarded(form.row) ? ", or is another language's" : ''}`,
  );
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
