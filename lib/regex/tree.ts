// The one tree that printing, matching, reversing and checking all read. Nodes are immutable and
// may be shared; flags are already folded into them.
import type { Dialect } from '../types/router.js';
import { ALL_CHARS, CharSet } from './charset.js';

/** Literal text, never empty and always well-formed Unicode. */
export interface Text {
  readonly type: 'text';
  readonly text: string;
}

/** How a class or boundary was written, if the other dialect would read that differently. */
export interface Spelling {
  readonly source: string;
  readonly dialect: Dialect;
}

/** One character of a set. `source` prints it; `sample` is the member to write when any will do. */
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

/** A capture. Captures are numbered by their order in the whole tree, so trees join freely. */
export interface Group {
  readonly type: 'group';
  readonly body: Node;
  readonly name: string | undefined;
  /** The body as it was written. */
  readonly source: string;
  /** Ties backreferences to this group, through every copy of the tree. */
  readonly id: symbol;
}

export interface Backreference {
  readonly type: 'backreference';
  readonly id: symbol;
}

/** A region at whose start `^` holds. It takes a capture number, which only the native engine uses. */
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

/** Holds where `text` does not come next. The table's own guards use it; it is quicker than a `Look`. */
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

/** The nodes with sequences opened and adjacent texts joined. */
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
