// Handles values that a caller may pass to `reverse` but that need not appear in the link, such as a value that equals
// its variable's default. This code is added to the generated browser module only if some endpoint accepts such a
// value.
import type { SlotData } from '../../data.js';
import { formatValue, isAbsent, itemsOf, splitList } from '../values.js';

function restoreSlashes(text: string): string {
  return text.replace(/\udfff/gu, '/');
}

/**
 * Returns true if `texts` equals the variable's default. `texts` is a value converted to strings, such as `['1']` for
 * the number 1, or `['1', '2']` for the list `[1, 2]`.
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
  // In `(?<page>p(?<number>\d+))`, the link is written from the value of the outer group, `page`, alone. A value for
  // the nested group, `number`, can therefore always be left out.
  if (slot.nested || value === slot.fallback || Object.is(value, slot.fallback)) return true;
  return isDefault(slot, formatValue(slot, value));
}

/**
 * Returns true if one slot keeps its value when a link is built and then resolved. `written` is the text that was put
 * into the link, and `read` is the text that a row's regex captures from that link. They can differ: filling `<a>-<b>`
 * with `x` and `y-z` gives `x-y-z`, from which the regex captures `x-y` for `a`.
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
  // Exactly one of `written` and `read` is `undefined`, which stands for the variable's default. So the other must be
  // the default too: for example, `'1'` for a `page` that defaults to 1.
  const items = splitList(slot, written ?? read ?? '');
  return isDefault(slot, slot.int ? items.map(Number).map(String) : items.map(restoreSlashes));
}
