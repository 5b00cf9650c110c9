// Transforms regex trees. No function here modifies the tree that it is given.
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

/**
 * Prepares a regex for being joined on after a prefix, such as the `blog/` of an include. If the regex contains a `^`,
 * it is wrapped in a `scope` node, which makes that `^` match just after the prefix.
 */
export function scoped(node: Node): Node {
  return contains(node, ({ type }) => type === 'start') ? { type: 'scope', body: node } : node;
}

/**
 * A variable captures one value, so groups inside its regex must not capture values of their own. This turns `(a|b)`
 * into `(?:a|b)`. A group that a backreference such as `\1` needs is kept, but loses its name.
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
 * Drops a repeat's maximum if a path of at most `longest` characters could never reach it. For example, `(ab){1,99999}`
 * becomes `(ab)+` if `longest` is 8,192. That avoids compiling 99,999 copies of `(ab)`.
 */
export function liftUnreachableBounds(node: Node, longest: number): Node {
  const lifted = mapChildren(node, (child) => liftUnreachableBounds(child, longest));
  if (lifted.type !== 'repeat' || lifted.max <= 1) return lifted;
  const reach = (lifted.max - lifted.min) * Math.max(1, minLength(lifted.body));
  return reach >= longest ? { ...lifted, max: Infinity } : lifted;
}

/**
 * A list variable matches items with a separator between them, as in `a,b,c`. This rewrites the regex for one item so
 * that it cannot match the separator. For example, with the separator `,` the regex `[^/]+` becomes `[^,/]+`.
 */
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
      // The separator has just been removed from the character set, so it must be removed from the regex text
      // (`source`) too. Spelling out a huge set such as `\p{L}` would be slow, so that gets a lookahead instead: for
      // the separator `x`, it becomes `(?!x)\p{L}`.
      return { ...node, set, source: set.isLarge ? `(?:(?!${printText(first)})${node.source})` : printSet(set) };
    }
    return mapChildren(node, guard);
  };
  return guard(tree);
}
