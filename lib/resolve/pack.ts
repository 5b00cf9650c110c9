// Builds the prefix tree, and packs it into one array so that a lookup touches few cache lines.
import { remember } from '../maps.js';
import type { Run } from './spans.js';

/**
 * A node consumes a run (if it has one) and then its label. It is this header, then its label at two
 * UTF-16 units a cell, then its literal children, then its rows. Offset 0 is the first root, and as a
 * reference it means none.
 */
export const enum Field {
  /** The label's length, shifted left, and the `Has` bits, which say what else is in use. Most steps read no other. */
  Outline,
  /** The lowest row at or below the node. */
  Lowest,
  /** Which run it starts with, or -1. */
  Run,
  /** The first of its children that start with a run. They are chained by `Sibling`, lowest row first. */
  RunChild,
  /** The next node to try in this one's place. */
  Sibling,
  /** The literal child for a unit is in cell `unit & mask`, or is a sibling of the one there. -1 for no children. */
  Mask,
  /** Where its rows are: pairs of row and plan, in order, closed by -1. */
  Rows,
  Size,
}

export const enum Has {
  Run = 1,
  RunChild = 2,
  Sibling = 4,
  Rows = 8,
}

export const enum Shift {
  LabelLength = 4,
}

export interface Packed {
  readonly cells: Int32Array;
  /** The same memory, for reading labels. */
  readonly units: Uint16Array;
  readonly runs: readonly Run[];
  readonly roots: readonly number[];
}

class Branch {
  /** By the first unit of their label. */
  literals: Map<number, Branch> | undefined;
  /** By their run. */
  runs: Map<number, Branch> | undefined;
  rows: number[] | undefined;
  offset = 0;
  mask = -1;
  /** The cell that heads its chain of siblings; 0 for a root. */
  link = 0;

  constructor(
    public label: string,
    readonly lowest: number,
    readonly run = -1,
  ) {}
}

/** Builds trees that share one array. */
export class TreeBuilder {
  readonly #roots: Branch[];
  readonly #runs: Run[] = [];
  readonly #runIds = new Map<string, number[]>();

  constructor(treeCount: number) {
    this.#roots = Array.from({ length: treeCount }, () => new Branch('', 0));
  }

  /** Rows must come in order. */
  add(tree: number, cuts: readonly (string | Run)[], row: number, plan: number): void {
    let node = this.#roots[tree];
    for (let at = 0; at < cuts.length; at++) {
      const cut = cuts[at];
      node = typeof cut === 'string' ? addText(node, cut, row) : addRun(node, this.#idOf(cut), row);
    }
    if (node.rows) node.rows.push(row, plan);
    else node.rows = [row, plan];
  }

  #idOf({ set, min, max }: Run): number {
    const ids = remember(this.#runIds, set.key, () => []);
    for (const id of ids) if (this.#runs[id].min === min && this.#runs[id].max === max) return id;
    ids.push(this.#runs.length);
    return this.#runs.push({ set, min, max }) - 1;
  }

  pack(): Packed {
    // Depth first, so that the tail of a path lies in one stretch of memory.
    const order: Branch[] = [];
    let size = 0;
    const pending = this.#roots.toReversed();
    const visit = (child: Branch, link: number): void => {
      child.link = link;
      pending.push(child);
    };
    for (let node; (node = pending.pop());) {
      absorbOnlyChild(node);
      const offset = (node.offset = size);
      const mask = (node.mask = node.literals ? maskFor([...node.literals.keys()]) : -1);
      const children = offset + Field.Size + labelCells(node);
      size = children + mask + 1 + (node.rows ? node.rows.length + 1 : 0);
      order.push(node);
      node.literals?.forEach((child, unit) => visit(child, children + (unit & mask)));
      node.runs?.forEach((child) => visit(child, offset + Field.RunChild));
    }

    const cells = new Int32Array(size);
    const units = new Uint16Array(cells.buffer);
    for (const node of order) {
      const { offset, label, rows, mask, link } = node;
      // Siblings come last row first, so each chain ends up with its lowest rows first. A search relies on that to stop.
      const sibling = link && cells[link];
      if (link) cells[link] = offset;
      cells[offset + Field.Sibling] = sibling;
      cells[offset + Field.Lowest] = node.lowest;
      cells[offset + Field.Run] = node.run;
      cells[offset + Field.Outline] =
        (label.length << Shift.LabelLength) |
        (node.run >= 0 ? Has.Run : 0) |
        (node.runs ? Has.RunChild : 0) |
        (sibling ? Has.Sibling : 0) |
        (rows ? Has.Rows : 0);
      cells[offset + Field.Mask] = mask;
      for (let at = 0; at < label.length; at++) units[2 * (offset + Field.Size) + at] = label.charCodeAt(at);
      if (rows) {
        const first = (cells[offset + Field.Rows] = offset + Field.Size + labelCells(node) + mask + 1);
        cells.set(rows, first);
        cells[first + rows.length] = -1;
      }
    }
    return { cells, units, runs: this.#runs, roots: this.#roots.map(({ offset }) => offset) };
  }
}

function labelCells({ label }: Branch): number {
  return (label.length + 1) >> 1;
}

function addRun(node: Branch, run: number, row: number): Branch {
  let child = node.runs?.get(run);
  if (!child) (node.runs ??= new Map()).set(run, (child = new Branch('', row, run)));
  return child;
}

function addText(node: Branch, text: string, row: number): Branch {
  for (let at = 0; at < text.length;) {
    const siblings = (node.literals ??= new Map<number, Branch>());
    const unit = text.charCodeAt(at);
    node = siblings.get(unit) ?? new Branch(text.slice(at), row);
    let shared = 1;
    while (shared < node.label.length && node.label.charCodeAt(shared) === text.charCodeAt(at + shared)) shared++;
    if (shared < node.label.length) {
      const fork = new Branch(node.label.slice(0, shared), node.lowest);
      node.label = node.label.slice(shared);
      fork.literals = new Map<number, Branch>().set(node.label.charCodeAt(0), node);
      node = fork;
    }
    siblings.set(unit, node);
    at += shared;
  }
  return node;
}

/** A run is usually followed by one text, which then becomes its label and saves a step. */
function absorbOnlyChild(node: Branch): void {
  while (node.literals?.size === 1 && !node.runs && !node.rows) {
    const [child] = node.literals.values();
    node.label += child.label;
    node.literals = child.literals;
    node.runs = child.runs;
    node.rows = child.rows;
  }
}

/** The fewest low bits that tell the units apart. That is enough for ASCII; beyond it, size comes first. */
function maskFor(units: readonly number[]): number {
  let mask = 0;
  while (mask < units.length - 1) mask = 2 * mask + 1;
  const widest = Math.max(0x7f, 2 * mask + 1);
  while (mask < widest && new Set(units.map((unit) => unit & mask)).size < units.length) mask = 2 * mask + 1;
  return mask;
}
