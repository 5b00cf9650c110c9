// When a link needs no reading back.
//
// If each slot is a span of its own, a path is cut exactly where it was joined. So it is enough that
// each value matches its span, that a browser keeps the path, and that no earlier expansion of the
// entry takes it. The table settles the first and last of these once; `SlotCheck` looks at the values.
import type { Capture } from '../define/part.js';
import { dependsOnContext } from '../regex/analyze.js';
import type { Group, Node } from '../regex/tree.js';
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

/** A check for each slot of the form's path, or `undefined` if its links must always be read back. */
export function prove({ row, slots, hostSlotCount, fixed }: Form): SlotCheck[] | undefined {
  const spans = cutRow(row.nodes).filter(
    (cut): cut is Span => typeof cut !== 'string' && !(cut.exact && cut.nodes[0].type !== 'group'),
  );
  const isPlain =
    spans.every(({ nodes }) => nodes.length === 1 && nodes[0].type === 'group' && !dependsOnContext(nodes[0])) &&
    !slots.some(({ capture }) => fixed.has(capture.name as string));
  return isPlain ? spans.map((span, at) => SlotCheck.for(slots[hostSlotCount + at].capture, span)) : undefined;
}

const checks = new WeakMap<Capture, SlotCheck>();

export class SlotCheck {
  readonly #span: Span;
  /** The `Care` for each ASCII character. */
  readonly #cares: Uint8Array;
  readonly #matches: ((text: string) => boolean) | undefined;

  private constructor(span: Span) {
    this.#span = span;
    this.#cares = new Uint8Array(128).map((_, code) => {
      if (!span.set.has(code)) return Care.ReadBack;
      return code === 0x2f ? Care.Browser : needsNoEscape(String.fromCharCode(code)) ? Care.None : Care.Escaping;
    });
    this.#matches = span.exact ? undefined : testerOf((span.nodes[0] as Group).body);
  }

  static for(capture: Capture, span: Span): SlotCheck {
    const check = checks.get(capture) ?? new SlotCheck(span);
    checks.set(capture, check);
    return check;
  }

  careFor(text: string): Care {
    const { set, min, max } = this.#span;
    const cares = this.#cares;
    const { length } = text;
    if (length < min || length > max) return Care.ReadBack;
    let care = length < 3 && (length === 0 || text.charCodeAt(0) === 0x2e) ? Care.Browser : Care.None;
    for (let at = 0; at < length; at++) {
      const code = text.charCodeAt(at);
      care |= code < 128 ? cares[code] : isSurrogate(code) || !set.has(code) ? Care.ReadBack : Care.Escaping;
    }
    return care < Care.ReadBack && this.#matches?.(text) === false ? Care.ReadBack : care;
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
