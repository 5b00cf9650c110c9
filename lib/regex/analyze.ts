// Answers questions about a regex tree, such as how long its matches are and which characters they can hold.
import { ALL_CHARS, CharSet, NO_CHARS } from './charset.js';
import { remember } from '../maps.js';
import { childrenOf, type Chars, type Group, type Look, type Node, type Repeat, type Scope } from './tree.js';

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

/**
 * Returns true if the regex needs JavaScript's `RegExp`, because our own linear-time matcher does not support it. A
 * backreference is one example. Matching such a regex has no guaranteed time bound.
 */
export function needsNativeEngine(tree: Node): boolean {
  return contains(tree, (node) => node.type === 'backreference' || (node.type === 'look' && !isLocal(node)));
}

/**
 * Returns true if our own matcher supports this lookahead or lookbehind. It must have a maximum length and no capturing
 * group, and a lookbehind must not contain `^`.
 */
function isLocal({ body, behind }: Look): boolean {
  return maxLength(body) < Infinity && !contains(body, ({ type }) => type === 'group' || (behind && type === 'start'));
}

/** Returns true if the regex looks at text outside its own match, as an anchor or a lookaround does. */
export function dependsOnContext(node: Node): boolean {
  return contains(node, ({ type }) => ['start', 'end', 'boundary', 'unless', 'look', 'backreference'].includes(type));
}

/**
 * Lists the nodes that become capturing groups when the tree is printed as a `RegExp`, in order. A `scope` node counts
 * as one, because `print.ts` implements it with a helper group.
 */
export function capturesIn(node: Node, found: (Group | Scope)[] = []): (Group | Scope)[] {
  if (node.type === 'group' || node.type === 'scope') found.push(node);
  for (const child of childrenOf(node)) capturesIn(child, found);
  return found;
}

/** Lists the groups that are not inside another group or a lookaround. */
export function outermostGroups(node: Node): Group[] {
  if (node.type === 'group') return [node];
  return node.type === 'look' ? [] : childrenOf(node).flatMap(outermostGroups);
}

/** Returns a lower bound on the length of a match, in UTF-16 units. */
export function minLength(node: Node): number {
  return lengthOf(node, 'min');
}

/** Returns an upper bound on the length of a match, in UTF-16 units. */
export function maxLength(node: Node): number {
  return lengthOf(node, 'max');
}

function lengthOf(node: Node, bound: 'min' | 'max'): number {
  switch (node.type) {
    case 'text':
      return node.text.length;
    case 'chars':
      return bound === 'max' && node.set.hasAstral ? 2 : 1;
    case 'choice':
      return node.options.map((option) => lengthOf(option, bound)).reduce((a, b) => Math[bound](a, b));
    case 'repeat':
      // For a regex such as `(a*){0}`, this computes `0 * Infinity`, which is NaN. The `|| 0` turns that into 0.
      return node[bound] * lengthOf(node.body, bound) || 0;
    case 'backreference':
      return bound === 'max' ? Infinity : 0;
    case 'look':
      return 0;
    default:
      return childrenOf(node).reduce((sum, child) => sum + lengthOf(child, bound), 0);
  }
}

/** Lists the literal texts that every match must contain. */
export function requiredTexts(node: Node): string[] {
  if (node.type === 'text') return [node.text];
  const isSkippable = node.type === 'choice' || node.type === 'look' || (node.type === 'repeat' && node.min === 0);
  return isSkippable ? [] : childrenOf(node).flatMap(requiredTexts);
}

const alphabets = new WeakMap<Node, CharSet>();

/** Returns the node's alphabet: the set of all the characters that a match can contain. */
export function alphabetOf(node: Node): CharSet {
  switch (node.type) {
    case 'chars':
      return node.set;
    case 'backreference':
      return ALL_CHARS;
    case 'look':
      return NO_CHARS;
  }
  return remember(alphabets, node, () =>
    node.type === 'text' ? CharSet.of(node.text) : CharSet.unionOf(childrenOf(node).map(alphabetOf)),
  );
}

/** Returns true for a greedy repeat of one character class, such as `[a-z]+`. */
export function isRun(node: Node): node is Repeat & { body: Chars } {
  return node.type === 'repeat' && !node.lazy && node.body.type === 'chars';
}

/**
 * Most counted repeats are compiled by copying: `(ab){600}` becomes 600 copies of `(ab)`. Returns how many steps such
 * copying adds to the compiled regex.
 */
export function unrollingCost(node: Node): number {
  return stepsIn(node, true) - stepsIn(node, false);
}

function stepsIn(node: Node, unrolled: boolean): number {
  if (isRun(node)) return 1;
  const inside = childrenOf(node).reduce((sum, child) => sum + stepsIn(child, unrolled), 0);
  if (node.type === 'sequence') return inside;
  if (node.type !== 'repeat' || !unrolled) return inside + 1;
  return (inside + 1) * Math.max(1, node.max === Infinity ? node.min : node.max);
}
