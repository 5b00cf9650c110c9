// Decides how the slashes in a value may be written in a link. The value `a/b` has two "spellings": `a/b` and `a%2Fb`.
// A spelling is allowed if it matches the variable's pattern.
import type { Capture } from '../define/part.js';
import { remember } from '../maps.js';
import { alphabetOf } from '../regex/analyze.js';
import { charsOf } from '../regex/rewrite.js';
import { repeat, type Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { ESCAPED_SLASH, escapeSlashes } from '../url/decode.js';

/**
 * Each slash in a value can be written as `/` or as `%2F`, so the number of combinations doubles with each slash.
 * `reverse` tries every combination only if the value has at most this many slashes.
 */
const MOST_MIXED = 6;

/**
 * Matches the slashes in a value that could make a browser go to a different URL. A leading slash could turn the link
 * into `//host`, and the slashes around `.` or `..`, as in `a/../b`, would make the browser normalise the path.
 */
const MISREAD = /^\/|\/(?=\.\.?(?:\/|$))|(?<=(?:^|\/)\.\.?)\//g;

/** Caches the patterns that `boundOf` makes, at most one for each pattern in the table. */
const alphabetRuns = new WeakMap<Node, Node>();

/**
 * Returns a regex for testing a variable's value on its own. Usually this is the variable's own regex. If that depends
 * on the surrounding text, as `[a-z]+(?=/edit)` does, the result checks only the characters: here, `[a-z]*`.
 */
export function boundOf({ item, standsAlone }: Capture): Node {
  return standsAlone ? item : remember(alphabetRuns, item, () => repeat(charsOf(alphabetOf(item)), 0, Infinity));
}

/**
 * The three usual ways to write the slashes in a value: leave them all as `/`, write `%2F` only for those that a
 * browser would misread (as in `a/../b`), or write `%2F` for all of them.
 */
const SPELLERS = [(text: string) => text, (text: string) => text.replace(MISREAD, ESCAPED_SLASH), escapeSlashes];

/**
 * Lists the spellings of a value that match the variable's pattern. For a list variable, splitting the text at the
 * list's separator must also give `items` back, so an item `a/b` in a slash-separated list can only be written as
 * `a%2Fb`.
 */
export function spellingsOf(capture: Capture, items: readonly string[]): string[] {
  const fits = testerOf(boundOf(capture));
  const separator = capture.list?.separator;
  const spelledBy = (speller: (text: string) => string): string[] => {
    const texts = items.map(speller);
    const joined = texts.join(separator);
    const splitsBack = !separator || joined.split(separator).every((text, at) => text === texts[at]);
    return splitsBack && texts.every(fits) ? [joined] : [];
  };
  if (!items.some((text) => text.includes('/'))) return spelledBy(SPELLERS[0]);
  const usual = new Set(SPELLERS.flatMap(spelledBy));
  // If none of the usual ways to escape the slashes fits the variable's pattern, every mix of `/` and `%2F` is tried.
  // For example, the pattern `[^/]+/[^/]+` accepts the value `a/b/c` only as `a/b%2Fc` or `a%2Fb/c`.
  return usual.size > 0 ? [...usual] : spelledBy((text) => mixesOf(text).find(fits) ?? text);
}

function mixesOf(text: string): string[] {
  const [first, ...others] = text.split('/');
  if (others.length > MOST_MIXED) return [];
  return others.reduce(
    (heads, next) => heads.flatMap((head) => [`${head}/${next}`, head + ESCAPED_SLASH + next]),
    [first],
  );
}

/**
 * Returns false if the text certainly does not match the variable's pattern. A pattern that depends on the surrounding
 * text, as a lookahead does, is only partly checked, so `true` does not guarantee a match.
 */
export function mayMatch(capture: Capture, text: string): boolean {
  return text.includes('/') ? spellingsOf(capture, [text]).length > 0 : testerOf(boundOf(capture))(text);
}
