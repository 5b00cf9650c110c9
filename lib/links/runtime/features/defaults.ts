// This code is added to the generated browser module only if `reverse` accepts a value that need not appear in the
// link. That applies to a variable's default, to a route's fixed `kwargs`, and to a regex group inside another group.
import type { SlotData } from '../../data.js';
import { formatValue, isAbsent, itemsOf, splitList } from '../values.js';

function restoreSlashes(text: string): string {
  return text.replace(/\udfff/gu, '/');
}

/** Returns true if `texts`, a value converted to strings, equals the variable's default value. */
function isDefault({ item, fallback }: SlotData, texts: readonly string[] | undefined): boolean {
  if (item === undefined || fallback === undefined) return false;
  return JSON.stringify(texts) === JSON.stringify(itemsOf(fallback).map(String));
}

/**
 * Returns true if the value needs no place of its own in the link. Either it equals the default or fixed value that the
 * view receives anyway, or it belongs to a regex group inside another group.
 */
export function mayBeLeftOut(slot: SlotData, value: unknown): boolean {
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
  // A regex group inside another group is never written itself: its text comes from the outer group's value. If the
  // caller also passed a value for the inner group, the captured text must equal it.
  if (slot.nested) return isAbsent(value) || (read !== undefined && restoreSlashes(read) === String(value));
  if (written === read) return true;
  if (written !== undefined && read !== undefined) return false;
  // The variable was written but not captured, or captured but not written. That is harmless only if its text equals
  // the default, which the view receives when the variable is missing.
  const items = splitList(slot, written ?? read ?? '');
  return isDefault(slot, slot.int ? items.map(Number).map(String) : items.map(restoreSlashes));
}
