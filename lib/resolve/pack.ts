// Builds the prefix tree, and packs it into one array so that a lookup touches few cache lines.
import { remember } from '../maps.js';
import { CharSet } from '../regex/charset.js';
import { RunCursor } from './run-cursor.js';
import type { Run } from './spans.js';

/**
 * The cells of a node's header. A node consumes a run, if it has one, and then its label, which is literal text.
 * After the header come the label, at two UTF-16 units a cell, then the literal children, then the rows that end here.
 * A node is referred to by its offset in the array. Offset 0 is the first root, so as a reference it means "none".
 */
export const enum Field {
  /** Holds the label's length, shifted left, and the `Has` bits. Most steps of a search need no other field. */
  Outline,
  /** Holds the index of the earliest row at or below the node. */
  Lowest,
  /** Holds the number of the node's run, or of its cursor if `Has.Cursor` is set. */
  Run,
  /** Refers to the first child that starts with a run. The others follow through `Sibling`, earliest row first. */
  RunChild,
  /** Refers to the next node to try in this one's place. */
  Sibling,
  /** The literal child for a unit is in cell `unit & mask`, or is a sibling of the one there. -1 means no children. */
  Mask,
  /** Holds the offset of the node's rows. They are pairs of a row and its plan, in table order, followed by -1. */
  Rows,
  Size,
}

export const enum Has {
  Run = 1,
  RunChild = 2,
  Sibling = 4,
  Rows = 8,
  /** Set in place of `Run` if the run is open or lies below an open one, so that a search may reach it many times. */
  Cursor = 16,
}

export const enum Shift {
  LabelLength = 5,
}

export interface Packed {
  readonly cells: Int32Array;
  /** A view of the same memory as `cells`, for reading labels. */
  readonly units: Uint16Array;
  readonly runs: readonly Run[];
  readonly cursors: readonly RunCursor[];
  readonly roots: readonly number[];
}

/** A node while the tree is being built. */
class Branch {
  /** The children that start with text, by the first unit of their label. */
  literals: Map<number, Branch> | undefined;
  /** The children that start with a run, by the number of that run. */
  runs: Map<number, Branch> | undefined;
  rows: number[] | undefined;
  offset = 0;
  mask = -1;
  /** The cell that refers to the first of this node's siblings. It is 0 for a root. */
  link = 0;
  needsCursor = false;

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
  readonly #followerSets = new Map<string, CharSet>();

  constructor(treeCount: number) {
    this.#roots = Array.from({ length: treeCount }, () => new Branch('', 0));
  }

  /** Adds a row to one of the trees. Rows must be added in table order. */
  add(tree: number, cuts: readonly (string | Run)[], row: number, plan: number): void {
    let node = this.#roots[tree];
    let hasOpenRun = false;
    for (let at = 0; at < cuts.length; at++) {
      const cut = cuts[at];
      if (typeof cut === 'string') {
        node = addText(node, cut, row);
      } else {
        node = addRun(node, this.#idOf(cut), row);
        node.needsCursor = hasOpenRun ||= cut.isOpen;
      }
    }
    if (node.rows) node.rows.push(row, plan);
    else node.rows = [row, plan];
  }

  #idOf({ set, min, max, isOpen }: Run): number {
    const ids = remember(this.#runIds, set.key, () => []);
    for (const id of ids) {
      const known = this.#runs[id];
      if (known.min === min && known.max === max && known.isOpen === isOpen) return id;
    }
    ids.push(this.#runs.length);
    return this.#runs.push({ set, min, max, isOpen }) - 1;
  }

  #cursorFor({ run, label, literals }: Branch): RunCursor {
    const followers = label[0] ?? [...(literals?.values() ?? [])].map((child) => child.label[0]).join('');
    return new RunCursor(
      this.#runs[run],
      remember(this.#followerSets, followers, () => CharSet.of(followers)),
    );
  }

  pack(): Packed {
    // Nodes are laid out depth first, so that the last steps of a lookup read one stretch of memory.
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
    const cursors: RunCursor[] = [];
    for (const node of order) {
      const { offset, label, rows, mask, link } = node;
      // Siblings arrive here latest row first, and each is put at the head of its chain. So a chain starts with its
      // earliest row, which lets a search drop the rest of a chain once it has a better match.
      const sibling = link && cells[link];
      if (link) cells[link] = offset;
      cells[offset + Field.Sibling] = sibling;
      cells[offset + Field.Lowest] = node.lowest;
      cells[offset + Field.Run] = node.needsCursor ? cursors.push(this.#cursorFor(node)) - 1 : node.run;
      cells[offset + Field.Outline] =
        (label.length << Shift.LabelLength) |
        (node.needsCursor ? Has.Cursor : node.run >= 0 ? Has.Run : 0) |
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
    return { cells, units, runs: this.#runs, cursors, roots: this.#roots.map(({ offset }) => offset) };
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

/**
 * Returns a mask of the fewest low bits that tell the units apart. ASCII units always get a cell each. Other units may
 * have to share one, because a mask wide enough for them would waste memory.
 */
function maskFor(units: readonly number[]): number {
  let mask = 0;
  while (mask < units.length - 1) mask = 2 * mask + 1;
  const widest = Math.max(0x7f, 2 * mask + 1);
  while (mask < widest && new Set(units.map((unit) => unit & mask)).size < units.length) mask = 2 * mask + 1;
  return mask;
}
