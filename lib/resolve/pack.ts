// Builds the prefix tree that `resolve` searches, and packs it into one array so that a lookup touches few cache lines.
import { remember } from '../maps.js';
import { CharSet } from '../regex/charset.js';
import { RunCursor } from './run-cursor.js';
import type { Run } from './spans.js';

/**
 * The fields at the start of each node of the prefix tree. All nodes are stored in one `Int32Array`, and refer to each
 * other by offset. No node has a child at offset 0, so 0 means "no node".
 *
 * A node matches an optional "run" (a repeated character class, such as `[0-9]+`), and then a "label" (literal text,
 * such as `/edit/`). In the array, a node consists of:
 *
 * 1. The fields listed here.
 * 2. The label, with two UTF-16 code units in each array element.
 * 3. A hash table of the children that start with literal text.
 * 4. The list of routes whose patterns end at this node.
 */
export const enum Field {
  /**
   * One integer that holds both the length of the node's literal text (high bits) and its `Has` flags (low bits). A
   * search reads the flags to learn which of the other fields it can skip.
   */
  Outline,
  /**
   * The lowest index of any route that ends at this node or below it. When several routes match a path, the lowest
   * index wins. A search that has already matched route 3, for example, can skip a node whose `Lowest` is 7.
   */
  Lowest,
  /**
   * Identifies the repeated character class that the node matches, such as `[0-9]+`. It is an index into the `runs`
   * array, or into the `cursors` array if the flag `Has.Cursor` is set.
   */
  Run,
  /**
   * The offset of the node's first child that starts with a variable rather than with literal text. Further such
   * children are linked through their `Sibling` fields, in the order in which their routes must be tried.
   */
  RunChild,
  /**
   * The offset of the next alternative to this node, which a search tries when it backtracks. It is 0 if there is none.
   */
  Sibling,
  /**
   * The bit mask for the node's hash table of children that start with literal text, or -1 if it has none. The child
   * for a character is in bucket `charCode & mask`. Children that collide are chained through `Sibling`.
   */
  Mask,
  /**
   * The offset of the list of routes whose patterns end at this node. Each route takes two integers: its own index, and
   * the index of the `Plan` that says how to read its values. The list is sorted by the routes' indexes, and ends with
   * -1.
   */
  Rows,
  Size,
}

export const enum Has {
  Run = 1,
  RunChild = 2,
  Sibling = 4,
  Rows = 8,
  /**
   * This flag replaces the flag `Run` if the search may backtrack to the node's variable many times. That applies to a
   * variable that can end in several places, such as `<path:page>`, and to every variable after it. To avoid repeating
   * work, the variable gets a `RunCursor`, which remembers the positions that were already tried.
   */
  Cursor = 16,
}

export const enum Shift {
  LabelLength = 5,
}

export interface Packed {
  readonly cells: Int32Array;
  /** A 16-bit view of the same memory as `cells`, for reading each node's literal text as UTF-16 code units. */
  readonly units: Uint16Array;
  readonly runs: readonly Run[];
  readonly cursors: readonly RunCursor[];
  readonly roots: readonly number[];
}

/** A node of the prefix tree as an ordinary object, before the tree is packed into an array. */
class Branch {
  /** The children that start with literal text, keyed by the first character code of that text. */
  literals: Map<number, Branch> | undefined;
  /** The children that start with a repeated character class such as `[0-9]+`, keyed by the id of that class. */
  runs: Map<number, Branch> | undefined;
  rows: number[] | undefined;
  offset = 0;
  mask = -1;
  /**
   * The finished tree is stored in one array of integers, in which a parent points to a linked list of its children.
   * `link` is the index of the array element that holds that pointer for this node's list. A root's `link` is 0.
   */
  link = 0;
  needsCursor = false;

  constructor(
    public label: string,
    readonly lowest: number,
    readonly run = -1,
  ) {}
}

/** Builds several prefix trees, such as one for each host pattern, and packs them all into one array. */
export class TreeBuilder {
  readonly #roots: Branch[];
  readonly #runs: Run[] = [];
  readonly #runIds = new Map<string, number[]>();
  readonly #followerSets = new Map<string, CharSet>();

  constructor(treeCount: number) {
    this.#roots = Array.from({ length: treeCount }, () => new Branch('', 0));
  }

  /**
   * Adds a route's pattern to the tree with the given number. Routes must be added in the order of the route table,
   * because the first one that matches a path must win.
   */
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
    // Nodes are laid out depth first. That keeps each subtree together in memory, so a lookup has fewer cache misses.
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
      // Prepends the node to the linked list of its siblings. This loop meets siblings in reverse table order, so
      // prepending puts them back in table order, which is the order in which a search should try them.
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

/**
 * Merges a node with its only child, if that child is literal text, which saves a step in each search. For example,
 * `<int:pk>` and the `/edit/` after it become one node.
 */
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
 * Chooses the size of the hash table in which a node looks up its children by their first character. `units` holds the
 * codes of those characters. The result is a bit mask: a code goes into bucket `code & mask`.
 *
 * The table is doubled until no two codes collide. To save memory, doubling normally stops at 128 buckets. That is
 * enough to separate all ASCII codes, but other codes may still collide.
 */
function maskFor(units: readonly number[]): number {
  let mask = 0;
  while (mask < units.length - 1) mask = 2 * mask + 1;
  const widest = Math.max(0x7f, 2 * mask + 1);
  while (mask < widest && new Set(units.map((unit) => unit & mask)).size < units.length) mask = 2 * mask + 1;
  return mask;
}
