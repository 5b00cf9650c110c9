// Turns a regex into a template for writing links. Each outermost group becomes a placeholder for a value (a "blank"),
// and the rest becomes literal text. For example, `posts/(\d+)` becomes the text `posts/` and one blank.
import { isWellFormed } from '../url/unicode.js';
import type { Node } from './tree.js';

/**
 * One piece of a template from which a link is written. `reverse` gives each blank the number of its slot.
 * - A string is literal text.
 * - A number from 0 up is a blank, where a value goes.
 * - A negative number stands for a backreference such as `\1`, which writes a blank's value again. Blank `n` is stored
 *   as `~n`, so -1 means blank 0.
 * - An array lists alternative templates, as for `(?:a|b)`.
 */
export type Token = string | number | readonly Template[];
export type Template = readonly Token[];

/**
 * A way is a template with no alternatives left in it, only literal text and blanks. For example, `['posts/', 0, '/']`
 * means `posts/`, then the value of blank 0, then `/`.
 */
export type Way = readonly (string | number)[];

/** The template for a regex from which no link can be written. Its list of alternatives is empty. */
const IMPOSSIBLE: Template = [[]];

/**
 * Turns a regex into a template for writing links. For example, `posts/(\d+)/` gives `['posts/', 0, '/']`, where 0 is a
 * blank.
 *
 * @param blanks The number of the blank for each capturing group, from left to right. Nested groups get none.
 * @param longest The maximum length of a path. If a repeat such as `a{99999}` needs more, no link can be written.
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

/**
 * Removes the literal text from a template, leaving only its blanks: `['posts/', 0, '/']` becomes `[0]`. A choice
 * between literal texts, as from the regex `(?:a|b)`, is removed too.
 */
export function blanksOf(template: Template): Template {
  return template.flatMap<Token>((token) => {
    if (typeof token !== 'object') return typeof token === 'number' && token >= 0 ? token : [];
    const options = token.map(blanksOf);
    return options.length > 0 && options.every(({ length }) => length === 0) ? [] : [options];
  });
}

/**
 * Lists the ways of a template, by picking one option wherever it has alternatives. For example, the template for
 * `a(?:/(\d+))?` gives `a` and `a/<value>`.
 *
 * @param canFill Says whether a blank has a value. Ways that need a missing value are skipped.
 * @param needed The blanks that the link must include. If the example's blank is needed, the way `a` is skipped.
 * @param most The maximum number of ways to return.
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
