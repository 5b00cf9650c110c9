// Finds a short, readable path that some regexes match and others do not, such as a path that shows that two rows
// overlap. Each regex is given as an automaton, and the search feeds the same characters to them all.
import type { State } from '../regex/automaton.js';
import { ALL_CHARS, CharSet, codeOf, LINE_BREAKS, type Range } from '../regex/charset.js';
import { ESCAPED_SLASH } from '../url/decode.js';
import type { Budget } from './budget.js';

/** The set of all the characters that a decoded path can hold. */
const PATH_CHARS = ALL_CHARS.without(new CharSet([[0xd800, 0xdfff]])).union(CharSet.of(ESCAPED_SLASH));

/**
 * The characters that a path can hold, minus line breaks. Some comparisons of rows use this set, so that `.+` counts as
 * covering `[^/]+`. Strictly it does not, because `.` cannot match a line break.
 */
export const ORDINARY_CHARS = PATH_CHARS.without(LINE_BREAKS);

/**
 * Gives each range of characters a cost, most readable first. The search for an example path picks the path with the
 * lowest total cost, so examples use letters and digits where they can.
 */
const PREFERENCES: readonly (readonly [...Range, cost: number])[] = [
  [0x61, 0x7a, 1],
  [0x31, 0x39, 1],
  [0x30, 0x30, 1],
  [0x41, 0x5a, 1],
  [0x2d, 0x2d, 1],
  [0x5f, 0x5f, 1],
  [0x2f, 0x2f, 2],
  [0x7e, 0x7e, 2],
  [0x2b, 0x2e, 2],
  [0x21, 0x7e, 4],
  [0xe0, 0xd7ff, 8],
  [codeOf(ESCAPED_SLASH), codeOf(ESCAPED_SLASH), 8],
  [0, 0x10ffff, 30],
];

/**
 * The search feeds the same text to several automata. A position lists the current state of each automaton, or
 * `undefined` for an automaton that has already rejected the text.
 */
type Position = readonly (State | undefined)[];

/**
 * Searches for a text that every automaton in `all` matches and that no automaton in `none` matches. Prefers a short
 * text made of letters and digits. Returns `undefined` if there is no such text.
 */
export function findWitness(
  all: readonly State[],
  none: readonly State[],
  budget: Budget,
  chars = PATH_CHARS,
): string | undefined {
  const byCost: { position: Position; key: string; text: string }[][] = [
    [{ position: [...all, ...none], key: '', text: '' }],
  ];
  const visited = new Set<string>();
  let queued = 0;
  for (let cost = 0; cost < byCost.length; cost++) {
    for (const { position, key, text } of byCost[cost] ?? []) {
      if (visited.has(key)) continue;
      visited.add(key);
      if (position.every((state, at) => (state?.accepts ?? false) === at < all.length)) return text;

      const best = new Map<string, { position: Position; rank: number; code: number }>();
      for (const range of chars.ranges) {
        forEachStep(position, all.length, range, [], ([first, last], next) => {
          budget.step(queued);
          const nextKey = next.map((state) => state?.id).join();
          const rank = PREFERENCES.findIndex(([low, high]) => low <= last && high >= first);
          if (!visited.has(nextKey) && rank < (best.get(nextKey)?.rank ?? Infinity)) {
            best.set(nextKey, { position: [...next], rank, code: Math.max(first, PREFERENCES[rank][0]) });
          }
        });
      }
      for (const [nextKey, step] of [...best].toSorted((a, b) => a[1].rank - b[1].rank)) {
        queued += position.length;
        (byCost[cost + PREFERENCES[step.rank][2]] ??= []).push({
          position: step.position,
          key: nextKey,
          text: text + String.fromCodePoint(step.code),
        });
      }
    }
  }
  return undefined;
}

/**
 * Advances the automata in `position` by one character from `range`, and calls `visit` for each outcome. If one
 * automaton expects `a` and another expects any letter, the range `a-z` gives two calls: one for `a` and one for `b-z`.
 *
 * The first `required` automata must all accept the character, or `visit` is not called.
 */
function forEachStep(
  position: Position,
  required: number,
  range: Range,
  next: (State | undefined)[],
  visit: (range: Range, next: Position) => void,
): void {
  const at = next.length;
  if (at === position.length) return visit(range, next);
  const descend = (first: number, last: number, target: State | undefined): void => {
    if (first > last || (!target && at < required)) return;
    next.push(target);
    forEachStep(position, required, [first, last], next, visit);
    next.pop();
  };
  let [from] = range;
  for (const {
    range: [first, last],
    target,
  } of position[at]?.edges() ?? []) {
    if (first > range[1]) break;
    if (last < from) continue;
    descend(from, first - 1, undefined);
    descend(Math.max(first, from), Math.min(last, range[1]), target);
    from = last + 1;
  }
  descend(from, range[1], undefined);
}
