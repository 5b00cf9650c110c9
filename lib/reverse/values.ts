// Turns the values given to `reverse` into text, and checks that their converters would read that text back as the same
// values.
import type { Capture } from '../define/part.js';
import { handled, isPlainObject, isScalar } from '../input/predicates.js';
import { messageOf, show } from '../input/messages.js';
import type { Node } from '../regex/tree.js';
import { dialectThatTakes } from '../regex/whole.js';
import { parseItem } from '../resolve/layout.js';
import { escapeSlashes, restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { isWellFormed } from '../url/unicode.js';
import { mayMatch, spellingsOf } from './slashes.js';

/**
 * A refusal says why a value or a link does not fit. Its message is built only on demand, because another route may
 * still fit.
 */
export class Refusal {
  constructor(readonly explain: () => string) {}
}

/**
 * Wraps a value that a link takes from the current request's URL. It is already text, and the converter has already
 * accepted it.
 */
export class Borrowed {
  constructor(readonly texts: string | string[]) {}
}

/**
 * Nunjucks adds this key to a call's keyword arguments. `reverse` skips it, which is much quicker than copying the
 * object without it.
 */
export const KEYWORDS_MARK = '__keywords';

export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

export function isEqual(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  const areAlike = Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b);
  // The limit on depth stops the comparison of objects that contain themselves.
  if (!areAlike || depth > 8) return Object.is(a, b);
  const [first, second] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length &&
    keys.every((key) => Object.hasOwn(second, key) && isEqual(first[key], second[key], depth + 1))
  );
}

function labelOf({ name }: Capture): string {
  return name ?? 'an unnamed group';
}

function faultIn(capture: Capture, value: unknown, fault: () => string): Refusal {
  return new Refusal(() => `the value for ${labelOf(capture)}, ${show(value)}, ${fault()}`);
}

function mismatch(capture: Capture, text: string): Refusal {
  return faultIn(
    capture,
    text,
    () => `does not match ${capture.source}${dialectHint(capture.item, escapeSlashes(text))}`,
  );
}

export function dialectHint(tree: Node, text: string): string {
  const dialect = dialectThatTakes(tree, text) ?? dialectThatTakes(tree, restoreSlashes(text));
  return dialect ? `, though it would under createRouter(…, { dialect: '${dialect}' })` : '';
}

function malformed(capture: Capture, text: string): Refusal {
  return faultIn(capture, text, () => 'holds half a surrogate pair');
}

function format(capture: Capture, value: unknown): string | Refusal {
  const { converter } = capture;
  if (converter?.format === undefined) {
    return isScalar(value)
      ? String(value)
      : faultIn(capture, value, () => 'is no text or number, and there is no converter with a format');
  }
  try {
    const text: unknown = handled(converter.format(value));
    return isScalar(text)
      ? String(text)
      : faultIn(capture, value, () => `was formatted as ${show(text)}, which is no text`);
  } catch (error) {
    return faultIn(capture, value, () => `made its converter's format throw: ${messageOf(error)}`);
  }
}

export function countFault(capture: Capture, count: number): string | undefined {
  const { list } = capture;
  if (!list || (count >= list.min && count <= list.max)) return undefined;
  return `${labelOf(capture)} takes ${count < list.min ? `at least ${list.min}` : `at most ${list.max}`} items, not ${count}`;
}

/** Returns the text for a value, or the texts of a list's items, or the reason why it has none. */
export function formatValue(capture: Capture, value: unknown): string | string[] | Refusal {
  if (typeof value === 'object' && value instanceof Borrowed) return value.texts;
  return capture.list ? formatList(capture, value) : formatItem(capture, value);
}

function formatList(capture: Capture, value: unknown): string[] | Refusal {
  const items: readonly unknown[] = Array.isArray(value) ? value : [value];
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

/** Returns true if two values are equal, or if the variable would write them as the same text. */
export function isSame(capture: Capture | undefined, a: unknown, b: unknown): boolean {
  if (isEqual(a, b)) return true;
  if (!capture || isAbsent(b)) return false;
  const texts = formatValue(capture, a);
  return !(texts instanceof Refusal) && isEqual(texts, formatValue(capture, b));
}

/** Returns true if the value is the variable's default, so that leaving it out gives the view the same value. */
export function isDefault(capture: Capture, value: unknown): boolean {
  return !isAbsent(capture.fallback) && isSame(capture, value, capture.fallback);
}

export function mayBeLeftOut(capture: Capture, value: unknown): boolean {
  return (typeof value === 'object' && value instanceof Borrowed) || isDefault(capture, value);
}

function formatItem(capture: Capture, value: unknown): string | Refusal {
  return typeof value === 'string' && !capture.converter ? value : convert(capture, value);
}

function convert(capture: Capture, value: unknown): string | Refusal {
  if (capture.isNumber) {
    // A string of digits is written as it is. `'05'` keeps its zero, and counts as the same value as the 5 that it
    // reads back as.
    const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
    if (Number.isSafeInteger(number) && (number as number) >= 0) return `${value as string | number}`;
  }
  const text = format(capture, value);
  if (typeof text !== 'string' || !capture.converter) return text;
  if (!isWellFormed(text)) return malformed(capture, text);
  // The pattern is tested first, because a converter's `parse` may assume that its text matches.
  if (!mayMatch(capture, text)) return mismatch(capture, text);
  const parsed = parseItem(capture, text);
  if (parsed === undefined) return faultIn(capture, value, () => 'is refused by its converter');
  return readsAsGiven(capture, value, text, parsed)
    ? text
    : faultIn(capture, value, () => `would be read back as ${show(parsed)}`);
}

function readsAsGiven(capture: Capture, given: unknown, text: string, parsed: unknown): boolean {
  if (isScalar(given) && isScalar(parsed)) {
    if (String(given) === String(parsed)) return true;
    if (String(given) !== text) return false;
  }
  // The given and the parsed value differ in type here, or are objects. They count as the same if both are written as
  // the same text.
  if (isScalar(parsed) && String(parsed) === text) return true;
  return capture.converter?.format ? format(capture, parsed) === text : !isScalar(parsed);
}

/** The result of checking one value for one variable. */
export interface Spelled {
  /**
   * The texts by which the value can be written, with `ESCAPED_SLASH` for `%2F`. Those with the fewest escapes come
   * first.
   */
  readonly spellings: readonly string[];
  /** The length of the first spelling once it is encoded. */
  readonly length: number;
  /** If the value has no spelling, this says why. */
  readonly refusal: Refusal | undefined;
  readonly mayBeLeftOut: boolean;
}

export function spell(capture: Capture, value: unknown): Spelled {
  const texts = formatValue(capture, value);
  const result = texts instanceof Refusal ? texts : spellItems(capture, typeof texts === 'string' ? [texts] : texts);
  const [spellings, refusal] = result instanceof Refusal ? [[], result] : [result, undefined];
  return {
    spellings,
    length: encodePath(spellings[0] ?? '').length,
    refusal,
    mayBeLeftOut: mayBeLeftOut(capture, value),
  };
}

function spellItems(capture: Capture, items: readonly string[]): string[] | Refusal {
  const separator = capture.list?.separator;
  const broken = items.find((text) => !isWellFormed(text));
  if (broken !== undefined) return malformed(capture, broken);
  const spellings = spellingsOf(capture, items);
  if (spellings.length > 0) return spellings;
  const faulty = items.find((text) => !(separator && text.includes(separator)) && !mayMatch(capture, text));
  return faulty === undefined
    ? new Refusal(() => `an item of ${labelOf(capture)} holds, or runs into, its separator ${show(separator)}`)
    : mismatch(capture, faulty);
}
