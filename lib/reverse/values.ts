// Values as texts that their converters read back the same.
import { int } from '../define/converters.js';
import { isPlainObject, isScalar } from '../errors/guards.js';
import { messageOf, show } from '../errors/messages.js';
import { parseItem } from '../resolve/layout.js';
import type { Capture } from '../table/row.js';
import { isWellFormed } from '../url/unicode.js';
import { mayMatch } from './fit.js';

/** Why something does not fit. It is put into words only if nothing else fits either. */
export class Refusal {
  constructor(readonly explain: () => string) {}
}

export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

export function isEqual(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  const areAlike = Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b);
  // The depth ends the comparison of objects that contain themselves.
  if (!areAlike || depth > 8) return Object.is(a, b);
  const [first, second] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length &&
    keys.every((key) => Object.hasOwn(second, key) && isEqual(first[key], second[key], depth + 1))
  );
}

export function labelOf({ name }: Capture): string {
  return name ?? 'an unnamed group';
}

function refusal(capture: Capture, value: unknown, fault: () => string): Refusal {
  return new Refusal(() => `the value for ${labelOf(capture)}, ${show(value)}, ${fault()}`);
}

export function mismatch(capture: Capture, value: unknown): Refusal {
  return refusal(capture, value, () => `does not match ${capture.source}`);
}

function format(capture: Capture, value: unknown): string | Refusal {
  const { converter } = capture;
  if (converter?.format === undefined) {
    return isScalar(value)
      ? String(value)
      : refusal(capture, value, () => 'is no text or number, and there is no converter with a format');
  }
  try {
    const text: unknown = converter.format(value);
    return isScalar(text)
      ? String(text)
      : refusal(capture, value, () => `was formatted as ${show(text)}, which is no text`);
  } catch (error) {
    return refusal(capture, value, () => `made its converter's format throw: ${messageOf(error)}`);
  }
}

export function countFault(capture: Capture, count: number): string | undefined {
  const { list } = capture;
  if (!list || (count >= list.min && count <= list.max)) return undefined;
  return `${labelOf(capture)} takes ${count < list.min ? `at least ${list.min}` : `at most ${list.max}`} items, not ${count}`;
}

/** The texts of a value's items; a value that is no list has one. */
export function formatValue(capture: Capture, value: unknown): string[] | Refusal {
  const { list } = capture;
  const items: readonly unknown[] = list && Array.isArray(value) ? value : [value];
  const miscount = countFault(capture, items.length);
  if (miscount) return new Refusal(() => miscount);
  const texts: string[] = [];
  for (const item of items) {
    const text = formatItem(capture, item);
    if (typeof text !== 'string') return text;
    texts.push(text);
  }
  return texts;
}

/** Whether leaving the variable out gives the view this same value. */
export function isDefault(capture: Capture, value: unknown): boolean {
  if (isAbsent(capture.fallback)) return false;
  if (isEqual(value, capture.fallback)) return true;
  const texts = formatValue(capture, value);
  return Array.isArray(texts) && isEqual(texts, formatValue(capture, capture.fallback));
}

export function formatItem(capture: Capture, value: unknown): string | Refusal {
  if (capture.converter === int && Number.isSafeInteger(value) && (value as number) >= 0) return String(value);
  const text = format(capture, value);
  if (typeof text !== 'string') return text;
  if (!isWellFormed(text)) return refusal(capture, value, () => 'holds half a surrogate pair');
  if (!capture.converter) return text;
  // A converter's parse only ever sees text that its pattern matches.
  if (!mayMatch(capture, text)) return mismatch(capture, text);
  const parsed = parseItem(capture, text);
  if (parsed === undefined) return refusal(capture, value, () => 'is refused by its converter');
  return readsAsGiven(capture, value, text, parsed)
    ? text
    : refusal(capture, value, () => `would be read back as ${show(parsed)}`);
}

function readsAsGiven(capture: Capture, given: unknown, text: string, parsed: unknown): boolean {
  if (isScalar(given) && isScalar(parsed)) {
    if (String(given) === String(parsed)) return true;
    if (String(given) !== text) return false;
  }
  // The caller gave the text itself, or objects are involved: these are the same if they are written the same.
  if (isScalar(parsed) && String(parsed) === text) return true;
  return capture.converter?.format ? format(capture, parsed) === text : !isScalar(parsed);
}
