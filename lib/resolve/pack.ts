// Writes the prefix trees of the index into one array, so that a search touches few cache lines. A node is written
// when a search first needs it. So a large table starts quickly, and the nodes of one path lie side by side.
import { groupBy, remember } from '../maps.js';
import { CharSet } from '../regex/charset.js';
import type { Matchable } from '../table/row.js';
import { needsReading, plainEnd } from '../url/target.js';
import { RunCursor } from './run-cursor.js';
import { cutRow, type Run } from './spans.js';

/**
 * The fields at the start of each node.
 *
 * A link is a cell that holds a node's offset, or 0 for none. Until that node is written, the link holds the complement
 * of its own offset, which is negative. The array starts with one link for each tree's root.
 *
 * A node matches an optional run, such as `[0-9]+`, and then a label, which is literal text such as `/edit/`. In the
 * array, a node consists of:
 *
 * 1. The fields listed here.
 * 2. The label, with two UTF-16 units in each cell.
 * 3. A hash table of the children that start with literal text.
 * 4. The list of the rows that end at this node.
 */
export const enum Field {
  /** The label's length in the high bits, and the `Has` flags in the low bits. */
  Header,
  /**
   * The index of the earliest row at or below this node. The first row that matches wins, so a search that has already
   * matched row 3 can skip a node whose `Lowest` is 7.
   */
  Lowest,
  /** The node's run, as an index into `runs`, or into `cursors` if the flag `Has.Cursor` is set. */
  Run,
  /** The first child that starts with a run. The others follow through `Sibling`, in table order. */
  RunChild,
  /** The next alternative to this node, which a search tries when it backtracks. */
  Sibling,
  /**
   * The bit mask of the node's hash table, or -1 if it has none. The child for a character is in bucket
   * `charCode & mask`. Children that collide are chained through `Sibling`.
   */
  Mask,
  /**
   * The offset of the node's list of rows. Each row takes two cells, its index and its plan's. The list ends with -1.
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
   * Replaces the flag `Run` if the search may come back to the node many times. That applies to an open run, such as
   * `<path:page>`, and to every run after it. A `RunCursor` remembers the positions that were already tried.
   */
  Cursor = 16,
}

export const enum Shift {
  LabelLength = 5,
}

/**
 * A row, with its texts and runs as one string. A run is `RUN_MARK`, which no literal text holds, and then its id in
 * two units. So the rows below a node are those whose keys start alike.
 */
interface KeyedRow {
  readonly row: Matchable;
  /** At first only the row's leading text. The rest is worked out when a node needs it. */
  key: string;
  isWhole: boolean;
}

const RUN_MARK = '%';
const RUN_LENGTH = 3;

/** What a key goes on with. It is a UTF-16 unit of literal text, `End`, or a run's id plus `FirstRun`. */
const enum Step {
  End = -1,
  FirstRun = 0x10000,
}

/** A node that no search has needed yet. */
interface Unwritten {
  /** The rows at or below it. Their keys are alike up to `start`, where its label begins. */
  readonly rows: readonly KeyedRow[];
  readonly start: number;
  /** Its run's id, or -1 for none. */
  readonly run: number;
  readonly hasOpenRun: boolean;
  readonly sibling?: Unwritten | undefined;
}

/** Every array and map here is bounded by the table, since each node is written once. */
export class PackedTrees {
  // `follow` may replace these three with longer arrays.
  cells: Int32Array = new Int32Array(0);
  /** The same memory as `cells`, for reading labels. */
  units: Uint16Array = new Uint16Array(0);
  /**
   * 128 flags for each run. A flag is 1 if that ASCII character is in the run's set. `%`, `?` and `#` are always 0,
   * because they are special in a target.
   */
  plainMembers: Uint8Array = new Uint8Array(0);
  readonly runs: Run[] = [];
  readonly cursors: RunCursor[] = [];
  /** No written node has more nodes above it than this. */
  height = 0;

  readonly #planOf: (row: Matchable) => number;
  /** By the offset of the link to each. */
  readonly #unwritten = new Map<number, Unwritten>();
  /** The ids of the runs, by their sets of characters. */
  readonly #runIds = new Map<string, number[]>();
  readonly #followerSets = new Map<string, CharSet>();
  #size = 0;

  /**
   * @param trees The rows of each tree, in table order.
   * @param planOf Gives the number to store beside a row's index.
   */
  constructor(trees: readonly (readonly Matchable[])[], planOf: (row: Matchable) => number) {
    this.#planOf = planOf;
    this.#reserve(trees.length);
    trees.forEach((rows, link) =>
      this.#defer(link, { rows: rows.map(withLeadingText), start: 0, run: -1, hasOpenRun: false }),
    );
  }

  /** Returns the node that a link leads to, and writes it first if need be. */
  follow(link: number): number {
    const unwritten = this.#unwritten.get(link);
    if (unwritten) {
      this.#unwritten.delete(link);
      const node = this.#write(unwritten);
      this.cells[link] = node;
    }
    return this.cells[link];
  }

  #defer(link: number, node: Unwritten): void {
    this.cells[link] = ~link;
    this.#unwritten.set(link, node);
  }

  #stepOf(keyed: KeyedRow, at: number): number {
    if (at === keyed.key.length && !keyed.isWhole) {
      keyed.key = cutRow(keyed.row.nodes)
        .map((cut) => (typeof cut === 'string' ? cut : this.#keyOf(cut)))
        .join('');
      keyed.isWhole = true;
    }
    const { key } = keyed;
    if (at === key.length) return Step.End;
    if (key[at] !== RUN_MARK) return key.charCodeAt(at);
    return Step.FirstRun + (key.charCodeAt(at + 1) << 16) + key.charCodeAt(at + 2);
  }

  #keyOf(run: Run): string {
    const ids = remember(this.#runIds, run.set.key, () => []);
    let id = ids.find((at) => isAlike(this.runs[at], run));
    if (id === undefined) {
      ids.push((id = this.runs.push(run) - 1));
      this.plainMembers = atLeast(this.plainMembers, this.runs.length << 7);
      for (let unit = 0; unit < 128; unit++) {
        this.plainMembers[(id << 7) + unit] = Number(run.set.has(unit) && !needsReading(unit));
      }
    }
    return RUN_MARK + String.fromCharCode(id >> 16, id & 0xffff);
  }

  /** Returns the node's offset. */
  #write({ rows, start, run, hasOpenRun, sibling }: Unwritten): number {
    const label = sharedText(rows, start);
    const depth = start + label.length;
    this.height = Math.max(this.height, depth);
    const groups = groupBy(rows, (row) => this.#stepOf(row, depth));
    const ending = groups.get(Step.End) ?? [];
    groups.delete(Step.End);
    const followers = [...groups.keys()].filter((step) => step < Step.FirstRun);
    const mask = maskFor(followers);
    const tableAt = Field.Size + labelCells(label.length);
    const listAt = tableAt + mask + 1;
    const node = this.#reserve(listAt + (ending.length > 0 ? 2 * ending.length + 1 : 0));
    const { cells, units } = this;

    const needsCursor = run >= 0 && hasOpenRun;
    cells[node + Field.Header] =
      (label.length << Shift.LabelLength) |
      (needsCursor ? Has.Cursor : run >= 0 ? Has.Run : 0) |
      (groups.size > followers.length ? Has.RunChild : 0) |
      (sibling ? Has.Sibling : 0) |
      (ending.length > 0 ? Has.Rows : 0);
    cells[node + Field.Lowest] = rows[0]?.row.index ?? 0;
    cells[node + Field.Run] = needsCursor ? this.#addCursor(run, label, followers) : run;
    cells[node + Field.Mask] = mask;
    for (let at = 0; at < label.length; at++) units[2 * (node + Field.Size) + at] = label.charCodeAt(at);
    if (ending.length > 0) {
      let cell = (cells[node + Field.Rows] = node + listAt);
      for (const { row } of ending) {
        cells[cell++] = row.index;
        cells[cell++] = this.#planOf(row);
      }
      cells[cell] = -1;
    }
    if (sibling) this.#defer(node + Field.Sibling, sibling);
    // Each child goes to the front of its list, so the last is added first.
    for (const [step, below] of [...groups].toReversed()) {
      const childRun = Math.max(step - Step.FirstRun, -1);
      const link = node + (childRun < 0 ? tableAt + (step & mask) : Field.RunChild);
      this.#defer(link, {
        rows: below,
        start: childRun < 0 ? depth : depth + RUN_LENGTH,
        run: childRun,
        hasOpenRun: hasOpenRun || (childRun >= 0 && this.runs[childRun].isOpen),
        sibling: this.#unwritten.get(link),
      });
    }
    return node;
  }

  #addCursor(run: number, label: string, followers: readonly number[]): number {
    const text = label[0] ?? followers.map((unit) => String.fromCharCode(unit)).join('');
    const set = remember(this.#followerSets, text, () => CharSet.of(text));
    return this.cursors.push(new RunCursor(this.runs[run], set)) - 1;
  }

  /** Returns the offset of `count` unused cells. */
  #reserve(count: number): number {
    const offset = this.#size;
    this.#size += count;
    if (this.#size > this.cells.length) {
      this.cells = atLeast(this.cells, this.#size);
      this.units = new Uint16Array(this.cells.buffer);
    }
    return offset;
  }
}

/** Returns the array, or a longer copy of it if it has fewer than `length` items. */
export function atLeast<Each extends Int32Array | Uint8Array>(array: Each, length: number): Each {
  if (array.length >= length) return array;
  const longer = new (array.constructor as new (length: number) => Each)(length + (length >> 1));
  longer.set(array);
  return longer;
}

function withLeadingText(row: Matchable): KeyedRow {
  const first = row.nodes.at(0);
  return { row, key: first?.type === 'text' ? first.text.slice(0, plainEnd(first.text, 0)) : '', isWhole: false };
}

function isAlike(a: Run, b: Run): boolean {
  return a.min === b.min && a.max === b.max && a.isOpen === b.isOpen;
}

function labelCells(length: number): number {
  return (length + 1) >> 1;
}

/** Returns the literal text that the keys of all the rows have from `start` on. */
function sharedText(rows: readonly KeyedRow[], start: number): string {
  const first = rows[0]?.key ?? '';
  const mark = first.indexOf(RUN_MARK, start);
  let text = first.slice(start, mark < 0 ? undefined : mark);
  for (let at = rows.length - 1; at > 0 && text !== ''; at--) {
    const { key } = rows[at];
    if (key.startsWith(text, start)) continue;
    let length = 0;
    while (key[start + length] === text[length]) length++;
    text = text.slice(0, length);
  }
  return text;
}

/**
 * Chooses the mask of the hash table for the children that start with `units`. The table is doubled until no two units
 * collide. To save memory, doubling normally stops at 128 buckets, which separate all of ASCII.
 */
function maskFor(units: readonly number[]): number {
  if (units.length === 0) return -1;
  let mask = 0;
  while (mask < units.length - 1) mask = 2 * mask + 1;
  const widest = Math.max(0x7f, 2 * mask + 1);
  while (mask < widest && new Set(units.map((unit) => unit & mask)).size < units.length) mask = 2 * mask + 1;
  return mask;
}
