// Builds the prefix tree, and packs it into one array so that a lookup touches few cache lines.
import type { Run } from './spans.js';

/**
 * A node consumes a run (if it has one) and then its label. It is this header, then its label at two
 * UTF-16 units a cell, then its literal children, then its rows. Offset 0 is the root, and as a
 * reference it means none.
 */
export const enum Field {
  /** The lowest row at or below the node. */
  Lowest,
  /** Which run it starts with, or -1. */
  Run,
  /** The first of its children that start with a run. They are chained by `Sibling`, lowest row first. */
  RunChild,
  Sibling,
  LabelLength,
  /** The literal child for a unit is in cell `unit & mask`; its label starts with that unit. -1 for no children. */
  Mask,
  /** Where its rows are: pairs of row and plan, in order, closed by -1. */
  Rows,
  Size,
}

export interface Packed {
  readonly cells: Int32Array;
  /** The same memory, for reading labels. */
  readonly units: Uint16Array;
  readonly runs: readonly Run[];
}

class Branch {
  run = -1;
  literals: Branch[] | undefined;
  runs: Branch[] | undefined;
  rows: number[] | undefined;
  offset = 0;

  constructor(
    public label: string,
    readonly lowest: number,
  ) {}
}

export class TreeBuilder {
  readonly #root = new Branch('', 0);
  readonly #runs: Run[] = [];
  readonly #runIds = new Map<string, number[]>();

  /** Rows must come in order. */
  add(cuts: readonly (string | Run)[], row: number, plan: number): void {
    let node = this.#root;
    for (const cut of cuts) {
      node = typeof cut === 'string' ? addText(node, cut, row) : addRun(node, this.#idOf(cut), row);
    }
    if (node.rows) node.rows.push(row, plan);
    else node.rows = [row, plan];
  }

  #idOf({ set, min, max }: Run): number {
    const ids = this.#runIds.get(set.key) ?? [];
    const known = ids.find((id) => this.#runs[id].min === min && this.#runs[id].max === max);
    if (known !== undefined) return known;
    this.#runIds.set(set.key, [...ids, this.#runs.length]);
    return this.#runs.push({ set, min, max }) - 1;
  }

  pack(): Packed {
    // Depth first, so that the tail of a path lies in one stretch of memory.
    const order: { node: Branch; mask: number }[] = [];
    let size = 0;
    for (let pending = [this.#root], node; (node = pending.pop());) {
      absorbOnlyChild(node);
      const mask = maskFor(node.literals);
      order.push({ node, mask });
      node.offset = size;
      size += Field.Size + labelCells(node) + mask + 1 + (node.rows ? node.rows.length + 1 : 0);
      for (const child of node.literals ?? []) pending.push(child);
      for (const child of node.runs ?? []) pending.push(child);
    }

    const cells = new Int32Array(size);
    const units = new Uint16Array(cells.buffer);
    for (const { node, mask } of order) {
      const { offset, label, rows } = node;
      const children = offset + Field.Size + labelCells(node);
      cells[offset + Field.Lowest] = node.lowest;
      cells[offset + Field.Run] = node.run;
      cells[offset + Field.LabelLength] = label.length;
      cells[offset + Field.Mask] = mask;
      for (let at = 0; at < label.length; at++) units[2 * (offset + Field.Size) + at] = label.charCodeAt(at);
      for (const child of node.literals ?? []) cells[children + (child.label.charCodeAt(0) & mask)] = child.offset;
      let link = offset + Field.RunChild;
      for (const child of node.runs ?? []) {
        cells[link] = child.offset;
        link = child.offset + Field.Sibling;
      }
      if (rows) {
        const first = (cells[offset + Field.Rows] = children + mask + 1);
        cells.set(rows, first);
        cells[first + rows.length] = -1;
      }
    }
    return { cells, units, runs: this.#runs };
  }
}

function labelCells({ label }: Branch): number {
  return (label.length + 1) >> 1;
}

function addRun(node: Branch, run: number, row: number): Branch {
  let child = node.runs?.find((each) => each.run === run);
  if (!child) {
    child = new Branch('', row);
    child.run = run;
    node.runs = node.runs?.concat(child) ?? [child];
  }
  return child;
}

function addText(node: Branch, text: string, row: number): Branch {
  for (let at = 0; at < text.length;) {
    const siblings = node.literals ?? [];
    const unit = text.charCodeAt(at);
    const place = siblings.findIndex(({ label }) => label.charCodeAt(0) === unit);
    if (place < 0) {
      const leaf = new Branch(text.slice(at), row);
      node.literals = siblings.concat(leaf);
      return leaf;
    }
    node = siblings[place];
    let shared = 1;
    while (shared < node.label.length && node.label.charCodeAt(shared) === text.charCodeAt(at + shared)) shared++;
    if (shared < node.label.length) {
      const fork = new Branch(node.label.slice(0, shared), node.lowest);
      node.label = node.label.slice(shared);
      fork.literals = [node];
      node = siblings[place] = fork;
    }
    at += shared;
  }
  return node;
}

/** A run is usually followed by one text, which then becomes its label and saves a step. */
function absorbOnlyChild(node: Branch): void {
  while (node.literals?.length === 1 && !node.runs && !node.rows) {
    const [child] = node.literals;
    node.label += child.label;
    node.literals = child.literals;
    node.runs = child.runs;
    node.rows = child.rows;
  }
}

/** The fewest low bits that tell the children's first units apart. */
function maskFor(children: readonly Branch[] | undefined): number {
  if (!children) return -1;
  let mask = 0;
  while (mask < children.length - 1) mask = 2 * mask + 1;
  const units = children.map(({ label }) => label.charCodeAt(0));
  while (units.some((unit, at) => units.findIndex((other) => (other & mask) === (unit & mask)) < at)) {
    mask = 2 * mask + 1;
  }
  return mask;
}
