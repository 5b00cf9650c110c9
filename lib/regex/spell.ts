// Turns a regex into a template for writing links. The template has the shortest text that matches, and a blank for
// each outermost group.
import { isWellFormed } from '../url/unicode.js';
import type { Node } from './tree.js';

/**
 * A token is a literal text, the number of a blank, `~number` for a backreference to that blank, or a choice between
 * templates.
 */
export type Token = string | number | readonly Template[];
export type Template = readonly Token[];

/** A way is a template in which every choice has been made, so that only texts and blanks remain. */
export type Way = readonly (string | number)[];

const IMPOSSIBLE: Template = [[]];

/**
 * Builds the template for a regex. `blanks` gives the number for each outermost group, in order. A repeat whose text
 * would be longer than `longest` makes the template impossible to write.
 */
export function templateOf(nodes: readonly Node[], blanks: readonly number[], longest: number): Template {
  const numbers = new Map<symbol, number>();
  let count = 0;

  const spell = (node: Node): Template => {
    switch (node.type) {
      case 'text':
        return [node.text];
      case 'chars':
        return node.set.ranges.length > 0 && isWellFormed(node.sample) ? [node.sample] : IMPOSSIBLE;
      case 'sequence':
        return joinTexts(node.items.flatMap(spell));
      case 'choice':
        return [node.options.map(spell)];
      case 'scope':
        return spell(node.body);
      case 'group':
        numbers.set(node.id, blanks[count]);
        return [blanks[count++]];
      case 'backreference':
        return numbers.has(node.id) ? [~(numbers.get(node.id) as number)] : [];
      case 'repeat': {
        const before = count;
        const body = spell(node.body);
        if (node.min === 0) return count > before && node.max > 0 ? [[[], body]] : [];
        if (body === IMPOSSIBLE || body.length === 0) return body;
        const length = body.reduce<number>((sum, token) => sum + (typeof token === 'string' ? token.length : 0), 0);
        return length * node.min > longest ? IMPOSSIBLE : joinTexts(Array<Template>(node.min).fill(body).flat());
      }
      default:
        return [];
    }
  };
  return spell({ type: 'sequence', items: nodes });
}

function joinTexts(template: Template): Template {
  const joined: Token[] = [];
  for (const token of template) {
    if (typeof token === 'string' && typeof joined.at(-1) === 'string') joined[joined.length - 1] += token;
    else joined.push(token);
  }
  return joined;
}

export function holds(template: Template, blank: number): boolean {
  return template.some(
    (token) => token === blank || (typeof token === 'object' && token.some((each) => holds(each, blank))),
  );
}

/** Returns the template without its texts, and without the choices that have no blanks. */
export function blanksOf(template: Template): Template {
  return template.flatMap<Token>((token) => {
    if (typeof token !== 'object') return typeof token === 'number' && token >= 0 ? token : [];
    const options = token.map(blanksOf);
    return options.length > 0 && options.every(({ length }) => length === 0) ? [] : [options];
  });
}

/**
 * Lists up to `most` ways through the template's choices. Each uses only blanks for which `canFill` is true, and keeps
 * every `needed` blank that the template has.
 */
export function waysOf(
  template: Template,
  canFill: (blank: number) => boolean,
  needed: readonly number[],
  most: number,
): Way[] {
  let ways: (string | number)[][] = [[]];
  for (const token of template) {
    if (typeof token !== 'object') {
      if (typeof token === 'number' && token >= 0 && !canFill(token)) return [];
      for (const way of ways) way.push(token);
      continue;
    }
    const held = needed.filter((blank) => holds([token], blank));
    const tails = token.flatMap((option) =>
      held.every((blank) => holds(option, blank)) ? waysOf(option, canFill, held, most) : [],
    );
    ways = ways
      .slice(0, Math.ceil(most / tails.length))
      .flatMap((way) => tails.map((tail) => way.concat(tail)))
      .slice(0, most);
  }
  return ways;
}
