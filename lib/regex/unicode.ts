// Finds which characters a class such as `\p{L}` contains, by testing them with JavaScript's `RegExp`. So our own
// matcher always agrees with `RegExp`, and the package needs no Unicode tables.
import { attempt } from '../input/predicates.js';
import { CharSet, LAST_CODE_POINT, type Range } from './charset.js';
import { remember } from '../maps.js';

/**
 * Unicode has no letters or numbers above this code point. So to list the characters of `\p{L}` or `\p{N}`, it is
 * enough to test code points up to here, which is about a quarter of them all.
 */
export const LAST_ALPHANUMERIC = 0x3ffff;

const sets = new Map<string, CharSet>();
let cased: { set: CharSet; text: string } | undefined;

function charsIn([first, last]: Range): string[] {
  return Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
}

/** Returns the set of characters, up to the code point `last`, that a one-character regex matches. */
export function setOf(source: string, last = LAST_CODE_POINT): CharSet {
  return remember(sets, source, () => {
    const runs = new RegExp(`${source}+`, 'gu');
    const lows = ['', ...charsIn([0xdc00, 0xdfff])];
    const ranges: Range[] = [];
    // For speed, test a block of 1,024 code points at a time, as one string. This size also puts the neighbours U+DBFF
    // and U+DC00 in different blocks. In one string, they would form a surrogate pair and be read as one character.
    for (let block = 0; block <= last; block += 0x400) {
      const width = block > 0xffff ? 2 : 1;
      // Above U+FFFF, each character is a pair of surrogates, and the whole block shares one high surrogate. The array
      // `lows` starts with `''`, so `join` puts that high surrogate in front of every low one.
      const text =
        width > 1
          ? lows.join(String.fromCodePoint(block)[0])
          : String.fromCharCode(...lows.slice(1).map((_, at) => block + at));
      for (const { index, 0: run } of text.matchAll(runs)) {
        ranges.push([block + index / width, block + (index + run.length) / width - 1]);
      }
    }
    return new CharSet(ranges);
  });
}

/** Returns the characters that `\p{name}` matches, or `undefined` if there is no such property. */
export function propertySet(name: string): CharSet | undefined {
  return attempt(() => setOf(`\\p{${name}}`, /^[LN].?$/.test(name) ? LAST_ALPHANUMERIC : LAST_CODE_POINT));
}

/**
 * Returns the characters that the one-character regex `source` matches under the flag `i`. `set` is what it matches
 * without that flag.
 */
export function ignoringCase(set: CharSet, source: string): CharSet {
  if (!cased) {
    const changing = (propertySet('CWCM') as CharSet).union(propertySet('CWCF') as CharSet);
    cased = { set: changing, text: changing.ranges.flatMap(charsIn).join('') };
  }
  const matched = cased.text.match(new RegExp(source, 'giu')) ?? [];
  return set.without(cased.set).union(CharSet.of(matched.join('')));
}
