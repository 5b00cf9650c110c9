// Builds the link to one endpoint, in the same way as the server's router. The values are filled into each form in
// turn. The first link that resolves back to the same values is returned.
import type { Way } from '../../regex/spell.js';
import type { SlotData } from '../data.js';
import { badValue, refuse, skip } from './call.js';
import { readBack } from './read.js';
import type { Call, Link, Target, Texts } from './types.js';
import { LONGEST_HOSTNAME } from './url-text.js';
import { isAbsent, isScalar, itemsOf, spellingsOf } from './values.js';

/**
 * The maximum number of links that `reverse` tries for one regex. A regex with alternatives allows several: for
 * example, `(?:a|b)/` allows `a/` and `b/`. The server's `reverse` has the same limit.
 */
const MOST_WAYS = 64;

/** Returns the label of a slot for an error message: its name, or its position (from 1) if it is an unnamed group. */
export function labelOf(slots: readonly SlotData[], place: number): string | number {
  return slots[place]?.name ?? place + 1;
}

/** Lists the spellings of a slot's value. The list is empty if the value does not fit the slot. */
function spell(call: Call, slots: readonly SlotData[], place: number, value: unknown): string[] {
  if (isAbsent(value)) return [];
  const slot = slots[place];
  const items = itemsOf(value);
  if (slot.unsure !== 'always' && items.every(isScalar)) {
    const text = items.join();
    if (text.length > call.table.maxPathLength + LONGEST_HOSTNAME) return [];
    const spellings = spellingsOf(slot, value);
    const hasSeveralSlashes = text.split('/').length > 2;
    if (spellings.length > 0 || !slot.unsure || !hasSeveralSlashes) return spellings;
  }
  // This code runs in the browser, which cannot turn some values into URL text: a `Date`, for example, needs a
  // converter that only the server has. We throw, because trying another endpoint could give a different link from the
  // server's.
  return refuse(call, badValue(labelOf(slots, place)));
}

/**
 * Interpolates the slots' texts into a template, in which a number is an index into `texts`. For example,
 * `['item/', 0, '/']` with the texts `['42']` gives `item/42/`.
 */
function fill(way: Way, texts: Texts): string {
  // A negative token, `~n`, is a regex backreference to slot `n`. For example, `(\w+)-\1` becomes `[0, '-', ~0]`.
  return way.map((token) => (typeof token === 'string' ? token : texts[token < 0 ? ~token : token])).join('');
}

/**
 * Finds a valid link with as few slashes escaped as `%2F` as possible. `spellings` lists the candidate texts for each
 * value, from least to most escaped, such as `a/b` and then `a%2Fb`.
 */
function withFewestEscapes(
  spellings: readonly string[][],
  attempt: (texts: Texts) => Link | undefined,
): Link | undefined {
  let link = attempt(spellings.map((all) => all[0]));
  if (link) return link;
  // Plain slashes can be ambiguous. In `<path:a>/<path:b>`, the values `x` and `y/z` give `x/y/z`, which resolves with
  // `a` as `x/y`. So start with every value fully escaped (`x/y%2Fz`). Then undo the escapes one value at a time, as
  // far as the link stays valid.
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

/**
 * Builds the link to one endpoint, or returns `undefined` if the values do not fit. `given` has the caller's value for
 * each slot. `borrowed` has values from the page that the browser is showing, such as `tenant` from its host name.
 * Those are used only if the link needs a value and the caller gave none.
 */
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
