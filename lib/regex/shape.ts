// A quick test that two rows can never match the same path, as with `users/<id>` and `posts/<id>`. It compares their
// "shapes": the literal text at the start and end of each path segment.
import { alphabetOf } from './analyze.js';
import { codeOf } from './charset.js';
import type { Node } from './tree.js';

/**
 * Describes a piece of a row, usually one segment, by the literal text at its start (`head`) and end (`foot`). For
 * `img-<id>.png` these are `img-` and `.png`. If the piece has no variable, both are its whole text.
 */
export interface SegmentShape {
  readonly head: string;
  readonly foot: string;
  readonly isLiteral: boolean;
}

export interface Shape {
  readonly segments: readonly SegmentShape[];
  /**
   * A variable such as `<path:rest>` can match slashes, so the segments after it have no fixed position. `segments`
   * therefore stops before the first such variable, and `tail` describes the segment that holds it. For
   * `files/v<path:rest>`, `segments` has `files`, and `tail` has `v<path:rest>`. Without such a variable, `tail` is
   * `undefined`.
   */
  readonly tail: SegmentShape | undefined;
  /** The literal text at the end of the row, such as `/edit/` for `posts/<id>/edit/`, or `''` if there is none. */
  readonly ending: string;
}

export const ANYTHING: SegmentShape = { head: '', foot: '', isLiteral: false };

export function segmentAt({ segments, tail }: Shape, depth: number): SegmentShape | undefined {
  if (depth < segments.length) return segments[depth];
  return tail && (depth === segments.length ? tail : ANYTHING);
}

export function startAlike(a: string, b: string): boolean {
  return a === '' || b === '' || (a.length < b.length ? b.startsWith(a) : a.startsWith(b));
}

export function endAlike(a: string, b: string): boolean {
  return a === '' || b === '' || (a.length < b.length ? b.endsWith(a) : a.endsWith(b));
}

export function mayMeet(a: SegmentShape, b: SegmentShape): boolean {
  if (a.isLiteral) return b.isLiteral ? a.head === b.head : a.head.startsWith(b.head) && a.head.endsWith(b.foot);
  return b.isLiteral ? mayMeet(b, a) : startAlike(a.head, b.head) && endAlike(a.foot, b.foot);
}

/**
 * Compares the literal text of two rows, segment by segment. Returns false if no path can match both. True means only
 * that some path might.
 */
export function mayShare(a: Shape, b: Shape): boolean {
  for (let depth = 0; depth < a.segments.length || depth < b.segments.length; depth++) {
    const [own, other] = [segmentAt(a, depth), segmentAt(b, depth)];
    if (!own || !other || !mayMeet(own, other)) return false;
  }
  const [open, closed] = a.tail ? [a, b] : [b, a];
  const isTooShort = open.tail && !closed.tail && closed.segments.length <= open.segments.length;
  return !isTooShort && endAlike(a.ending, b.ending);
}

export function shapeOf(nodes: readonly Node[]): Shape {
  const last = nodes.at(-1);
  const ending = last?.type === 'text' ? last.text : '';
  const segments: SegmentShape[] = [];
  let open: SegmentShape = { head: '', foot: '', isLiteral: true };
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
