// A module gets this code only if its table has keys that a link need not hold: variables with a default, extra kwargs,
// or groups inside others.
import type { SlotData } from '../../data.js';
import { formatValue, isAbsent, itemsOf, splitList } from '../values.js';

function restoreSlashes(text: string): string {
  return text.replace(/\udfff/gu, '/');
}

/** Tells whether these are the texts of the slot's default. */
function isDefault({ item, fallback }: SlotData, texts: readonly string[] | undefined): boolean {
  if (item === undefined || fallback === undefined) return false;
  return JSON.stringify(texts) === JSON.stringify(itemsOf(fallback).map(String));
}

/** Tells whether the view can get this value although the link does not hold it. */
export function mayBeLeftOut(slot: SlotData, value: unknown): boolean {
  if (slot.nested || value === slot.fallback || Object.is(value, slot.fallback)) return true;
  return isDefault(slot, formatValue(slot, value));
}

/** Tells whether the view would get what the caller meant, given the text that was `written` and the text that is `read`. */
export function readsAlike(
  slot: SlotData,
  written: string | undefined,
  read: string | undefined,
  value: unknown,
): boolean {
  // A nested group is written as part of its outer group, so it only has to agree with the caller's value.
  if (slot.nested) return isAbsent(value) || (read !== undefined && restoreSlashes(read) === String(value));
  if (written === read) return true;
  if (written !== undefined && read !== undefined) return false;
  // A default reaches the view whether the link holds it or not.
  const items = splitList(slot, written ?? read ?? '');
  return isDefault(slot, slot.int ? items.map(Number).map(String) : items.map(restoreSlashes));
}
