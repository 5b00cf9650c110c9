// Keeps backtracking in the prefix tree from repeating work. A cursor belongs to one node that matches a repeated
// character class (a "run"), and remembers what the current search has already tried there.
//
// For example, in `<path:page>/edit/` the page can end before any slash. Like a greedy regex, the search tries the
// longest page first, and comes back for shorter ones. It therefore only ever moves left, so a cursor needs to remember
// just how far left it has got. Each character is then read once, and each end position is tried once.
import type { CharSet } from '../regex/charset.js';
import { endsPath, needsReading } from '../url/target.js';
import type { Run } from './spans.js';

/** The negative codes that `nextEnd` returns when it has no end position to give. */
export const enum NoEnd {
  /** The repeated character class does not match here, or every position where it could end has been tried. */
  Exhausted = -1,
  /**
   * The URL has a percent-escape here. Backtracking steps back one code unit at a time and could land inside the
   * escape, so the URL must be decoded first.
   */
  NeedsDecoding = -2,
}

export class RunCursor {
  readonly run: Run;
  /**
   * The first character of each literal text that can follow this variable, such as the `/` of `<path:page>/edit/`.
   * Backtracking tries to end the variable only just before one of these characters.
   */
  readonly #followers: CharSet;
  /**
   * Identifies the search that set `#readFrom`, `#readTo` and `#lastEnd`. They are reset when another search begins.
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
   * Returns the next position at which a match of the repeated character class could end, if it starts at `from`. Each
   * call in the same search gives a position further left. Returns a negative `NoEnd` code if it has none to give.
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
    // If this scan stopped before `known`, where the previous scan began, it has found a new end. Otherwise it has run
    // into text that was already scanned, so the end stored in `#readTo` still applies.
    if (at < known) this.#readTo = at;
    this.#readFrom = from;
    return true;
  }
}
