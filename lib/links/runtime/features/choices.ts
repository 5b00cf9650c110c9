// A module gets this code only if a regex in its table has alternatives or optional groups.
import type { Template, Way } from '../../../regex/spell.js';

function holds(tokens: readonly unknown[], place: number): boolean {
  return tokens.flat(Infinity).includes(place);
}

/** Lists the first `most` ways through a template's choices that keep every `needed` slot and use only slots with a value. */
export function waysOf(
  template: Template,
  canFill: (place: number) => boolean,
  needed: readonly number[],
  most: number,
): Way[] {
  const tailsOf = (token: Template[number]): Way[] => {
    if (typeof token === 'string') return [[token]];
    if (typeof token === 'number') return token < 0 || canFill(token) ? [[token]] : [];
    const held = needed.filter((place) => holds(token, place));
    return token
      .filter((option) => held.every((place) => holds(option, place)))
      .flatMap((option) => waysOf(option, canFill, held, most));
  };
  let ways: Way[] = [[]];
  for (const token of template) {
    const tails = tailsOf(token);
    ways = ways.flatMap((way) => tails.map((tail) => [...way, ...tail])).slice(0, most);
  }
  return ways;
}
