// Turns the values given to `reverse` into text for a link, and checks that parsing the text would give the same values
// back.
import type { Capture } from '../define/part.js';
import { handled, isPlainObject, isScalar } from '../input/predicates.js';
import { messageOf, show } from '../input/messages.js';
import type { Node } from '../regex/tree.js';
import { dialectThatTakes } from '../regex/whole.js';
import { parseItem } from '../resolve/kwargs.js';
import { escapeSlashes, restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { LONGEST_HOSTNAME } from '../url/host.js';
import { isWellFormed } from '../url/unicode.js';
import { mayMatch, spellingsOf } from './slashes.js';

/**
 * Says why `reverse` cannot write a link, for example because a value does not match its pattern. The message is built
 * lazily, because it is not needed if another form or endpoint fits.
 */
export class Refusal {
  constructor(readonly explain: () => string) {}
}

/**
 * Wraps a value that the caller of `reverse` omitted and that is taken from the current request's URL instead. It needs
 * no formatting or parsing, because it is already text that the variable's converter has accepted.
 */
export class Borrowed {
  constructor(readonly texts: string | string[]) {}
}

/**
 * Nunjucks adds this key to the object that holds a template call's keyword arguments. `reverse` ignores the key, which
 * is much quicker than making a copy of the object without it.
 */
export const KEYWORDS_MARK = '__keywords';

export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

export function isEqual(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  const areAlike = Array.isArray(a) ? Array.isArray(b) && a.length === b.length : isPlainObject(a) && isPlainObject(b);
  // The depth limit prevents infinite recursion on circular objects.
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

export function tooLong({ maxPathLength }: { maxPathLength: number }): Refusal {
  return new Refusal(() => `the path would be longer than maxPathLength (${maxPathLength})`);
}

/** Returns true if neither a path nor a host can hold so many characters. */
function isHuge({ maxPathLength }: Capture, length: number): boolean {
  return length > maxPathLength && length > LONGEST_HOSTNAME;
}

function bounded(capture: Capture, text: string): string | Refusal {
  return isHuge(capture, text.length) ? tooLong(capture) : text;
}

function format(capture: Capture, value: unknown): string | Refusal {
  const { converter } = capture;
  if (converter?.format === undefined) {
    return isScalar(value)
      ? bounded(capture, String(value))
      : faultIn(capture, value, () => 'is no text or number, and there is no converter with a format');
  }
  try {
    const text: unknown = handled(converter.format(value));
    return isScalar(text)
      ? bounded(capture, String(text))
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

/**
 * Formats a value as text for a link, before percent-encoding. A list variable gives one string for each item. If the
 * value cannot be formatted, the result is a `Refusal` that says why.
 */
export function formatValue(capture: Capture, value: unknown): string | string[] | Refusal {
  if (typeof value === 'object' && value instanceof Borrowed) return value.texts;
  return capture.list ? formatList(capture, value) : formatItem(capture, value);
}

function formatList(capture: Capture, value: unknown): string[] | Refusal {
  const items: readonly unknown[] = Array.isArray(value) ? value : [value];
  const miscount = countFault(capture, items.length);
  if (miscount) return new Refusal(() => miscount);
  const texts: string[] = [];
  let length = 0;
  for (const item of items) {
    const text = formatItem(capture, item);
    if (typeof text !== 'string') return text;
    // Each item before this one has a separator after it.
    if (isHuge(capture, (length += text.length) + texts.length)) return tooLong(capture);
    texts.push(text);
  }
  return texts;
}

/** Returns true if two values are equal, or would appear in a link as the same text, such as `5` and `'5'`. */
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
  return typeof value === 'string' && !capture.converter ? bounded(capture, value) : convert(capture, value);
}

function convert(capture: Capture, value: unknown): string | Refusal {
  if (capture.isNumber) {
    // A number variable also accepts a string of digits, which is written unchanged. For example, `'05'` stays `05` in
    // the link, even though resolving that link gives the number 5.
    const isDigits = typeof value === 'string' && !isHuge(capture, value.length) && /^\d+$/.test(value);
    const number = isDigits ? Number(value) : value;
    if (Number.isSafeInteger(number) && (number as number) >= 0) return `${value as string | number}`;
  }
  const text = format(capture, value);
  if (typeof text !== 'string' || !capture.converter) return text;
  if (!isWellFormed(text)) return malformed(capture, text);
  // The text is about to be parsed, to check that it gives the same value back. It is tested against the variable's
  // pattern first, because a converter's `parse` expects only text that matches the pattern.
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
  // `given` and `parsed` may have different types: a converter may format a user object as `'7'`, but parse `'7'` as
  // the number 7. Such a parsed value is accepted if it equals the text in the link.
  if (isScalar(parsed) && String(parsed) === text) return true;
  // Formatting `parsed` must give `text` again. If the converter has no `format`, an object such as a `Date` cannot be
  // checked, so it is accepted.
  return capture.converter?.format ? format(capture, parsed) === text : !isScalar(parsed);
}

/** The result of checking a value given to `reverse` against one variable: how it can be written, or why it cannot. */
export interface Spelled {
  /**
   * The value's spellings, with the fewest escaped slashes first. The strings are not yet percent-encoded, so each
   * `%2F` is held as the placeholder character `ESCAPED_SLASH`.
   */
  readonly spellings: readonly string[];
  /** The length of `spellings[0]` after percent-encoding. */
  readonly length: number;
  /** If the value cannot be written in a link, so that `spellings` is empty, this says why. */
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
