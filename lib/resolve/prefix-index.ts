// Finds the first row that matches a path. The table defines the answer; this only finds it faster.
import { Row } from '../table/row.js';
import { endsPath, needsReading } from '../url/target.js';
import { Finishers, type Finisher } from './finish.js';
import { Layouts, type Layout } from './layout.js';
import { Field, TreeBuilder } from './pack.js';
import { cutRow, type Run, type Span } from './spans.js';

export const enum Found {
  Nothing = -1,
  /** The raw target has an escape in the way: read its path, and search that. */
  Unread = -2,
}

/** What to do at a leaf. Most rows share theirs with many others. */
interface Plan {
  readonly finish: Finisher | undefined;
  readonly layout: Layout;
}

export class PrefixIndex {
  /** After a search that found a row: the start and end of each of its captures, -1 for unset ones. */
  bounds: Int32Array;
  /** And how to read them. */
  layout!: Layout;

  readonly #cells: Int32Array;
  readonly #units: Uint16Array;
  readonly #runs: readonly Run[];
  /** 128 flags for each run: the ASCII characters it takes, short of those that need reading. */
  readonly #plainMembers: Uint8Array;
  readonly #plans: Plan[] = [];
  // Scratch space. A search runs no foreign code, so two are never under way at once.
  readonly #spans: Int32Array;
  readonly #pending: Int32Array;
  #spareBounds: Int32Array;

  constructor(rows: readonly Row[]) {
    const tree = new TreeBuilder();
    const finishers = new Finishers();
    const layouts = new Layouts();
    const planIds = new Map<Layout, Map<Finisher | undefined, number>>();
    let mostSlots = 0;
    let longest = 0;
    for (const row of rows) {
      const cuts = cutRow(row.nodes);
      const spans = cuts.filter((cut): cut is Span => typeof cut !== 'string');
      const layout = layouts.for(row);
      const finish = finishers.for(row, spans);
      const ids = planIds.get(layout) ?? new Map<Finisher | undefined, number>();
      if (!ids.has(finish)) planIds.set(layout, ids.set(finish, this.#plans.push({ finish, layout }) - 1));
      tree.add(cuts, row.index, ids.get(finish) as number);
      mostSlots = Math.max(mostSlots, 2 * spans.length, 2 * layout.captureCount);
      longest = Math.max(
        longest,
        cuts.reduce((sum, cut) => sum + (typeof cut === 'string' ? cut.length : 1), 0),
      );
    }
    ({ cells: this.#cells, units: this.#units, runs: this.#runs } = tree.pack());
    this.#plainMembers = new Uint8Array(128 * this.#runs.length).map((_, at) =>
      Number(this.#runs[at >> 7].set.has(at & 127) && !needsReading(at & 127)),
    );
    this.bounds = new Int32Array(mostSlots);
    this.#spareBounds = new Int32Array(mostSlots);
    this.#spans = new Int32Array(mostSlots);
    // Each node on the way down leaves at most a sibling and a child for later.
    this.#pending = new Int32Array(3 * 2 * (longest + 1));
  }

  /**
   * The first row from `lowest` on, and below `limit`, whose regex matches `text` from `start` on.
   * If the text is a `raw` target, it is searched as far as it reads the same decoded.
   */
  find(text: string, start: number, raw: boolean, lowest: number, limit: number): number {
    const cells = this.#cells;
    const units = this.#units;
    const plainMembers = this.#plainMembers;
    const spans = this.#spans;
    const pending = this.#pending;
    const end = text.length;
    let found: number = Found.Nothing;
    let node = 0;
    let at = start;
    let slot = 0;
    let top = 0;

    for (;;) {
      descend: while (cells[node + Field.Lowest] < limit) {
        const runId = cells[node + Field.Run];
        if (runId >= 0) {
          const sibling = cells[node + Field.Sibling];
          if (sibling !== 0) {
            pending[top++] = sibling;
            pending[top++] = at;
            pending[top++] = slot;
          }
          const run = this.#runs[runId];
          const members = runId << 7;
          const from = at;
          while (at < end) {
            const unit = text.charCodeAt(at);
            if (unit < 128 && plainMembers[members + unit] === 1) at++;
            else if (unit === 0x2f || (raw && needsReading(unit))) break;
            else {
              const code = text.codePointAt(at) as number;
              if (!run.set.has(code)) break;
              at += code > 0xffff ? 2 : 1;
            }
          }
          if (at - from < run.min || at - from > run.max) break;
          spans[slot++] = from;
          spans[slot++] = at;
        }

        const labelLength = cells[node + Field.LabelLength];
        const labelEnd = at + labelLength;
        // Reading a target only ever shortens it.
        if (labelEnd > end) break;
        for (let unit = 2 * (node + Field.Size); at < labelEnd; at++, unit++) {
          if (text.charCodeAt(at) !== units[unit]) break descend;
        }

        let child = 0;
        if (at < end) {
          const mask = cells[node + Field.Mask];
          if (mask >= 0) child = cells[node + Field.Size + ((labelLength + 1) >> 1) + (text.charCodeAt(at) & mask)];
        } else if (cells[node + Field.Rows] !== 0) {
          const row = this.#firstRow(cells[node + Field.Rows], text, start, slot, lowest, limit);
          if (row >= 0) found = limit = row;
        }

        const runChild = cells[node + Field.RunChild];
        if (child === 0) {
          if (runChild === 0) break;
          child = runChild;
        } else if (runChild !== 0) {
          pending[top++] = runChild;
          pending[top++] = at;
          pending[top++] = slot;
        }
        node = child;
      }

      // Nothing in the tree takes a character that needs reading, so every way that reaches one ends on it.
      if (raw && at < end && needsReading(text.charCodeAt(at))) {
        // All that precedes it was plain. Looking for a query first would slow every target that has none.
        return endsPath(text.charCodeAt(at)) ? this.find(text.slice(0, at), start, false, lowest, limit) : Found.Unread;
      }
      if (top === 0) return found;
      slot = pending[--top];
      at = pending[--top];
      node = pending[--top];
    }
  }

  #firstRow(cell: number, text: string, start: number, slotCount: number, lowest: number, limit: number): number {
    const cells = this.#cells;
    const spans = this.#spans;
    for (let row = cells[cell]; row >= 0 && row < limit; row = cells[(cell += 2)]) {
      if (row < lowest) continue;
      const { finish, layout } = this.#plans[cells[cell + 1]];
      const { bounds } = this;
      if (finish === undefined) {
        for (let slot = 0; slot < slotCount; slot++) bounds[slot] = spans[slot];
      } else {
        // A row that fails must not spoil the bounds of the best one so far.
        if (!finish(text, start, spans, this.#spareBounds)) continue;
        this.bounds = this.#spareBounds;
        this.#spareBounds = bounds;
      }
      this.layout = layout;
      return row;
    }
    return Found.Nothing;
  }
}
