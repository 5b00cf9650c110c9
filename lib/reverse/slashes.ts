// A slash in a value may be written as it is or as `%2F`. The value's pattern says which spellings there are.
import type { Capture } from '../define/part.js';
import { remember } from '../maps.js';
import { alphabetOf } from '../regex/analyze.js';
import { charsOf } from '../regex/rewrite.js';
import { repeat, type Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { ESCAPED_SLASH, escapeSlashes } from '../url/decode.js';

/** A text with more slashes than this is not tried in every mix. */
const MOST_MIXED = 6;

/** The slashes that a browser may read as the start of a host, or as the borders of a dot segment. */
const MISREAD = /^\/|\/(?=\.\.?(?:\/|$))|(?<=(?:^|\/)\.\.?)\//g;

/** One for each pattern of the table at most. */
const alphabetRuns = new WeakMap<Node, Node>();

/** What a value must match wherever it stands. Of a pattern that looks around, only its characters are known. */
export function boundOf({ item, standsAlone }: Capture): Node {
  return standsAlone ? item : remember(alphabetRuns, item, () => repeat(charsOf(alphabetOf(item)), 0, Infinity));
}

/** From the fewest escapes to the most. */
const SPELLERS = [(text: string) => text, (text: string) => text.replace(MISREAD, ESCAPED_SLASH), escapeSlashes];

/** The ways to write a value, or a list's items, that its pattern takes and its separator splits back. */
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
  // A pattern such as `[^/]+/[^/]+` takes some slashes and not others.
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

/** False only if the pattern refuses the text wherever it stands. */
export function mayMatch(capture: Capture, text: string): boolean {
  return text.includes('/') ? spellingsOf(capture, [text]).length > 0 : testerOf(boundOf(capture))(text);
}
