import { seeded } from '../../dist/bench/random.js';

/** One random source for each round of a property test. FUZZ multiplies the rounds and SEED moves them. */
export function* rounds(count) {
  const first = Number(process.env.SEED ?? 1);
  for (let round = 0; round < count * Number(process.env.FUZZ ?? 1); round++) yield seeded(first * 1_000_003 + round);
}
