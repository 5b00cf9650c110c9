// Confirms that a path really matches a row. The index sees each span as a run, so it checks only characters and
// length: for a UUID, it would accept any long enough string of hex digits and dashes. This file checks such a span
// against its full regex.
import { remember } from '../maps.js';
import { capturesIn, needsNativeEngine } from '../regex/analyze.js';
import { matches } from '../regex/match.js';
import { compile, type Program } from '../regex/program.js';
import type { Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import type { Matchable } from '../table/row.js';
import type { Span } from './spans.js';

/**
 * Confirms a row that the index has found.
 *
 * The path is `text` from `start` to `end`, and `spans` says where in it the index found each span. On success, the
 * function fills `bounds` with the start and end of each capture, or -1 for an unset one.
 */
export type Finisher = (text: string, start: number, end: number, spans: Int32Array, bounds: Int32Array) => boolean;

/** Matches one span, such as `<uuid:id>`. All rows with that span share one matcher. */
class SpanMatcher {
  readonly slotCount: number;
  readonly #tree: Node;
  readonly #isSimple: boolean;
  #program: Program | undefined;

  constructor({ nodes, isSimple }: Span) {
    this.#tree = { type: 'sequence', items: nodes };
    this.slotCount = 2 * capturesIn(this.#tree).length;
    this.#isSimple = isSimple;
  }

  /**
   * Returns true if the text between `from` and `to` matches the span. The positions of its captures are written into
   * `bounds`, starting at index `slot`.
   */
  matches(
    text: string,
    from: number,
    to: number,
    bounds: Int32Array,
    slot: number,
    start: number,
    end: number,
  ): boolean {
    // The index has already checked a simple span, such as `[0-9]+`, in full.
    if (this.#isSimple) {
      if (this.slotCount > 0) {
        bounds[slot] = from;
        bounds[slot + 1] = to;
      }
      return true;
    }
    return matches((this.#program ??= compile(this.#tree)), text, from, to, bounds, slot, start, end);
  }
}

/** Makes finishers. Rows with the same spans, such as `a/<uuid:id>/` and `b/<uuid:id>/`, usually share one. */
export class Finishers {
  readonly #nodeIds = new Map<Node, number>();
  readonly #matchers = new Map<string, SpanMatcher>();
  readonly #finishers = new Map<string, Finisher>();

  /**
   * Returns a row's finisher, or `undefined` if it needs none because each span is one captured run, as `([0-9]+)` is.
   */
  for(row: Matchable, spans: readonly Span[]): Finisher | undefined {
    if (spans.every(({ isSimple, nodes }) => isSimple && nodes[0].type === 'group')) return undefined;
    // In a row such as `<path:a>/<uuid:b>/<path:c>`, several segments of a URL could be `b`. The index checks a UUID
    // only roughly, so it may pick the wrong segment. Such a row is matched again with its whole regex.
    const mayNeedAnotherCut = spans.some(({ isOpen }) => isOpen) && spans.some(({ isSimple }) => !isSimple);
    if (mayNeedAnotherCut || spans.some(({ nodes }) => nodes.some(needsNativeEngine))) return wholeRowFinisher(row);
    const keys = spans.map((span) => span.nodes.map((node) => this.#keyOf(node)).join());
    return remember(this.#finishers, keys.join(' '), () =>
      spanFinisher(spans.map((span, at) => remember(this.#matchers, keys[at], () => new SpanMatcher(span)))),
    );
  }

  #keyOf(node: Node): string | number {
    return node.type === 'text' ? JSON.stringify(node.text) : remember(this.#nodeIds, node, () => this.#nodeIds.size);
  }
}

function spanFinisher(matchers: readonly SpanMatcher[]): Finisher {
  return (text, start, end, spans, bounds) => {
    for (let at = 0, slot = 0; at < matchers.length; slot += matchers[at++].slotCount) {
      if (!matchers[at].matches(text, spans[2 * at], spans[2 * at + 1], bounds, slot, start, end)) return false;
    }
    return true;
  };
}

function wholeRowFinisher(row: Matchable): Finisher {
  let locate: ReturnType<typeof locatorOf> | undefined;
  return (text, start, end, _spans, bounds) => {
    const found = (locate ??= locatorOf({ type: 'sequence', items: row.nodes }))(text.slice(start, end));
    if (!found) return false;
    for (let slot = 0; slot < found.length; slot++) bounds[slot] = found[slot] < 0 ? -1 : start + found[slot];
    return true;
  };
}
