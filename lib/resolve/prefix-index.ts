// Finds the first row that matches a path. The table defines the answer; this only finds it faster.
import type { Line } from '../table/row.js';
import { decodeRange, ESCAPED_SLASH, escapedCodeAt, escapedLength } from '../url/decode.js';
import { endsPath, needsReading } from '../url/target.js';
import { isSurrogate } from '../url/unicode.js';
import { Finishers, type Finisher } from './finish.js';
import { Layouts, type Args, type Layout } from './layout.js';
import { Field, TreeBuilder } from './pack.js';
import { cutRow, type Run, type Span } from './spans.js';

export const enum Found {
  Nothing = -1,
  /** The raw target has escapes, and a row needs the matcher: decode its path, and search that. */
  Unread = -2,
}

/** What to do at a leaf. Most rows share theirs with many others. */
interface Plan {
  readonly finish: Finisher | undefined;
  readonly layout: Layout;
}

export class PrefixIndex<Each extends Line> {
  /** After a search that found a row: the start and end of each of its captures, -1 for unset ones. */
  bounds: Int32Array;
  /** And how to read them. */
  layout!: Layout;
  /** And whether the text was raw and had escapes, which the captures then still hold. */
  hasEscapes = false;

  readonly #cells: Int32Array;
  readonly #units: Uint16Array;
  readonly #runs: readonly Run[];
  readonly #roots: readonly number[];
  /** 128 flags for each run: the ASCII characters it takes, short of those that need reading. */
  readonly #plainMembers: Uint8Array;
  readonly #plans: Plan[] = [];
  // Scratch space. A search runs no foreign code, so two are never under way at once.
  readonly #spans: Int32Array;
  readonly #pending: Int32Array;
  #spareBounds: Int32Array;

  /** Each row goes into the tree that `treeOf` numbers. */
  constructor(rows: readonly Each[], treeOf: (row: Each) => number) {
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
      tree.add(treeOf(row), cuts, row.index, ids.get(finish) as number);
      mostSlots = Math.max(mostSlots, 2 * spans.length, 2 * layout.captureCount);
      longest = Math.max(
        longest,
        cuts.reduce((sum, cut) => sum + (typeof cut === 'string' ? cut.length : 1), 0),
      );
    }
    ({ cells: this.#cells, units: this.#units, runs: this.#runs, roots: this.#roots } = tree.pack());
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
   * The first row of a tree, from `lowest` on and below `limit`, whose regex matches `text` from `start` on.
   * A `raw` text is a target as it was sent: its escapes are read on the way, and `?` or `#` ends it.
   */
  find(tree: number, text: string, start: number, raw: boolean, lowest: number, limit: number): number {
    const cells = this.#cells;
    const units = this.#units;
    const plainMembers = this.#plainMembers;
    const spans = this.#spans;
    const pending = this.#pending;
    const end = text.length;
    let found: number = Found.Nothing;
    let node = this.#roots[tree];
    let at = start;
    let slot = 0;
    let top = 0;
    this.hasEscapes = false;

    for (;;) {
      descend: while (cells[node + Field.Lowest] < limit) {
        const sibling = cells[node + Field.Sibling];
        if (sibling !== 0) {
          pending[top++] = sibling;
          pending[top++] = at;
          pending[top++] = slot;
        }

        const runId = cells[node + Field.Run];
        if (runId >= 0) {
          const run = this.#runs[runId];
          const members = runId << 7;
          // Where the run would start if each escape in it were as short as its character.
          let from = (spans[slot++] = at);
          while (at < end) {
            const unit = text.charCodeAt(at);
            if (unit < 128 && plainMembers[members + unit] === 1) {
              at++;
              continue;
            }
            if (unit === 0x2f || (raw && endsPath(unit))) break;
            const isEscape = raw && unit === 0x25;
            const code = isEscape ? escapedCodeAt(text, at) : (text.codePointAt(at) as number);
            if (code < 0 || (raw && !isEscape && isSurrogate(code))) return Found.Nothing;
            if (!run.set.has(code)) break;
            const width = code > 0xffff ? 2 : 1;
            if (isEscape) {
              this.hasEscapes = true;
              from += escapedLength(code) - width;
            }
            at += isEscape ? escapedLength(code) : width;
          }
          if (at - from < run.min || at - from > run.max) break;
          spans[slot++] = at;
        }

        const labelLength = cells[node + Field.LabelLength];
        // Decoding a target only ever shortens it.
        let labelEnd = at + labelLength;
        if (labelEnd > end) break;
        for (let unit = 2 * (node + Field.Size); at < labelEnd; at++, unit++) {
          const sent = text.charCodeAt(at);
          if (sent === units[unit]) continue;
          if (sent !== 0x25 || !raw || escapedCodeAt(text, at) !== units[unit]) break descend;
          this.hasEscapes = true;
          const extra = escapedLength(units[unit]) - 1;
          at += extra;
          if ((labelEnd += extra) > end) break descend;
        }

        let child = 0;
        const next = at < end ? text.charCodeAt(at) : -1;
        if (next < 0 || (raw && endsPath(next))) {
          if (cells[node + Field.Rows] !== 0) {
            const row = this.#firstRow(cells[node + Field.Rows], text, start, at, slot, lowest, limit);
            if (row === Found.Unread) return row;
            if (row >= 0) found = limit = row;
          }
        } else {
          const mask = cells[node + Field.Mask];
          if (mask >= 0) {
            const code = next === 0x25 && raw ? escapedCodeAt(text, at) : next;
            child = cells[node + Field.Size + ((labelLength + 1) >> 1) + (code & mask)];
          }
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

      if (top === 0) return found;
      slot = pending[--top];
      at = pending[--top];
      node = pending[--top];
    }
  }

  /** The decoded captures of the row just found. They are copied out because a converter may search again. */
  textsIn(text: string): Args {
    const { bounds, hasEscapes } = this;
    const texts: Args = [];
    for (let slot = 0; slot < 2 * this.layout.captureCount; slot += 2) {
      const [from, to] = [bounds[slot], bounds[slot + 1]];
      texts.push(from < 0 ? undefined : hasEscapes ? decodeRange(text, from, to, ESCAPED_SLASH) : text.slice(from, to));
    }
    return texts;
  }

  #firstRow(
    cell: number,
    text: string,
    start: number,
    end: number,
    slotCount: number,
    lowest: number,
    limit: number,
  ): number {
    const cells = this.#cells;
    const spans = this.#spans;
    for (let row = cells[cell]; row >= 0 && row < limit; row = cells[(cell += 2)]) {
      if (row < lowest) continue;
      const { finish, layout } = this.#plans[cells[cell + 1]];
      const { bounds } = this;
      if (finish === undefined) {
        for (let slot = 0; slot < slotCount; slot++) bounds[slot] = spans[slot];
      } else {
        if (this.hasEscapes) return Found.Unread;
        // A row that fails must not spoil the bounds of the best one so far.
        if (!finish(text, start, end, spans, this.#spareBounds)) continue;
        this.bounds = this.#spareBounds;
        this.#spareBounds = bounds;
      }
      this.layout = layout;
      return row;
    }
    return Found.Nothing;
  }
}
