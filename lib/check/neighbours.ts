// Which rows might share a path, judged by their literal text alone. It spares `check` all other pairs.
import { alphabetOf } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { Row } from '../table/row.js';

/** A stretch of path that starts with `head` and ends with `foot`. If it is all literal, both are its text. */
interface Stretch {
  readonly head: string;
  readonly foot: string;
  readonly isLiteral: boolean;
}

interface Shape {
  readonly row: Row;
  readonly segments: readonly Stretch[];
  /** All that follows those segments, if from there on the slashes may fall anywhere. */
  readonly tail: Stretch | undefined;
  /** The literal text that ends the row. */
  readonly ending: string;
}

const ANYTHING: Stretch = { head: '', foot: '', isLiteral: false };

class Level {
  literal: Map<string, Level> | undefined;
  varying: Map<string, Level> | undefined;
  readonly shapes: Shape[] = [];

  constructor(readonly segment: Stretch) {}
}

export class Neighbours {
  readonly #root = new Level(ANYTHING);

  /** Adds the row, and returns those added before it that might match one of its paths, in order. */
  add(row: Row): Row[] {
    const shape = shapeOf(row);
    const found: Row[] = [];
    for (let depth = 0, levels = [this.#root]; levels.length > 0; depth++) {
      const own = stretchAt(shape, depth);
      const inTail = shape.tail !== undefined && depth >= shape.segments.length;
      const takesEnded = shape.tail ? depth > shape.segments.length : own === undefined;
      const deeper: Level[] = [];
      const consider = (child: Level | undefined): void => {
        if (child && own && mayMeet(own, child.segment)) deeper.push(child);
      };
      for (const level of levels) {
        for (const other of level.shapes) {
          const fits = other.tail ? inTail || (own !== undefined && startAlike(own.head, other.tail.head)) : takesEnded;
          if (fits && endAlike(shape.ending, other.ending)) found.push(other.row);
        }
        if (!own) continue;
        if (own.isLiteral) consider(level.literal?.get(own.head));
        else level.literal?.forEach(consider);
        level.varying?.forEach(consider);
      }
      levels = deeper;
    }

    let level = this.#root;
    for (const segment of shape.segments) {
      const children = (level[segment.isLiteral ? 'literal' : 'varying'] ??= new Map<string, Level>());
      const key = segment.isLiteral ? segment.head : `${segment.head}/${segment.foot}`;
      level = children.get(key) ?? new Level(segment);
      children.set(key, level);
    }
    level.shapes.push(shape);
    return found.toSorted((a, b) => a.index - b.index);
  }
}

function stretchAt({ segments, tail }: Shape, depth: number): Stretch | undefined {
  if (depth < segments.length) return segments[depth];
  return tail && (depth === segments.length ? tail : ANYTHING);
}

function startAlike(a: string, b: string): boolean {
  return a === '' || b === '' || (a.length < b.length ? b.startsWith(a) : a.startsWith(b));
}

function endAlike(a: string, b: string): boolean {
  return a === '' || b === '' || (a.length < b.length ? b.endsWith(a) : a.endsWith(b));
}

function mayMeet(a: Stretch, b: Stretch): boolean {
  return startAlike(a.head, b.head) && endAlike(a.foot, b.foot);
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
