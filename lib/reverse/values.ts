// Values as texts that their converters read back the same.
import type { Capture } from '../define/part.js';
import { isPlainObject, isScalar } from '../errors/guards.js';
import { messageOf, show } from '../errors/messages.js';
import type { Node } from '../regex/tree.js';
import { dialectThatTakes, testerOf } from '../regex/whole.js';
import { parseItem } from '../resolve/layout.js';
import { ESCAPED_SLASH, escapeSlashes, restoreSlashes } from '../url/decode.js';
import { isWellFormed } from '../url/unicode.js';
import type { Fixed } from './forms.js';

/** Why something does not fit. It is put into words only if nothing else fits either. */
export class Refusal {
  constructor(readonly explain: () => string) {}
}

/** A value's text, or for a list those of its items. */
export type Written = string | string[];

/** Nunjucks puts this key among a call's keywords. Skipping it is three times as quick as copying the others. */
export const KEYWORDS_MARK = '__keywords';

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

export function mismatch(capture: Capture, text: string): Refusal {
  return refusal(
    capture,
    text,
    () => `does not match ${capture.source}${dialectHint(capture.item, escapeSlashes(text))}`,
  );
}

export function dialectHint(tree: Node, text: string): string {
  const dialect = dialectThatTakes(tree, text) ?? dialectThatTakes(tree, restoreSlashes(text));
  return dialect ? `, though it would under createRouter(…, { dialect: '${dialect}' })` : '';
}

export function malformed(capture: Capture, text: string): Refusal {
  return refusal(capture, text, () => 'holds half a surrogate pair');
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

export function formatValue(capture: Capture, value: unknown): Written | Refusal {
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

/** Whether leaving the variable out gives the view this same value. */
export function isDefault(capture: Capture, value: unknown): boolean {
  if (isAbsent(capture.fallback)) return false;
  if (isEqual(value, capture.fallback)) return true;
  const texts = formatValue(capture, value);
  return !(texts instanceof Refusal) && isEqual(texts, formatValue(capture, capture.fallback));
}

function formatItem(capture: Capture, value: unknown): string | Refusal {
  return typeof value === 'string' && !capture.converter ? value : convert(capture, value);
}

function convert(capture: Capture, value: unknown): string | Refusal {
  if (capture.isNumber) {
    // Digits keep their zeros: `'05'` reads back as the number that it spells.
    const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
    if (Number.isSafeInteger(number) && (number as number) >= 0) return `${value as string | number}`;
  }
  const text = format(capture, value);
  if (typeof text !== 'string' || !capture.converter) return text;
  if (!isWellFormed(text)) return malformed(capture, text);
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

/** A text with more slashes than this has them all kept or all escaped. */
const MOST_MIXED = 6;

/**
 * The text as it is, if the pattern may take it with its slashes all kept or all escaped. Otherwise
 * the text with those slashes escaped that must be, as in `a/b/c` for `[^/]+/[^/]+`; or `undefined`.
 */
export function fitted({ item, standsAlone }: Capture, text: string): string | undefined {
  if (!standsAlone) return text;
  const fits = testerOf(item);
  if (fits(text) || (text.includes('/') && fits(escapeSlashes(text)))) return text;

  const [first, ...others] = text.split('/');
  if (others.length < 2 || others.length > MOST_MIXED) return undefined;
  return others
    .reduce((heads, next) => heads.flatMap((head) => [`${head}/${next}`, head + ESCAPED_SLASH + next]), [first])
    .find(fits);
}

/** False only if the pattern refuses the text wherever it stands. */
export function mayMatch(capture: Capture, text: string): boolean {
  return fitted(capture, text) !== undefined;
}

/** Whether a given value is the one that the view gets anyway. */
export function agrees({ value, capture }: Fixed, given: unknown): boolean {
  return capture ? isDefault(capture, given) : isEqual(value, given);
}
