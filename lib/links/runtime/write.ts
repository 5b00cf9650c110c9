// Writes one entry's link by the router's rule: try each form, and keep the first link that reads back the same.
import type { Way } from '../../regex/spell.js';
import type { SlotData } from '../data.js';
import { badValue, refuse, skip } from './call.js';
import { readBack } from './read.js';
import type { Call, Link, Target, Texts } from './types.js';
import { isAbsent, isScalar, itemsOf, spellingsOf } from './values.js';

/** A regex with choices can be written in many ways. Like the router, the module tries at most this many. */
const MOST_WAYS = 64;

/** Names a slot in a message. An unnamed group goes by its position. */
export function labelOf(slots: readonly SlotData[], place: number): string | number {
  return slots[place]?.name ?? place + 1;
}

/**
 * Lists the spellings of a slot's value. If the module cannot be sure of the value, the whole call throws: the router
 * might choose this entry, so a link from a later entry could be wrong.
 */
function spell(call: Call, slots: readonly SlotData[], place: number, value: unknown): string[] {
  if (isAbsent(value)) return [];
  const slot = slots[place];
  const items = itemsOf(value);
  if (slot.unsure !== 'always' && items.every(isScalar)) {
    const spellings = spellingsOf(slot, value);
    const hasSeveralSlashes = items.join().split('/').length > 2;
    if (spellings.length > 0 || !slot.unsure || !hasSeveralSlashes) return spellings;
  }
  return refuse(call, badValue(labelOf(slots, place)));
}

/**
 * Joins a way's literal texts and the slots' texts into a path. The token `~n` is a backreference, which repeats the
 * text of slot `n`.
 */
function fill(way: Way, texts: Texts): string {
  return way.map((token) => (typeof token === 'string' ? token : texts[token < 0 ? ~token : token])).join('');
}

/**
 * Finds a link that escapes as few slashes as it can. It first leaves them all plain. If that fails, it escapes them
 * all, and then gives each value in turn its plainest spelling that works.
 */
function withFewestEscapes(
  spellings: readonly string[][],
  attempt: (texts: Texts) => Link | undefined,
): Link | undefined {
  let link = attempt(spellings.map((all) => all[0]));
  if (link) return link;
  const texts = spellings.map((all) => all[all.length - 1]);
  for (const [place, all] of spellings.entries()) {
    for (const text of all) {
      texts[place] = text;
      const better = attempt(texts);
      if (!better) continue;
      link = better;
      break;
    }
  }
  return link;
}

/** Writes a link from values that are listed by slot. The link must hold each `given` value, and may use a `borrowed` one. */
export function writeLink(
  call: Call,
  target: Target,
  given: readonly unknown[],
  borrowed: readonly unknown[],
): Link | undefined {
  const { table } = call;
  const { slots } = target;
  const places = [...slots.keys()];
  const spellings = places.map((place) => spell(call, slots, place, given[place] ?? borrowed[place]));
  const canFill = (place: number): boolean => spellings[place].length > 0;
  const needed = places.filter((place) => !isAbsent(given[place]) && !table.mayBeLeftOut?.(slots[place], given[place]));
  const faulty = places.find((place) => (needed.includes(place) || slots[place].required) && !canFill(place));
  if (faulty !== undefined) return skip(call, badValue(labelOf(slots, faulty)));

  const hostWay = (target.host?.template ?? []) as Way;
  for (const { template } of target.forms) {
    for (const way of table.waysOf?.(template, canFill, needed, MOST_WAYS) ?? [template as Way]) {
      const used = places.filter((place) => hostWay.includes(place) || way.includes(place));
      if (!used.every(canFill) || !needed.every((place) => used.includes(place))) continue;
      const link = withFewestEscapes(
        spellings.map((all, place) => (used.includes(place) ? all : [])),
        (texts) => readBack(call, target, { hostname: fill(hostWay, texts), path: fill(way, texts) }, texts, given),
      );
      if (link) return link;
    }
  }
  const missing = places.find((place) => slots[place].item !== undefined && !canFill(place));
  return skip(call, missing === undefined ? 'no link holds these values' : `missing "${labelOf(slots, missing)}"`);
}
