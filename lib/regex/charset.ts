export const LAST_CODE_POINT = 0x10ffff;

/** An inclusive range of code points. */
export type Range = readonly [first: number, last: number];

/**
 * A character set with more ranges than this, such as `\p{L}`, counts as large. Computing a union with a large set is
 * slow, so a large set caches its unions.
 */
const MANY_RANGES = 64;

/** An immutable set of code points, held as sorted ranges that neither touch nor overlap. */
export class CharSet {
  readonly ranges: readonly Range[];
  readonly #ascii = new Uint8Array(128);
  #key: string | undefined;
  #complement: CharSet | undefined;
  #unions: Map<string, CharSet> | undefined;

  constructor(ranges: readonly Range[]) {
    const merged: [number, number][] = [];
    for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
      const previous = merged.at(-1);
      if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
      else merged.push([first, last]);
      if (first < 128) this.#ascii.fill(1, first, last + 1);
    }
    this.ranges = merged;
  }

  static of(text: string): CharSet {
    return new CharSet(Array.from(text, (char): Range => [codeOf(char), codeOf(char)]));
  }

  static unionOf(sets: readonly CharSet[]): CharSet {
    if (sets.length < 3) return sets.reduce((all, set) => all.union(set), NO_CHARS);
    const small = new CharSet(sets.flatMap((set) => (set.isLarge ? [] : set.ranges)));
    return sets.reduce((all, set) => (set.isLarge ? all.union(set) : all), small);
  }

  get isLarge(): boolean {
    return this.ranges.length > MANY_RANGES;
  }

  /** A string that identifies the set's contents, so that equal sets have the same key in a `Map`. */
  get key(): string {
    return (this.#key ??= this.ranges.join());
  }

  /** True if the set has a character above U+FFFF, which takes two UTF-16 units. */
  get hasAstral(): boolean {
    return (this.ranges.at(-1)?.[1] ?? 0) > 0xffff;
  }

  has(code: number): boolean {
    return code < 128 ? this.#ascii[code] === 1 : this.#search(code);
  }

  #search(code: number): boolean {
    let low = 0;
    let high = this.ranges.length - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const range = this.ranges[middle];
      if (code < range[0]) high = middle - 1;
      else if (code > range[1]) low = middle + 1;
      else return true;
    }
    return false;
  }

  union(other: CharSet): CharSet {
    if (other === this || other.ranges.length === 0) return this;
    if (this.ranges.length < other.ranges.length) return other.union(this);
    const union = this.#unions?.get(other.key) ?? new CharSet([...this.ranges, ...other.ranges]);
    if (this.isLarge) (this.#unions ??= new Map()).set(other.key, union);
    return union;
  }

  complement(): CharSet {
    if (this.#complement) return this.#complement;
    const gaps: Range[] = [];
    let next = 0;
    for (const [first, last] of this.ranges) {
      if (first > next) gaps.push([next, first - 1]);
      next = last + 1;
    }
    if (next <= LAST_CODE_POINT) gaps.push([next, LAST_CODE_POINT]);
    return (this.#complement = new CharSet(gaps));
  }

  intersection(other: CharSet): CharSet {
    return this.without(other.complement());
  }

  without(other: CharSet): CharSet {
    return this.complement().union(other).complement();
  }
}

export function codeOf(char: string): number {
  return char.codePointAt(0) as number;
}

export const NO_CHARS = new CharSet([]);
export const ALL_CHARS = NO_CHARS.complement();
export const LINE_BREAKS = CharSet.of('\n\r\u2028\u2029');
