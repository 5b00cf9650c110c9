// Transforms regex trees. Each function returns a new tree, and leaves the old one as it is.
import { contains, minLength } from './analyze.js';
import { CharSet, codeOf, NO_CHARS } from './charset.js';
import { printSet, printText } from './print.js';
import { EMPTY, literal, mapChildren, sequence, type Chars, type Node } from './tree.js';

export function charsOf(set: CharSet, sample = ''): Chars {
  return { type: 'chars', set, source: printSet(set), sample };
}

/** Removes each `^` at the very start of the tree, or each `$` at its very end, depending on `side`. */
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

/** Returns true if every alternative of the regex starts with `^`. */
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

/** Makes any `^` inside the node mean the start of the node, and not of the whole row that it later becomes part of. */
export function scoped(node: Node): Node {
  return contains(node, ({ type }) => type === 'start') ? { type: 'scope', body: node } : node;
}

/**
 * Removes the capturing groups from a variable's pattern. A group that a backreference reads must stay, and only loses
 * its name.
 */
export function hideGroups(tree: Node): Node {
  const hide = (node: Node): Node => {
    if (node.type !== 'group') return mapChildren(node, hide);
    const isRead = contains(tree, (other) => other.type === 'backreference' && other.id === node.id);
    return isRead ? { ...node, name: undefined, body: hide(node.body) } : hide(node.body);
  };
  return hide(tree);
}

/**
 * Removes each maximum that no input of `longest` characters could exceed. An unbounded repeat needs no unrolling, so
 * it is cheaper.
 */
export function liftUnreachableBounds(node: Node, longest: number): Node {
  const lifted = mapChildren(node, (child) => liftUnreachableBounds(child, longest));
  if (lifted.type !== 'repeat' || lifted.max <= 1) return lifted;
  const reach = (lifted.max - lifted.min) * Math.max(1, minLength(lifted.body));
  return reach >= longest ? { ...lifted, max: Infinity } : lifted;
}

/** Rewrites the pattern of a list's item so that it cannot match the list's `separator`. */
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
      // A large set would take long to print, so its source keeps the old class and adds a lookahead.
      return { ...node, set, source: set.isLarge ? `(?:(?!${printText(first)})${node.source})` : printSet(set) };
    }
    return mapChildren(node, guard);
  };
  return guard(tree);
}
