// Lists the spellings of a value that has slashes. Each slash can be written plainly or as `%2F`, and the variable's
// pattern decides which are allowed.
import type { Capture } from '../define/part.js';
import { remember } from '../maps.js';
import { alphabetOf } from '../regex/analyze.js';
import { charsOf } from '../regex/rewrite.js';
import { repeat, type Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { ESCAPED_SLASH, escapeSlashes } from '../url/decode.js';

/** Every mix of plain and escaped slashes is tried only for a value with at most this many slashes. */
const MOST_MIXED = 6;

/**
 * Matches the slashes that a browser could misread: a leading one, which might start `//host`, and those around `.` or
 * `..`.
 */
const MISREAD = /^\/|\/(?=\.\.?(?:\/|$))|(?<=(?:^|\/)\.\.?)\//g;

/** This cache holds at most one entry for each pattern of the table. */
const alphabetRuns = new WeakMap<Node, Node>();

/**
 * Returns a pattern that a value must match wherever it stands. If the real pattern looks at the text around it, only
 * its set of characters can be tested.
 */
export function boundOf({ item, standsAlone }: Capture): Node {
  return standsAlone ? item : remember(alphabetRuns, item, () => repeat(charsOf(alphabetOf(item)), 0, Infinity));
}

/**
 * The three usual ways to write a value: with all slashes plain, with only the misread ones escaped, and with all
 * escaped.
 */
const SPELLERS = [(text: string) => text, (text: string) => text.replace(MISREAD, ESCAPED_SLASH), escapeSlashes];

/**
 * Lists the ways to write a value, or the items of a list, that match the pattern and that split back into the same
 * items.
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
  // A pattern such as `[^/]+/[^/]+` needs some slashes plain and others escaped, so as a last resort every mix is
  // tried.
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
 * Returns false if the variable's pattern surely refuses the text. If that depends on the text around it, returns true.
 */
export function mayMatch(capture: Capture, text: string): boolean {
  return text.includes('/') ? spellingsOf(capture, [text]).length > 0 : testerOf(boundOf(capture))(text);
}
