// Finds the first row that matches a path, using a prefix tree. Trying the rows' regexes in order would give the same
// answer, more slowly.
import { remember } from '../maps.js';
import type { Matchable } from '../table/row.js';
import { decodeRange, ESCAPED_SLASH, escapedCodeAt, escapedLength } from '../url/decode.js';
import { endsPath } from '../url/target.js';
import { isSurrogate } from '../url/unicode.js';
import { Finishers, type Finisher } from './finish.js';
import { KwargsLayouts, type Args, type KwargsLayout } from './kwargs.js';
import { atLeast, Field, Has, PackedTrees, Shift } from './pack.js';
import { NoEnd, type RunCursor } from './run-cursor.js';
import { cutRow, isSpan, type Run } from './spans.js';

export const enum Found {
  Nothing = -1,
  /**
   * The search was given a raw target, and met an escape where it needs decoded text: in or after an open run, as in
   * `<path:page>/edit/`, or in a row that has a finisher. The caller must decode the path and search again.
   */
  Unread = -2,
}

/**
 * What is left to do once the search has reached a row:
 * - `finish` checks the spans that are more than a run, such as a UUID.
 * - `layout` turns the captured strings into the view's values.
 */
interface Plan {
  readonly finish: Finisher | undefined;
  readonly layout: KwargsLayout;
}

export class PrefixIndex {
  /** After a search has found a row, this holds the start and end of each capture, with -1 for those that are unset. */
  bounds: Int32Array = new Int32Array(0);
  /** After a search has found a row, this describes how to turn its captured strings into `kwargs`. */
  layout!: KwargsLayout;
  /** True if the last search met percent-escapes such as `%20`, so that its captures still have to be decoded. */
  hasEscapes = false;

  readonly #trees: PackedTrees;
  readonly #runs: readonly Run[];
  readonly #cursors: readonly RunCursor[];
  readonly #plans: Plan[] = [];
  // These three let rows share their plans. Each holds at most one item for each row.
  readonly #planIds = new Map<KwargsLayout, Map<Finisher | undefined, number>>();
  readonly #finishers = new Finishers();
  readonly #layouts = new KwargsLayouts();
  /**
   * Counts the searches, which gives each search its own number. A `RunCursor` remembers which positions in the path
   * have been tried, and uses this number to notice that a new search has begun and that it must forget them.
   */
  #searchCount = 0;
  // All searches share these scratch arrays. That is safe because a search is synchronous and never calls the user's
  // code, so no search can start in the middle of another.
  #spans: Int32Array = new Int32Array(0);
  /** The stack of nodes that a search will backtrack to, with three integers for each. */
  #pending: Int32Array = new Int32Array(0);
  #finished: Int32Array = new Int32Array(0);
  #kept: Int32Array = new Int32Array(0);

  /** @param trees The rows of each prefix tree, in table order. */
  constructor(trees: readonly (readonly Matchable[])[]) {
    this.#trees = new PackedTrees(trees, (row) => this.#planOf(row));
    ({ runs: this.#runs, cursors: this.#cursors } = this.#trees);
  }

  #planOf(row: Matchable): number {
    const layout = this.#layouts.for(row);
    const finish = this.#finishers.for(row, cutRow(row.nodes).filter(isSpan));
    this.#finished = atLeast(this.#finished, 2 * layout.captureCount);
    this.#kept = atLeast(this.#kept, 2 * layout.captureCount);
    const byFinisher = remember(this.#planIds, layout, () => new Map());
    return remember(byFinisher, finish, () => this.#plans.push({ finish, layout }) - 1);
  }

  #follow(link: number): number {
    const node = this.#trees.follow(link);
    // At each level of a tree, a search passes at most one run and postpones at most two nodes. The root has no
    // sibling, which leaves room for the one unwritten child.
    const levels = this.#trees.height + 1;
    this.#spans = atLeast(this.#spans, 2 * levels);
    this.#pending = atLeast(this.#pending, 3 * 2 * levels);
    return node;
  }

  /**
   * Returns the index of the first row in a tree that matches `text` from `start` on, or a negative `Found` code. Only
   * rows with an index from `lowest` up to, but not including, `limit` are tried.
   *
   * If `raw` is true, `text` is a URL as the client sent it. Its percent-escapes are then decoded during the search,
   * and a `?` or `#` ends the path.
   */
  find(tree: number, text: string, start: number, raw: boolean, lowest: number, limit: number): number {
    const end = text.length;
    let found: number = Found.Nothing;
    let node = this.#trees.cells[tree];
    if (node < 0) node = this.#follow(~node);
    let at = start;
    let slot = 0;
    let top = 0;
    this.hasEscapes = false;
    this.#searchCount++;

    for (;;) {
      const { cells, units } = this.#trees;
      descend: for (;;) {
        const header = cells[node + Field.Header];
        // Most nodes are only literal text, and this one test lets them skip all the cases below.
        if ((header & (Has.Sibling | Has.Run | Has.Cursor)) !== 0) {
          if ((header & Has.Cursor) !== 0) {
            const cursor = this.#cursors[cells[node + Field.Run]];
            const runEnd = cursor.nextEnd(this.#searchCount, text, at, raw);
            if (runEnd === NoEnd.NeedsDecoding) return Found.Unread;
            // An open run can end in several places. If the rest of the path fails to match, the search comes back to
            // this node to try an earlier end. Once none is left, it moves on to the node's sibling.
            const later = runEnd >= 0 && cursor.run.isOpen ? node : cells[node + Field.Sibling];
            if (later !== 0) top = this.#postpone(top, later, at, slot);
            if (runEnd < 0) break;
            this.#spans[slot++] = at;
            this.#spans[slot++] = at = runEnd;
          } else {
            if ((header & Has.Sibling) !== 0) top = this.#postpone(top, cells[node + Field.Sibling], at, slot);
            if ((header & Has.Run) !== 0) {
              this.#spans[slot++] = at;
              at = this.#passRun(cells[node + Field.Run], text, at, raw);
              if (at < 0) break;
              this.#spans[slot++] = at;
            }
          }
        }

        const labelLength = header >> Shift.LabelLength;
        // Abandons this node if the rest of the URL is shorter than its label. The URL may still be percent-encoded,
        // but decoding would only make it shorter, so it could not match then either.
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
          if ((header & Has.Rows) !== 0) {
            const row = this.#firstRow(cells[node + Field.Rows], text, start, at, lowest, limit);
            if (row === Found.Unread) return row;
            if (row >= 0) {
              if (top === 0 && (header & Has.RunChild) === 0) return row;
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

        if ((header & Has.RunChild) !== 0) {
          if (child === 0) child = cells[node + Field.RunChild];
          else top = this.#postpone(top, cells[node + Field.RunChild], at, slot);
        }
        if (child <= 0) {
          // Writing a node may replace the arrays, so that is done outside this loop.
          if (child < 0) top = this.#postpone(top, child, at, slot);
          break;
        }
        node = child;
      }

      do {
        if (top === 0) return found;
        const pending = this.#pending;
        slot = pending[--top];
        at = pending[--top];
        node = pending[--top];
        if (node < 0) node = this.#follow(~node);
      } while (this.#trees.cells[node + Field.Lowest] >= limit);
    }
  }

  #postpone(top: number, node: number, at: number, slot: number): number {
    const pending = this.#pending;
    pending[top] = node;
    pending[top + 1] = at;
    pending[top + 2] = slot;
    return top + 3;
  }

  /**
   * Matches a run, such as `[0-9]{2,4}`. It reads up to the first character that is not in the run's set, and returns
   * that position. Returns -1 if it has read too few or too many: here, under 2 digits or over 4.
   */
  #passRun(runId: number, text: string, from: number, raw: boolean): number {
    const { plainMembers } = this.#trees;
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

  /**
   * Continues matching a run from `at`, where the fast loop in `#passRun` has stopped. This slower loop also handles
   * percent-escapes and non-ASCII characters. `length` is the decoded length matched so far.
   */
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

  /**
   * Matches a node's label against a URL that may percent-encode it: for example, `admin` matches `%61dmin`. The label
   * is in `units`, from index `unit` up to `last`. Returns the position in the URL after the match, or -1 if there is
   * no match.
   */
  #passEscapedLabel(text: string, at: number, unit: number, last: number): number {
    for (; unit < last; unit++) {
      const expected = this.#trees.units[unit];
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

  /**
   * Returns the decoded strings captured by the row that the last search found. They are all copied out before any is
   * parsed, because a user's converter may itself call `resolve`, which would overwrite the positions in `bounds`.
   */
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
    const { cells } = this.#trees;
    for (let row = cells[cell]; row >= 0 && row < limit; row = cells[(cell += 2)]) {
      if (row < lowest) continue;
      const { finish, layout } = this.#plans[cells[cell + 1]];
      if (finish !== undefined) {
        if (this.hasEscapes) return Found.Unread;
        if (!finish(text, start, end, this.#spans, this.#finished)) continue;
      }
      this.bounds = finish === undefined ? this.#spans : this.#finished;
      this.layout = layout;
      return row;
    }
    return Found.Nothing;
  }

  /**
   * Copies the capture positions of the best match so far out of the scratch arrays. The search continues, looking for
   * a matching row that is earlier in the table, and would otherwise overwrite those positions.
   */
  #keepBounds(): void {
    const { bounds } = this;
    for (let slot = 0; slot < 2 * this.layout.captureCount; slot++) this.#kept[slot] = bounds[slot];
    this.bounds = this.#kept;
  }
}
