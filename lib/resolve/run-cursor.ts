// Remembers how far a search has got with one node of the index, so that the search never repeats its work there.
//
// An open run can end in many places, so a search returns to it, and to the runs below it, many times. Ends are always
// tried from right to left, which is the order of a greedy regex. Within one search, a node is therefore entered further
// and further to the left. The cursor relies on that order to read each character once and to offer each end once.
import type { CharSet } from '../regex/charset.js';
import { endsPath, needsReading } from '../url/target.js';
import type { Run } from './spans.js';

/** The reasons why a cursor offers no end. */
export const enum NoEnd {
  /** The run does not fit here, or all of its ends have been offered. */
  Exhausted = -1,
  /** The run has met an escape in a raw target. A cursor steps back one unit at a time, so it needs decoded text. */
  NeedsDecoding = -2,
}

export class RunCursor {
  readonly run: Run;
  /** The characters with which the texts after the run start. An open run can end only before one of them. */
  readonly #followers: CharSet;
  /** The number of the search that the three positions below belong to. */
  #search = 0;
  /** All the characters from `#readFrom` up to `#readTo` belong to the run's set, and the next one does not. */
  #readFrom = 0;
  #readTo = 0;
  #lastEnd = 0;

  constructor(run: Run, followers: CharSet) {
    this.run = run;
    this.#followers = followers;
  }

  /** Returns the rightmost end that this search has not tried yet, for a run that starts at `from`, or a `NoEnd`. */
  nextEnd(search: number, text: string, from: number, raw: boolean): number {
    if (search !== this.#search) {
      this.#search = search;
      this.#readFrom = this.#readTo = text.length;
      this.#lastEnd = text.length + 1;
    }
    if (from < this.#readFrom && !this.#read(text, from, raw)) return NoEnd.NeedsDecoding;

    const { min, max, isOpen } = this.run;
    const shortest = from + min;
    let end = Math.min(this.#readTo, this.#lastEnd - 1);
    if (end - from > max) end = from + max;
    if (isOpen) {
      while (end >= shortest && (end === text.length || !this.#followers.has(text.charCodeAt(end)))) end--;
    } else if (end < shortest || end !== this.#readTo) {
      return NoEnd.Exhausted;
    }
    this.#lastEnd = Math.max(end, shortest);
    return end >= shortest ? end : NoEnd.Exhausted;
  }

  /** Finds where the longest run from `from` ends. Returns false if the target must be decoded first. */
  #read(text: string, from: number, raw: boolean): boolean {
    const { set } = this.run;
    const known = this.#readFrom;
    let at = from;
    while (at < known) {
      const unit = text.charCodeAt(at);
      const code = unit < 0xd800 ? unit : (text.codePointAt(at) as number);
      if (raw && needsReading(code)) {
        if (endsPath(code)) break;
        return false;
      }
      if (!set.has(code)) break;
      at += code > 0xffff ? 2 : 1;
    }
    // A run that reaches the stretch that was read before ends where that stretch ends.
    if (at < known) this.#readTo = at;
    this.#readFrom = from;
    return true;
  }
}
