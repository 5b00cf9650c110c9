// Handles values that a caller may pass to `reverse` but that need not appear in the link, such as a value that equals
// its variable's default. This code is added to the generated browser module only if some route accepts such a value.
import type { SlotData } from '../../data.js';
import { formatValue, isAbsent, itemsOf, splitList } from '../values.js';

function restoreSlashes(text: string): string {
  return text.replace(/\udfff/gu, '/');
}

/**
 * Returns true if a value equals the variable's default. The value is given as `texts`, which has one string for each
 * item of a list, or just one string for any other value.
 */
function isDefault({ item, fallback }: SlotData, texts: readonly string[] | undefined): boolean {
  if (item === undefined || fallback === undefined) return false;
  return JSON.stringify(texts) === JSON.stringify(itemsOf(fallback).map(String));
}

/**
 * Returns true if the link may omit a value that the caller passed, because the view would receive that value anyway.
 * For example, if `page` defaults to 1, the link for `{ page: 1 }` can be `/news/` instead of `/news/page/1/`.
 */
export function mayBeLeftOut(slot: SlotData, value: unknown): boolean {
  // A regex group inside another group (`nested`) is never written, because the outer group's value includes its text.
  if (slot.nested || value === slot.fallback || Object.is(value, slot.fallback)) return true;
  return isDefault(slot, formatValue(slot, value));
}

/**
 * Returns true if the view would receive the value that the caller passed for one variable. `written` is the text that
 * was put into the link, and `read` is the text that the route's regex captures from the finished link.
 */
export function readsAlike(
  slot: SlotData,
  written: string | undefined,
  read: string | undefined,
  value: unknown,
): boolean {
  // In a regex such as `(?<page>p(?<number>\d+))`, only the outer group `page` is written into the link. If the caller
  // also passed a value for the inner group `number`, that value must equal the text that `number` captures.
  if (slot.nested) return isAbsent(value) || (read !== undefined && restoreSlashes(read) === String(value));
  if (written === read) return true;
  if (written !== undefined && read !== undefined) return false;
  // Either the link has the variable and the regex did not capture it, or the regex captured a variable that the link
  // omitted. A missing variable gets its default value, so this mismatch is harmless only if the text equals the
  // default.
  const items = splitList(slot, written ?? read ?? '');
  return isDefault(slot, slot.int ? items.map(Number).map(String) : items.map(restoreSlashes));
}
