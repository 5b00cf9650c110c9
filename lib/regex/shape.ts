// A shape is what a row's literal text alone says about its paths, segment by segment. Comparing shapes quickly shows
// that most pairs of rows share no path.
import { alphabetOf } from './analyze.js';
import { codeOf } from './charset.js';
import type { Node } from './tree.js';

/**
 * A stretch of a path that starts with the text `head` and ends with the text `foot`. If it has no variable, both are
 * its whole text.
 */
export interface Stretch {
  readonly head: string;
  readonly foot: string;
  readonly isLiteral: boolean;
}

export interface Shape {
  readonly segments: readonly Stretch[];
  /**
   * The rest of the row from its first variable that can hold slashes, if it has one. Segments cannot be counted from
   * there on.
   */
  readonly tail: Stretch | undefined;
  /** The literal text that ends the row. */
  readonly ending: string;
}

export const ANYTHING: Stretch = { head: '', foot: '', isLiteral: false };

export function stretchAt({ segments, tail }: Shape, depth: number): Stretch | undefined {
  if (depth < segments.length) return segments[depth];
  return tail && (depth === segments.length ? tail : ANYTHING);
}

export function startAlike(a: string, b: string): boolean {
  return a === '' || b === '' || (a.length < b.length ? b.startsWith(a) : a.startsWith(b));
}

export function endAlike(a: string, b: string): boolean {
  return a === '' || b === '' || (a.length < b.length ? b.endsWith(a) : a.endsWith(b));
}

export function mayMeet(a: Stretch, b: Stretch): boolean {
  if (a.isLiteral) return b.isLiteral ? a.head === b.head : a.head.startsWith(b.head) && a.head.endsWith(b.foot);
  return b.isLiteral ? mayMeet(b, a) : startAlike(a.head, b.head) && endAlike(a.foot, b.foot);
}

/** Returns false if no path can have both shapes. True means only that one might. */
export function mayShare(a: Shape, b: Shape): boolean {
  for (let depth = 0; depth < a.segments.length || depth < b.segments.length; depth++) {
    const [own, other] = [stretchAt(a, depth), stretchAt(b, depth)];
    if (!own || !other || !mayMeet(own, other)) return false;
  }
  const [open, closed] = a.tail ? [a, b] : [b, a];
  const isTooShort = open.tail && !closed.tail && closed.segments.length <= open.segments.length;
  return !isTooShort && endAlike(a.ending, b.ending);
}

export function shapeOf(nodes: readonly Node[]): Shape {
  const last = nodes.at(-1);
  const ending = last?.type === 'text' ? last.text : '';
  const segments: Stretch[] = [];
  let open: Stretch = { head: '', foot: '', isLiteral: true };
  for (const node of nodes) {
    if (node.type === 'text') {
      node.text.split('/').forEach((text, at) => {
        if (at > 0) segments.push(open);
        open = at > 0 || open.isLiteral ? { head: text, foot: text, isLiteral: true } : { ...open, foot: text };
      });
      continue;
    }
    open = { head: open.head, foot: '', isLiteral: false };
    if (alphabetOf(node).has(codeOf('/'))) return { segments, tail: open, ending };
  }
  return { segments: [...segments, open], tail: undefined, ending };
}
