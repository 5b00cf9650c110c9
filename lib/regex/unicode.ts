// Unicode data is read off the native engine, so that both always agree and no table ships here.
import { CharSet, LAST_CODE_POINT, type Range } from './charset.js';

const properties = new Map<string, CharSet>();
let cased: { set: CharSet; text: string } | undefined;

function textOf([first, last]: Range): string {
  const codes: number[] = [];
  for (let code = first; code <= last; code++) codes.push(code);
  return String.fromCodePoint(...codes);
}

/** The members of `\p{name}`, or `undefined` if there is no such property. */
export function propertySet(name: string): CharSet | undefined {
  const known = properties.get(name);
  if (known) return known;
  let runs: RegExp;
  try {
    runs = new RegExp(`\\p{${name}}+`, 'gu');
  } catch {
    return undefined;
  }
  // Blocks of this size never hold both halves of a surrogate pair.
  const blockSize = 0x400;
  const ranges: Range[] = [];
  for (let block = 0; block <= LAST_CODE_POINT; block += blockSize) {
    const width = block > 0xffff ? 2 : 1;
    for (const { index, 0: run } of textOf([block, block + blockSize - 1]).matchAll(runs)) {
      ranges.push([block + index / width, block + (index + run.length) / width - 1]);
    }
  }
  const set = new CharSet(ranges);
  properties.set(name, set);
  return set;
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
