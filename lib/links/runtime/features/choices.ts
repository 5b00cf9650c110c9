// This code is added to the generated browser module only if a row's regex has alternatives or optional groups.
import type { Template, Way } from '../../../regex/spell.js';

function holds(tokens: readonly unknown[], place: number): boolean {
  return tokens.flat(Infinity).includes(place);
}

/**
 * Lists the ways to write a template that has alternatives, as `(?:a|b)/` gives `a/` and `b/`. It returns at most
 * `most` of them. An alternative is skipped in two cases:
 * - It contains a slot that has no usable value (`canFill` returns false for its place).
 * - Choosing it would leave out a slot that must appear in the link (`needed` lists their places).
 */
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
