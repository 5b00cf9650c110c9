// Questions about a tree.
import { ALL_CHARS, CharSet, NO_CHARS } from './charset.js';
import { remember } from '../maps.js';
import { childrenOf, type Chars, type Group, type Look, type Node, type Repeat, type Scope } from './tree.js';

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

/** Whether only the native engine can match it, in time that nothing bounds. */
export function needsNativeEngine(tree: Node): boolean {
  return contains(tree, (node) => node.type === 'backreference' || (node.type === 'look' && !isLocal(node)));
}

/** Whether the position alone decides a lookaround, from a bounded stretch of text, and nothing comes out of it. */
function isLocal({ body, behind }: Look): boolean {
  return maxLength(body) < Infinity && !contains(body, ({ type }) => type === 'group' || (behind && type === 'start'));
}

/** Whether the text around a match can decide if it is one. */
export function dependsOnContext(node: Node): boolean {
  return contains(node, ({ type }) => ['start', 'end', 'boundary', 'unless', 'look', 'backreference'].includes(type));
}

/** The nodes that take a capture number, in order. */
export function capturesIn(node: Node, found: (Group | Scope)[] = []): (Group | Scope)[] {
  if (node.type === 'group' || node.type === 'scope') found.push(node);
  for (const child of childrenOf(node)) capturesIn(child, found);
  return found;
}

/** The groups that are inside no other, and inside no lookaround. */
export function outermostGroups(node: Node): Group[] {
  if (node.type === 'group') return [node];
  return node.type === 'look' ? [] : childrenOf(node).flatMap(outermostGroups);
}

/** No match is shorter than this many UTF-16 units. */
export function minLength(node: Node): number {
  return lengthOf(node, 'min');
}

/** Nor longer than this many. */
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
      // Zero times infinity is NaN.
      return node[bound] * lengthOf(node.body, bound) || 0;
    case 'backreference':
      return bound === 'max' ? Infinity : 0;
    case 'look':
      return 0;
    default:
      return childrenOf(node).reduce((sum, child) => sum + lengthOf(child, bound), 0);
  }
}

/** Texts that every match holds. */
export function requiredTexts(node: Node): string[] {
  if (node.type === 'text') return [node.text];
  const isSkippable = node.type === 'choice' || node.type === 'look' || (node.type === 'repeat' && node.min === 0);
  return isSkippable ? [] : childrenOf(node).flatMap(requiredTexts);
}

const alphabets = new WeakMap<Node, CharSet>();

/** Every character that a match may hold. */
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

/** A greedy repeat of one character class: a single step for the matcher, whatever its bounds. */
export function isRun(node: Node): node is Repeat & { body: Chars } {
  return node.type === 'repeat' && !node.lazy && node.body.type === 'chars';
}

/** How many steps unrolling its counted repeats adds to the pattern as written. */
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
