// Declares the syntax tree of a parsed regex. Nodes are immutable, so trees may share them. A tree has no flags,
// because the parser applies them: for example, `/a/i` is stored as `[aA]`.
import type { Dialect } from '../types/router.js';
import { ALL_CHARS, CharSet } from './charset.js';

/** Literal text, never empty and always well-formed Unicode. */
export interface Text {
  readonly type: 'text';
  readonly text: string;
}

/**
 * Some regex syntax, such as `\w`, means different things in JavaScript and in Python. This records such a piece of
 * source and the dialect it was parsed in, so that an error message can suggest the other dialect.
 */
export interface Spelling {
  readonly source: string;
  readonly dialect: Dialect;
}

/**
 * A node that matches one character of `set`. `source` is its regex text, such as `\d`. `sample` is a character that it
 * matches, such as `0`, which is used when a link or an example path needs some character in this place.
 */
export interface Chars {
  readonly type: 'chars';
  readonly set: CharSet;
  readonly source: string;
  readonly sample: string;
  readonly spelling?: Spelling | undefined;
}

export interface Sequence {
  readonly type: 'sequence';
  readonly items: readonly Node[];
}
export interface Choice {
  readonly type: 'choice';
  readonly options: readonly Node[];
}

export interface Repeat {
  readonly type: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

/**
 * A capturing group. Its number (the 1 in `\1`) is not stored, but is worked out from its position in the whole tree.
 * So trees can be joined without renumbering their groups.
 */
export interface Group {
  readonly type: 'group';
  readonly body: Node;
  readonly name: string | undefined;
  /** The regex text inside the group, as the user wrote it. */
  readonly source: string;
  /** Backreferences refer to the group by this symbol, which stays the same when the tree is copied. */
  readonly id: symbol;
}

export interface Backreference {
  readonly type: 'backreference';
  readonly id: symbol;
}

/**
 * Wraps a regex that is embedded in a longer one. For example, the regex of a route is joined on after the prefix of
 * its include, such as `blog/`. A `^` inside the wrapper then matches just after `blog/`, not at the start of the path.
 */
export interface Scope {
  readonly type: 'scope';
  readonly body: Node;
}

export interface Anchor {
  readonly type: 'start' | 'end';
}
export interface Boundary {
  readonly type: 'boundary';
  readonly negated: boolean;
  readonly word: Chars;
  readonly spelling?: Spelling | undefined;
}

/**
 * A faster form of the negative lookahead `(?!text)`, for literal text only. For example, a site may serve French under
 * `fr/` and English with no prefix. Its English rows then start with `(?!fr/)`, so that they skip French paths.
 */
export interface Unless {
  readonly type: 'unless';
  readonly text: string;
}

export interface Look {
  readonly type: 'look';
  readonly body: Node;
  readonly behind: boolean;
  readonly negated: boolean;
}

export type Node =
  Text | Chars | Sequence | Choice | Repeat | Group | Backreference | Scope | Anchor | Boundary | Unless | Look;

export const EMPTY: Node = { type: 'sequence', items: [] };

export function literal(text: string): Node {
  return text === '' ? EMPTY : { type: 'text', text };
}

export function repeat(body: Node, min: number, max: number, lazy = false): Repeat {
  return { type: 'repeat', body, min, max, lazy };
}

const ANY_CHAR: Chars = { type: 'chars', set: ALL_CHARS, source: '[^]', sample: 'x' };

export function anyText(lazy = false): Repeat {
  return repeat(ANY_CHAR, 0, Infinity, lazy);
}

export function itemsOf(node: Node): readonly Node[] {
  return node.type === 'sequence' ? node.items : [node];
}

/** Returns the nodes as one flat list. Nested sequences are replaced by their items, and adjacent texts are joined. */
export function flatten(nodes: readonly Node[]): Node[] {
  const items: Node[] = [];
  for (const node of nodes) append(items, node);
  return items;
}

export function append(items: Node[], node: Node): void {
  const last = items.length > 0 ? items[items.length - 1] : undefined;
  if (node.type === 'sequence') for (const item of node.items) append(items, item);
  else if (node.type === 'text' && last?.type === 'text') items[items.length - 1] = literal(last.text + node.text);
  else items.push(node);
}

export function sequence(nodes: readonly Node[]): Node {
  const items = flatten(nodes);
  return items.length === 1 ? items[0] : { type: 'sequence', items };
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.type === 'sequence') return node.items;
  if (node.type === 'choice') return node.options;
  return 'body' in node ? [node.body] : [];
}

export function mapChildren(node: Node, change: (child: Node) => Node): Node {
  if (node.type === 'sequence') return sequence(node.items.map(change));
  if (node.type === 'choice') return { type: 'choice', options: node.options.map(change) };
  return 'body' in node ? { ...node, body: change(node.body) } : node;
}
