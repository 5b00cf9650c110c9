// Confirms a row that the index has led a path to. The index knows only which characters each span can hold, so a span
// with more structure than that, such as a UUID or a list, still has to be matched.
import { remember } from '../maps.js';
import { capturesIn, needsNativeEngine } from '../regex/analyze.js';
import { matches } from '../regex/match.js';
import { compile, type Program } from '../regex/program.js';
import type { Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import type { Matchable } from '../table/row.js';
import type { Span } from './spans.js';

/**
 * Tells whether the row matches `text` from `start` to `end`, given the start and end of each of its spans
 * in `spans`. If so, it has put the start and end of each capture in `bounds`, with -1 for unset ones.
 */
export type Finisher = (text: string, start: number, end: number, spans: Int32Array, bounds: Int32Array) => boolean;

/** Matches one span, and is shared by every row that has it. */
class SpanMatcher {
  readonly slotCount: number;
  readonly #tree: Node;
  readonly #exact: boolean;
  #program: Program | undefined;

  constructor({ nodes, exact }: Span) {
    this.#tree = { type: 'sequence', items: nodes };
    this.slotCount = 2 * capturesIn(this.#tree).length;
    this.#exact = exact;
  }

  /** The index must already have checked that `text` from `from` to `to` is a run that fits the span. */
  matches(
    text: string,
    from: number,
    to: number,
    bounds: Int32Array,
    slot: number,
    start: number,
    end: number,
  ): boolean {
    if (this.#exact) {
      if (this.slotCount > 0) {
        bounds[slot] = from;
        bounds[slot + 1] = to;
      }
      return true;
    }
    return matches((this.#program ??= compile(this.#tree)), text, from, to, bounds, slot, start, end);
  }
}

/** Makes the finishers of one table. Rows that have the same spans share one. */
export class Finishers {
  readonly #nodeIds = new Map<Node, number>();
  readonly #matchers = new Map<string, SpanMatcher>();
  readonly #finishers = new Map<string, Finisher>();

  /** Returns `undefined` if each span is simply a capture, which leaves nothing to confirm. */
  for(row: Matchable, spans: readonly Span[]): Finisher | undefined {
    if (spans.every(({ exact, nodes }) => exact && nodes[0].type === 'group')) return undefined;
    // With an open span, the index offers only the first way to cut the path. A span that is not exact may need another.
    const mayNeedAnotherCut = spans.some(({ isOpen }) => isOpen) && spans.some(({ exact }) => !exact);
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
