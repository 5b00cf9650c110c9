// Unicode data is read off the native engine, so that both always agree and no table ships here.
import { CharSet, LAST_CODE_POINT, type Range } from './charset.js';
import { remember } from '../maps.js';

/** Unicode has letters and numbers in its first four planes only, which take a quarter of the time to read. */
export const LAST_ALPHANUMERIC = 0x3ffff;

const sets = new Map<string, CharSet>();
let cased: { set: CharSet; text: string } | undefined;

function charsIn([first, last]: Range): string[] {
  return Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
}

/** What a pattern for one character matches, up to `last`. */
export function setOf(source: string, last = LAST_CODE_POINT): CharSet {
  return remember(sets, source, () => {
    const runs = new RegExp(`${source}+`, 'gu');
    const lows = ['', ...charsIn([0xdc00, 0xdfff])];
    const ranges: Range[] = [];
    // A block of this size never holds both halves of a surrogate pair; above U+FFFF, its characters share the first half.
    for (let block = 0; block <= last; block += 0x400) {
      const width = block > 0xffff ? 2 : 1;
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

/** The members of `\p{name}`, or `undefined` if there is no such property. */
export function propertySet(name: string): CharSet | undefined {
  try {
    return setOf(`\\p{${name}}`, /^[LN].?$/.test(name) ? LAST_ALPHANUMERIC : LAST_CODE_POINT);
  } catch {
    return undefined;
  }
}

/** What the one-character pattern `source`, which matches `set`, matches under flag `i`. */
export function ignoringCase(set: CharSet, source: string): CharSet {
  if (!cased) {
    const changing = (propertySet('CWCM') as CharSet).union(propertySet('CWCF') as CharSet);
    cased = { set: changing, text: changing.ranges.flatMap(charsIn).join('') };
  }
  const matched = cased.text.match(new RegExp(source, 'giu')) ?? [];
  return set.without(cased.set).union(CharSet.of(matched.join('')));
}
