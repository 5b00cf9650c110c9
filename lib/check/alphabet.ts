// Unicode's classes have hundreds of ranges, and an automaton would have an edge for each. But characters that
// no pattern of the table tells apart are as good as one, so a few stand for all.
import { CharSet, codeOf, LAST_CODE_POINT, type Range } from '../regex/charset.js';
import { childrenOf, mapChildren, type Node } from '../regex/tree.js';

/** Where `witness.ts` may start a range of its own accord. */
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
 * Gives a function that rewrites these trees with small sets. Each range of such a set starts with a
 * character that the real set has too, and a witness takes the first of a range, so witnesses stay real.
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
