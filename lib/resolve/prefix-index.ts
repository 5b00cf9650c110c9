// Finds the first row that matches a path. The table defines the answer; this only finds it faster.
import { requiredTexts } from '../regex/analyze.js';
import { remember } from '../maps.js';
import type { Line } from '../table/row.js';
import { decodeRange, ESCAPED_SLASH, escapedCodeAt, escapedLength } from '../url/decode.js';
import { endsPath, needsReading } from '../url/target.js';
import { isSurrogate } from '../url/unicode.js';
import { Finishers, type Finisher } from './finish.js';
import { Layouts, type Args, type Layout } from './layout.js';
import { Field, Has, Shift, TreeBuilder } from './pack.js';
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
  /** The `unitBits` of the texts that its spans must hold. */
  readonly needs: number;
}

/** One bit for each unit in a stretch of text, by its low five bits. */
function unitBits(text: string, from = 0, to = text.length): number {
  let bits = 0;
  while (from < to) bits |= 1 << text.charCodeAt(from++);
  return bits;
}

export class PrefixIndex<Each extends Line> {
  /** After a search that found a row: the start and end of each of its captures, -1 for unset ones. */
  bounds: Int32Array;
  /** And how to read them. */
  layout: Layout;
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
  readonly #finished: Int32Array;
  readonly #kept: Int32Array;

  /** Each row goes into the tree that `treeOf` numbers. */
  constructor(rows: readonly Each[], treeCount: number, treeOf: (row: Each) => number) {
    const tree = new TreeBuilder(treeCount);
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
      const plan = remember(
        remember(planIds, layout, () => new Map()),
        finish,
        () => {
          const needs = unitBits(spans.flatMap(({ nodes }) => nodes.flatMap(requiredTexts)).join(''));
          return this.#plans.push({ finish, layout, needs }) - 1;
        },
      );
      tree.add(treeOf(row), cuts, row.index, plan);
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
    this.layout = this.#plans.at(0)?.layout as Layout;
    this.bounds = this.#kept = new Int32Array(mostSlots);
    this.#finished = new Int32Array(mostSlots);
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
    const end = text.length;
    let found: number = Found.Nothing;
    let node = this.#roots[tree];
    let at = start;
    let slot = 0;
    let top = 0;
    this.hasEscapes = false;

    for (;;) {
      descend: for (;;) {
        const outline = cells[node + Field.Outline];
        if ((outline & (Has.Sibling | Has.Run)) !== 0) {
          if ((outline & Has.Sibling) !== 0) top = this.#postpone(top, cells[node + Field.Sibling], at, slot);
          if ((outline & Has.Run) !== 0) {
            this.#spans[slot++] = at;
            at = this.#passRun(cells[node + Field.Run], text, at, raw);
            if (at < 0) break;
            this.#spans[slot++] = at;
          }
        }

        const labelLength = outline >> Shift.LabelLength;
        // Decoding a target only ever shortens it.
        if (at + labelLength > end) break;
        const label = (node + Field.Size) << 1;
        for (let offset = 0; offset < labelLength; offset++) {
          if (text.charCodeAt(at + offset) === units[label + offset]) continue;
          at = raw ? this.#passEscapedLabel(text, at + offset, label + offset, label + labelLength) : -1;
          if (at < 0) break descend;
          at -= labelLength;
          break;
        }
        at += labelLength;

        let child = 0;
        const next = at < end ? text.charCodeAt(at) : -1;
        if (next < 0 || (raw && endsPath(next))) {
          if ((outline & Has.Rows) !== 0) {
            const row = this.#firstRow(cells[node + Field.Rows], text, start, at, lowest, limit);
            if (row === Found.Unread) return row;
            if (row >= 0) {
              if (top === 0 && (outline & Has.RunChild) === 0) return row;
              found = limit = row;
              this.#keepBounds();
            }
          }
        } else {
          const mask = cells[node + Field.Mask];
          if (mask >= 0) {
            const code = next === 0x25 && raw ? escapedCodeAt(text, at) : next;
            child = cells[node + Field.Size + ((labelLength + 1) >> 1) + (code & mask)];
          }
        }

        if ((outline & Has.RunChild) !== 0) {
          if (child === 0) child = cells[node + Field.RunChild];
          else top = this.#postpone(top, cells[node + Field.RunChild], at, slot);
        } else if (child === 0) {
          break;
        }
        node = child;
      }

      const pending = this.#pending;
      do {
        if (top === 0) return found;
        slot = pending[--top];
        at = pending[--top];
        node = pending[--top];
      } while (cells[node + Field.Lowest] >= limit);
    }
  }

  #postpone(top: number, node: number, at: number, slot: number): number {
    const pending = this.#pending;
    pending[top] = node;
    pending[top + 1] = at;
    pending[top + 2] = slot;
    return top + 3;
  }

  /** Where the run ends, or -1 if it is too short or too long. */
  #passRun(runId: number, text: string, from: number, raw: boolean): number {
    const plainMembers = this.#plainMembers;
    const members = runId << 7;
    const run = this.#runs[runId];
    let at = from;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit < 128 && plainMembers[members + unit] === 1) continue;
      if (unit === 0x2f || (raw && endsPath(unit))) break;
      return this.#passOddRun(run, text, at, at - from, raw);
    }
    return at - from < run.min || at - from > run.max ? -1 : at;
  }

  /** The same, from a character on that is not plain. `length` counts the decoded units before it. */
  #passOddRun({ set, min, max }: Run, text: string, at: number, length: number, raw: boolean): number {
    while (at < text.length) {
      let code = text.codePointAt(at) as number;
      const isEscape = raw && code === 0x25;
      if (isEscape) code = escapedCodeAt(text, at);
      else if (raw && endsPath(code)) break;
      else if (raw && isSurrogate(code)) return -1;
      if (code < 0 || !set.has(code)) break;
      const width = code > 0xffff ? 2 : 1;
      this.hasEscapes ||= isEscape;
      at += isEscape ? escapedLength(code) : width;
      length += width;
    }
    return length < min || length > max ? -1 : at;
  }

  /** Where the label's units from `unit` up to `last` end in a raw target, or -1 if they do not come next. */
  #passEscapedLabel(text: string, at: number, unit: number, last: number): number {
    for (; unit < last; unit++) {
      const expected = this.#units[unit];
      if (at < text.length && text.charCodeAt(at) === expected) {
        at++;
      } else if (escapedCodeAt(text, at) === expected) {
        this.hasEscapes = true;
        at += escapedLength(expected);
      } else {
        return -1;
      }
    }
    return at;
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

  #firstRow(cell: number, text: string, start: number, end: number, lowest: number, limit: number): number {
    const cells = this.#cells;
    let present = 0;
    for (let row = cells[cell]; row >= 0 && row < limit; row = cells[(cell += 2)]) {
      if (row < lowest) continue;
      const { finish, layout, needs } = this.#plans[cells[cell + 1]];
      if (finish !== undefined) {
        if (this.hasEscapes) return Found.Unread;
        // Where many rows end at one leaf, as unanchored ones do, most lack a letter.
        if (cells[cell + 2] >= 0 && (needs & ~(present ||= unitBits(text, start, end))) !== 0) continue;
        if (!finish(text, start, end, this.#spans, this.#finished)) continue;
      }
      this.bounds = finish === undefined ? this.#spans : this.#finished;
      this.layout = layout;
      return row;
    }
    return Found.Nothing;
  }

  /** The search goes on for an earlier row, and must not spoil the bounds of the best one so far. */
  #keepBounds(): void {
    const { bounds } = this;
    for (let slot = 0; slot < 2 * this.layout.captureCount; slot++) this.#kept[slot] = bounds[slot];
    this.bounds = this.#kept;
  }
}
