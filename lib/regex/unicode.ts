// Unicode data is read off the native engine, so that both always agree and no table ships here.
import { CharSet, LAST_CODE_POINT, type Range } from './charset.js';

/** Unicode has letters and numbers in its first four planes only, which take a quarter of the time to read. */
export const LAST_ALPHANUMERIC = 0x3ffff;

const sets = new Map<string, CharSet>();
let cased: { set: CharSet; text: string } | undefined;

function textOf([first, last]: Range): string {
  const units: number[] = [];
  for (let code = first; code <= last; code++) {
    if (code > 0xffff) units.push(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
    else units.push(code);
  }
  return String.fromCharCode(...units);
}

/** What a pattern for one character matches, up to `last`. */
export function setOf(source: string, last = LAST_CODE_POINT): CharSet {
  const known = sets.get(source);
  if (known) return known;
  const runs = new RegExp(`${source}+`, 'gu');
  // Blocks of this size never hold both halves of a surrogate pair.
  const blockSize = 0x400;
  const ranges: Range[] = [];
  for (let block = 0; block <= last; block += blockSize) {
    const width = block > 0xffff ? 2 : 1;
    for (const { index, 0: run } of textOf([block, block + blockSize - 1]).matchAll(runs)) {
      ranges.push([block + index / width, block + (index + run.length) / width - 1]);
    }
  }
  const set = new CharSet(ranges);
  sets.set(source, set);
  return set;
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
    cased = { set: changing, text: changing.ranges.map(textOf).join('') };
  }
  const matched = cased.text.match(new RegExp(source, 'giu')) ?? [];
  return set.without(cased.set).union(CharSet.of(matched.join('')));
}
