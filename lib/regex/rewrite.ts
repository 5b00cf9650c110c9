// Trees made from trees.
import { contains, minLength } from './analyze.js';
import { CharSet, codeOf, NO_CHARS } from './charset.js';
import { printSet, printText } from './print.js';
import { EMPTY, literal, mapChildren, sequence, type Chars, type Node } from './tree.js';

export function charsOf(set: CharSet, sample = ''): Chars {
  return { type: 'chars', set, source: printSet(set), sample };
}

/** Drops the anchors that nothing can precede (`start`) or follow (`end`). */
export function dropAnchors(node: Node, side: 'start' | 'end'): Node {
  const drop = (child: Node): Node => dropAnchors(child, side);
  if (node.type === side) return EMPTY;
  if (node.type === 'sequence') {
    const inward = side === 'start' ? node.items : node.items.toReversed();
    const edge = inward.findIndex(({ type }) => type !== side);
    const kept = edge < 0 ? [] : [drop(inward[edge]), ...inward.slice(edge + 1)];
    return sequence(side === 'start' ? kept : kept.toReversed());
  }
  const passesOnce = node.type === 'choice' || node.type === 'group' || (node.type === 'repeat' && node.max <= 1);
  return passesOnce ? mapChildren(node, drop) : node;
}

/** Whether every match begins with `^`. */
export function startsAnchored(node: Node): boolean {
  switch (node.type) {
    case 'sequence':
      return node.items.length > 0 && startsAnchored(node.items[0]);
    case 'choice':
      return node.options.every(startsAnchored);
    case 'group':
      return startsAnchored(node.body);
    default:
      return node.type === 'start';
  }
}

/** Makes any `^` inside mean the start of this node, wherever the node ends up. */
export function scoped(node: Node): Node {
  return contains(node, ({ type }) => type === 'start') ? { type: 'scope', body: node } : node;
}

/** Removes the groups, but for those that a backreference reads: they only lose their names. */
export function hideGroups(tree: Node): Node {
  const hide = (node: Node): Node => {
    if (node.type !== 'group') return mapChildren(node, hide);
    const isRead = contains(tree, (other) => other.type === 'backreference' && other.id === node.id);
    return isRead ? { ...node, name: undefined, body: hide(node.body) } : hide(node.body);
  };
  return hide(tree);
}

/** Lifts each upper bound that no input of `longest` characters can reach, so that it costs nothing. */
export function liftUnreachableBounds(node: Node, longest: number): Node {
  const lifted = mapChildren(node, (child) => liftUnreachableBounds(child, longest));
  if (lifted.type !== 'repeat' || lifted.max <= 1) return lifted;
  const reach = (lifted.max - lifted.min) * Math.max(1, minLength(lifted.body));
  return reach >= longest ? { ...lifted, max: Infinity } : lifted;
}

/** The matches of `tree` inside which no `separator` starts. */
export function avoiding(tree: Node, separator: string): Node {
  const [first, ...others] = separator;
  const unless: Node = { type: 'unless', text: separator };
  const guard = (node: Node): Node => {
    if (node.type === 'look') return node;
    if (node.type === 'text' && node.text.includes(first)) {
      if (node.text.includes(separator)) return charsOf(NO_CHARS);
      return sequence([...node.text].flatMap((char) => (char === first ? [unless, literal(char)] : [literal(char)])));
    }
    if (node.type === 'chars' && node.set.has(codeOf(first))) {
      if (others.length > 0) return sequence([unless, node]);
      const set = node.set.without(CharSet.of(first));
      // A large set takes long to print.
      return { ...node, set, source: set.isLarge ? `(?:(?!${printText(first)})${node.source})` : printSet(set) };
    }
    return mapChildren(node, guard);
  };
  return guard(tree);
}
