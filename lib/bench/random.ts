export interface Random {
  between(least: number, most: number): number;
  chance(probability: number): boolean;
  pick<Item>(choices: readonly Item[]): Item;
  list<Item>(least: number, most: number, make: (at: number) => Item): Item[];
}

/** Returns a random generator that always makes the same choices for the same seed. Its algorithm is mulberry32. */
export function seeded(seed: number): Random {
  let state = seed >>> 0;
  const next = (): number => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const between = (least: number, most: number): number => least + Math.floor(next() * (most - least + 1));
  return {
    between,
    chance: (probability) => next() < probability,
    pick: (choices) => choices[between(0, choices.length - 1)],
    list: (least, most, make) => Array.from({ length: between(least, most) }, (_, at) => make(at)),
  };
}
