/** A seeded source of choices (mulberry32). */
export function seeded(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  return {
    between,
    chance: (probability) => next() < probability,
    pick: (choices) => choices[between(0, choices.length - 1)],
    list: (least, most, make) => Array.from({ length: between(least, most) }, (_, at) => make(at)),
  };
}

/** One random source for each round of a property test. FUZZ multiplies the rounds and SEED moves them. */
export function* rounds(count) {
  const first = Number(process.env.SEED ?? 1);
  for (let round = 0; round < count * Number(process.env.FUZZ ?? 1); round++) yield seeded(first * 1_000_003 + round);
}
