// Shrinks large character classes. An automaton needs a transition for each range of characters, and a class such as
// `\p{L}` has hundreds of ranges. But if no pattern in the table tells `é` from `ж`, for example, then one sample
// character can stand for both.
import { CharSet, codeOf, LAST_CODE_POINT, type Range } from '../regex/charset.js';
import { childrenOf, mapChildren, type Node } from '../regex/tree.js';

/**
 * Code points that `check` always keeps as sample characters when it shrinks a large character class. They make sure
 * that control characters, surrogates and readable letters such as `à` (U+00E0) are never lumped together.
 */
const FIXED_CUTS = [0x80, 0xa0, 0xe0, 0x2028, 0x202a, 0xd800, 0xdfff, 0xe000];

function boundsOf({ ranges }: CharSet): number[] {
  return ranges.flatMap(([first, last]) => [first, last + 1]);
}

function mapSets(node: Node, change: (set: CharSet) => CharSet): Node {
  if (node.type === 'chars') return { ...node, set: change(node.set) };
  if (node.type === 'boundary') return { ...node, word: { ...node.word, set: change(node.word.set) } };
  return mapChildren(node, (child) => mapSets(child, change));
}

/**
 * Returns a function that makes these regexes cheaper to analyse. It replaces each huge character class, such as
 * `\p{L}`, with a small class that gives the same answers to questions such as "do these two regexes overlap?".
 */
export function simplifierFor(trees: readonly Node[]): (tree: Node) => Node {
  const sets = new Map<string, CharSet>();
  const texts = new Set<string>();
  const collect = (node: Node): void => {
    if (node.type === 'text' || node.type === 'unless') texts.add(node.text);
    else if (node.type === 'chars') sets.set(node.set.key, node.set);
    else (node.type === 'boundary' ? [node.word] : childrenOf(node)).forEach(collect);
  };
  trees.forEach(collect);
  const large = [...sets.values()].filter(({ isLarge }) => isLarge);
  if (large.length === 0) return (tree) => tree;

  const cuts = new Set([...FIXED_CUTS, ...[...sets.values()].flatMap((set) => (set.isLarge ? [] : boundsOf(set)))]);
  for (const char of [...texts].join('')) cuts.add(codeOf(char)).add(codeOf(char) + 1);
  const points = [...new Set([...cuts, ...large.flatMap(boundsOf)])]
    .filter((code) => code <= LAST_CODE_POINT)
    .toSorted((a, b) => a - b);
  const seen = new Set<string>();
  const delegates = points.filter((code) => {
    if (code < 0x80 || cuts.has(code)) seen.clear();
    const memberships = large.map((set) => set.has(code)).join();
    return !seen.has(memberships) && seen.add(memberships);
  });
  // `check` only ever tries the sample characters in `delegates`. So a huge character class such as `\p{L}` can be
  // replaced by a much smaller one that matches the same samples, which is faster to analyse. It may be wrong for any
  // other character.
  const small = new Map(
    large.map((set) => [
      set.key,
      new CharSet(
        delegates.flatMap((code, at): Range[] =>
          set.has(code) ? [[code, (delegates[at + 1] ?? LAST_CODE_POINT + 1) - 1]] : [],
        ),
      ),
    ]),
  );
  return (tree) => mapSets(tree, (set) => small.get(set.key) ?? set);
}
