// What remains to do once the index has led a path to a row: match the spans that are more than a
// run, and find the captures' bounds.
import { capturesIn, needsNativeEngine, requiredTexts } from '../regex/analyze.js';
import { remember } from '../maps.js';
import { matches } from '../regex/match.js';
import { compile, type Program } from '../regex/program.js';
import type { Node } from '../regex/tree.js';
import { sourceOf, type Line } from '../table/row.js';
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
  readonly #ending: string;
  /** The longest other text that every match holds. */
  readonly #clue: string;
  #program: Program | undefined;

  constructor({ nodes, exact }: Span) {
    const last = nodes[nodes.length - 1];
    this.#tree = { type: 'sequence', items: nodes };
    this.slotCount = 2 * capturesIn(this.#tree).length;
    this.#exact = exact;
    this.#ending = last.type === 'text' ? last.text : '';
    this.#clue = (this.#ending ? nodes.slice(0, -1) : nodes)
      .flatMap(requiredTexts)
      .reduce((longest, text) => (text.length > Math.max(1, longest.length) ? text : longest), '');
  }

  /** `text` from `from` to `to` must be a run of the span's alphabet, within its bounds. */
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
    // Rows that differ only in text inside a span pile up at one leaf; this turns most of them away at once.
    if (this.#clue !== '' && text.indexOf(this.#clue, from) < 0) return false;
    if (this.#ending !== '' && !text.endsWith(this.#ending, to)) return false;
    return matches((this.#program ??= compile(this.#tree)), text, from, to, bounds, slot, start, end);
  }
}

/** Makes finishers, one for each distinct list of spans. */
export class Finishers {
  readonly #nodeIds = new Map<Node, number>();
  readonly #matchers = new Map<string, SpanMatcher>();
  readonly #finishers = new Map<string, Finisher>();

  /** `undefined` if the spans are the captures, and there is nothing left to do. */
  for(row: Line, spans: readonly Span[]): Finisher | undefined {
    if (spans.every(({ exact, nodes }) => exact && nodes[0].type === 'group')) return undefined;
    const keys = spans.map((span) => span.nodes.map((node) => this.#keyOf(node)).join());
    if (spans.some((span) => span.nodes.some(needsNativeEngine))) return nativeFinisher(row);
    return remember(this.#finishers, keys.join(' '), () =>
      linearFinisher(spans.map((span, at) => remember(this.#matchers, keys[at], () => new SpanMatcher(span)))),
    );
  }

  #keyOf(node: Node): string | number {
    return node.type === 'text' ? JSON.stringify(node.text) : remember(this.#nodeIds, node, () => this.#nodeIds.size);
  }
}

function linearFinisher(matchers: readonly SpanMatcher[]): Finisher {
  return (text, start, end, spans, bounds) => {
    for (let at = 0, slot = 0; at < matchers.length; slot += matchers[at++].slotCount) {
      if (!matchers[at].matches(text, spans[2 * at], spans[2 * at + 1], bounds, slot, start, end)) return false;
    }
    return true;
  };
}

function nativeFinisher(row: Line): Finisher {
  let regex: RegExp | undefined;
  return (text, start, end, _spans, bounds) => {
    const indices = (regex ??= new RegExp(sourceOf(row), 'du')).exec(text.slice(start, end))?.indices;
    indices?.slice(1).forEach((range: [number, number] | undefined, at) => {
      bounds[2 * at] = range ? start + range[0] : -1;
      bounds[2 * at + 1] = range ? start + range[1] : -1;
    });
    return indices !== undefined;
  };
}
