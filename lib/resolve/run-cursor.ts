// Keeps backtracking in the prefix tree from repeating work. Each `RunCursor` belongs to one node's run, and remembers
// what the current search has already tried for it.
//
// For example, in `<path:page>/edit/` the variable `page` can end before any slash. Like a greedy regex, the search
// tries the longest value first, and then shorter and shorter ones. The end position only ever moves left, so the
// cursor just remembers the last one. As a result, each character is scanned once, and each end position is tried once.
import type { CharSet } from '../regex/charset.js';
import { endsPath, needsReading } from '../url/target.js';
import type { Run } from './spans.js';

/** The negative codes that `nextEnd` returns when it has no end position to give. */
export const enum NoEnd {
  /** The run does not match here, or every position where it could end has been tried. */
  Exhausted = -1,
  /**
   * The run's text contains a percent-escape, such as `%20`. Backtracking shortens the text one character at a time and
   * could cut the escape in half, so the caller must decode the URL and search again.
   */
  NeedsDecoding = -2,
}

export class RunCursor {
  readonly run: Run;
  /**
   * The first character of each literal text that can follow this run, such as the `/` of `<path:page>/edit/`.
   * Backtracking tries to end the run only just before one of these characters.
   */
  readonly #followers: CharSet;
  /**
   * The number of the search that last used this cursor. The positions stored below are valid only for that search's
   * path, so they are reset when a different search begins.
   */
  #search = 0;
  /**
   * The range of the text that has already been scanned. Every character from `#readFrom` up to `#readTo` is in the
   * character class `run.set`, and the character at `#readTo` is not.
   */
  #readFrom = 0;
  #readTo = 0;
  #lastEnd = 0;

  constructor(run: Run, followers: CharSet) {
    this.run = run;
    this.#followers = followers;
  }

  /**
   * Returns the next position to try as the end of a run that starts at `from`. Like a greedy regex, it offers the
   * longest value first, and each later call in the same search offers a shorter one. Returns a negative `NoEnd` code
   * if it has no position to offer.
   */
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

  /**
   * Scans forward from `from` while the characters are in `run.set`, and keeps the end of that range in `#readTo`.
   * Returns false if it meets something, such as a percent-escape, for which the URL must be decoded first.
   */
  #read(text: string, from: number, raw: boolean): boolean {
    const { set } = this.run;
    const scannedFrom = this.#readFrom;
    let at = from;
    while (at < scannedFrom) {
      const unit = text.charCodeAt(at);
      const code = unit < 0xd800 ? unit : (text.codePointAt(at) as number);
      if (raw && needsReading(code)) {
        if (endsPath(code)) break;
        return false;
      }
      if (!set.has(code)) break;
      at += code > 0xffff ? 2 : 1;
    }
    // `#readTo` is where the characters stop matching. If this scan has reached text that an earlier scan covered, the
    // earlier scan's `#readTo` is still right, so it is kept.
    if (at < scannedFrom) this.#readTo = at;
    this.#readFrom = from;
    return true;
  }
}
