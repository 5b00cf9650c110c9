// Which rows might share a path, judged by their literal text alone. It spares `check` all other pairs.
import { alphabetOf } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import type { Row } from '../table/row.js';

/** A stretch of path that starts with `head` and ends with `foot`. If it is all literal, both are its text. */
interface Stretch { readonly head: string; readonly foot: string; readonly isLiteral: boolean }

interface Shape {
  readonly row: Row;
  readonly segments: readonly Stretch[];
  /** All that follows those segments, if from there on the slashes may fall anywhere. */
  readonly tail: Stretch | undefined;
  /** The literal text that ends the row. */
  readonly ending: string;
}

class Level {
  readonly literal = new Map<string, Level>();
  readonly varying = new Map<string, Level>();
  readonly shapes: Shape[] = [];

  constructor(readonly segment?: Stretch) {}
}

export class Neighbours {
  readonly #root = new Level();

  /** Adds the row, and returns those added before it that might match one of its paths, in order. */
  add(row: Row): Row[] {
    const shape = shapeOf(row);
    const found: Row[] = [];
    const pending: [Level, number][] = [[this.#root, 0]];
    for (let next; (next = pending.pop());) {
      const [level, depth] = next;
      const own = stretchAt(shape, depth);
      const inTail = shape.tail !== undefined && depth >= shape.segments.length;
      for (const other of level.shapes) {
        const fits = other.tail
          ? inTail || (own !== undefined && areAligned(own.head, other.tail.head, 'startsWith'))
          : shape.tail ? depth > shape.segments.length : own === undefined;
        if (fits && areAligned(shape.ending, other.ending, 'endsWith')) found.push(other.row);
      }
      if (!own) continue;
      const literal = own.isLiteral ? [level.literal.get(own.head)] : level.literal.values();
      for (const children of [literal, level.varying.values()]) {
        for (const child of children) if (child && mayMeet(own, child.segment as Stretch)) pending.push([child, depth + 1]);
      }
    }

    let level = this.#root;
    for (const segment of shape.segments) {
      const [children, key] = segment.isLiteral ? [level.literal, segment.head] : [level.varying, `${segment.head}/${segment.foot}`];
      level = children.get(key) ?? new Level(segment);
      children.set(key, level);
    }
    level.shapes.push(shape);
    return found.toSorted((a, b) => a.index - b.index);
  }
}

const ANYTHING: Stretch = { head: '', foot: '', isLiteral: false };

function stretchAt({ segments, tail }: Shape, depth: number): Stretch | undefined {
  if (depth < segments.length) return segments[depth];
  return tail && (depth === segments.length ? tail : ANYTHING);
}

function areAligned(a: string, b: string, side: 'startsWith' | 'endsWith'): boolean {
  return a.length < b.length ? b[side](a) : a[side](b);
}

function mayMeet(a: Stretch, b: Stretch): boolean {
  return areAligned(a.head, b.head, 'startsWith') && areAligned(a.foot, b.foot, 'endsWith');
}

function shapeOf(row: Row): Shape {
  const { nodes } = row;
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
    if (alphabetOf(node).has(codeOf('/'))) return { row, segments, tail: open, ending };
  }
  return { row, segments: [...segments, open], tail: undefined, ending };
}
