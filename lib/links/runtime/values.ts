// Converts a value that was passed to `reverse` into the text that represents it in a link.
import type { SlotData } from '../data.js';
import { ESCAPED_SLASH, isDotSegment, matchWhole } from './url-text.js';

export function isNil(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function isAbsent(value: unknown): boolean {
  return isNil(value) || (Array.isArray(value) && value.length === 0);
}

export function isScalar(value: unknown): boolean {
  return ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
}

export function isInt(text: string): boolean {
  return /^\d+$/.test(text) && Number.isSafeInteger(Number(text));
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? [...value] : [value];
}

export function splitList({ list }: SlotData, text: string): string[] {
  return list ? text.split(list.separator) : [text];
}

/**
 * Converts a value to an array of strings, one for each item if it is a list. Returns `undefined` if the variable does
 * not accept the value's type, such as `'abc'` for an `int`.
 */
export function formatValue(slot: SlotData, value: unknown): string[] | undefined {
  if (Array.isArray(value) && !slot.list) return undefined;
  const texts = itemsOf(value).map(String);
  return !slot.int || texts.every(isInt) ? texts : undefined;
}

/**
 * Escapes the slashes in a value that would make a browser change the link. A browser takes a leading `//` for a host
 * name, and removes `.` and `..` segments. So `/a` is written as `%2Fa`, and `a/../b` as `a%2F..%2Fb`.
 */
function escapeMisreadSlashes(text: string): string {
  const segments = text.split('/');
  return segments.reduce((written, segment, at) => {
    const isMisread = written === '' || isDotSegment(segments[at - 1]) || isDotSegment(segment);
    return written + (isMisread ? ESCAPED_SLASH : '/') + segment;
  });
}

/**
 * Lists the ways to write a value in a link. A slash can be plain or escaped, so `a/b` may be written as `a/b` or
 * `a%2Fb`. Only the texts that match the variable's regex are returned, with the least escaped first.
 */
export function spellingsOf(slot: SlotData, value: unknown): string[] {
  const { separator, min, max } = slot.list ?? { separator: '', min: 1, max: 1 };
  const items = formatValue(slot, value);
  if (!items || items.length < min || items.length > max) return [];
  // A lone surrogate cannot be percent-encoded, so no link can contain this value.
  if (items.some((text) => /[\ud800-\udfff]/u.test(text))) return [];
  const candidates = [items, items.map(escapeMisreadSlashes), items.map((text) => text.replace(/\//g, ESCAPED_SLASH))];
  const splitsBack = (texts: string[]): boolean =>
    splitList(slot, texts.join(separator)).every((text, at) => text === texts[at]);
  return candidates
    .filter(
      (texts) => splitsBack(texts) && texts.every((text) => slot.item !== undefined && matchWhole(slot.item, text)),
    )
    .map((texts) => texts.join(separator));
}
