// When a link needs no reading back.
//
// If each slot is a span of its own, a path is cut exactly where it was joined. So it is enough that
// each value matches its span, that a browser keeps the path, and that no earlier expansion of the
// entry takes it. The table settles the first and last of these once; `SlotCheck` looks at the values.
import { alphabetOf, dependsOnContext, isRun } from '../regex/analyze.js';
import { CharSet } from '../regex/charset.js';
import { remember } from '../regex/maps.js';
import { UNBOUNDED } from '../regex/program.js';
import type { Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { cutRow, type Span } from '../resolve/spans.js';
import { needsNoEscape } from '../url/encode.js';
import { isSurrogate } from '../url/unicode.js';
import type { Form } from './forms.js';

/** What a text still needs, as bits. */
export const enum Care {
  None = 0,
  Escaping = 1,
  /** It may make a dot segment or a leading `//`. */
  Browser = 2,
  ReadBack = 4,
}

/** Whether each slot is a span of its own, and no fixed kwarg overrides it. */
export function cutsWhereJoined({ row, slots, fixed }: Form): boolean {
  const isPlain = ({ exact, nodes }: Span): boolean =>
    exact || (nodes.length === 1 && nodes[0].type === 'group' && !dependsOnContext(nodes[0]));
  return (
    cutRow(row.nodes).every((cut) => typeof cut === 'string' || isPlain(cut)) &&
    !slots.some(({ capture }) => fixed.has(capture.name as string))
  );
}

const checks = new WeakMap<Node, SlotCheck>();

export function checkFor(item: Node): SlotCheck {
  return remember(checks, item, () => new SlotCheck(item));
}

/** Judges a value's text, or one item's. An item's pattern refuses its list's separator. */
export class SlotCheck {
  readonly #set: CharSet;
  readonly #min: number;
  readonly #max: number;
  /** The `Care` for each ASCII character. */
  readonly #cares: Uint8Array;
  /** For a pattern that is more than a run. */
  readonly #matches: ((text: string) => boolean) | undefined;
  /** Whether a text that `#matches` needs no other look. */
  readonly #isPlain: boolean;

  constructor(item: Node) {
    const set = (this.#set = alphabetOf(item));
    this.#min = isRun(item) ? item.min : 0;
    this.#max = isRun(item) ? Math.min(item.max, UNBOUNDED) : UNBOUNDED;
    this.#cares = new Uint8Array(128).map((_, code) => {
      if (!set.has(code)) return Care.ReadBack;
      return code === 0x2f ? Care.Browser : needsNoEscape(String.fromCharCode(code)) ? Care.None : Care.Escaping;
    });
    this.#matches = isRun(item) ? undefined : testerOf(item);
    this.#isPlain =
      !isRun(item) &&
      set.ranges.every(([first, last]) => last < 128 && !this.#cares.slice(first, last + 1).some(Boolean));
  }

  careFor(text: string): Care {
    const cares = this.#cares;
    const { length } = text;
    if (length < this.#min || length > this.#max || this.#matches?.(text) === false) return Care.ReadBack;
    let care = length < 3 && (length === 0 || text.charCodeAt(0) === 0x2e) ? Care.Browser : Care.None;
    for (let at = this.#isPlain ? length : 0; at < length; at++) {
      const code = text.charCodeAt(at);
      care |= code < 128 ? cares[code] : isSurrogate(code) || !this.#set.has(code) ? Care.ReadBack : Care.Escaping;
    }
    return care;
  }
}

/** A row as the index reads it: one item for each UTF-16 unit of text, and one for each span. */
export type Cuts = readonly (string | Span)[];

export function cutsOf(nodes: readonly Node[]): Cuts {
  return cutRow(nodes).flatMap<string | Span>((cut) => (typeof cut === 'string' ? cut.split('') : cut));
}

/**
 * Whether no path fits both rows. Two rows stay at one place in a path while they have the same text, and
 * meet again at the next slash after a span. So a difference in text, or in the number of segments, decides.
 */
export function areApart(a: Cuts, b: Cuts): boolean {
  for (let [at, other] = [0, 0]; at < a.length || other < b.length; at++, other++) {
    const [own, rival] = [a[at], b[other]] as (string | Span | undefined)[];
    if (typeof own !== 'object' && typeof rival !== 'object') {
      if (own !== rival) return true;
    } else if (own === undefined || rival === undefined) {
      return ((own ?? rival) as Span).min > 0;
    } else {
      // Both skip to the end of the segment, unless one of them may take its slash.
      const endOf = (cuts: Cuts, from: number): number =>
        cuts.findIndex((cut, place) => place >= from && (typeof cut === 'object' ? cut.set.has(0x2f) : cut === '/'));
      [at, other] = [endOf(a, at), endOf(b, other)];
      if (typeof a[at] === 'object' || typeof b[other] === 'object') return false;
      if (at < 0 || other < 0) return at >= 0 || other >= 0;
    }
  }
  return false;
}
