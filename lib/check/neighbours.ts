// Finds the rows that might match the same path, judged by their literal text alone. For example, `users/<id>/` might
// share a path with `users/new/`, but not with `posts/<id>/`. This saves `check` from comparing every pair of rows.
import type { Node } from '../regex/tree.js';
import { Row } from '../table/row.js';
import {
  ANYTHING,
  endAlike,
  mayMeet,
  shapeOf,
  startAlike,
  segmentAt,
  type Shape,
  type SegmentShape,
} from '../regex/shape.js';

class Level {
  literal: Map<string, Level> | undefined;
  varying: Map<string, Level> | undefined;
  readonly shapes: (Shape & { readonly row: Row })[] = [];

  constructor(readonly segment: SegmentShape) {}
}

export class Neighbours {
  readonly #root = new Level(ANYTHING);

  /**
   * Returns the rows that might match some path that the parsed regex `nodes` also matches, in table order. Only rows
   * already passed to `add` are searched.
   */
  find(nodes: readonly Node[]): Row[] {
    const shape = shapeOf(nodes);
    const found: Row[] = [];
    for (let depth = 0, levels = [this.#root]; levels.length > 0; depth++) {
      const own = segmentAt(shape, depth);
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
    return found.toSorted((a, b) => a.index - b.index);
  }

  add(row: Row, nodes: readonly Node[]): void {
    const shape = { ...shapeOf(nodes), row };
    let level = this.#root;
    for (const segment of shape.segments) {
      const children = (level[segment.isLiteral ? 'literal' : 'varying'] ??= new Map<string, Level>());
      const key = segment.isLiteral ? segment.head : `${segment.head}/${segment.foot}`;
      level = children.get(key) ?? new Level(segment);
      children.set(key, level);
    }
    level.shapes.push(shape);
  }
}
