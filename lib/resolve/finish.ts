// Confirms that a path really matches a route. `resolve` finds candidate routes with a prefix tree, which checks only
// the characters and length of each variable: for a UUID, it would accept any long enough string of hex digits and
// dashes. This file checks such a variable against its full pattern.
import { remember } from '../maps.js';
import { capturesIn, needsNativeEngine } from '../regex/analyze.js';
import { matches } from '../regex/match.js';
import { compile, type Program } from '../regex/program.js';
import type { Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import type { Matchable } from '../table/row.js';
import type { Span } from './spans.js';

/**
 * Confirms a match that the first, fast stage of `resolve` has found. That stage checks a variable such as a UUID only
 * roughly, and this function checks it against its full pattern.
 *
 * The path is `text` from `start` to `end`, and `spans` says where in it the first stage found each variable. On
 * success, the function fills `bounds` with the start and end of each capture group, or -1 for an unset group.
 */
export type Finisher = (text: string, start: number, end: number, spans: Int32Array, bounds: Int32Array) => boolean;

/** Matches one non-literal piece of a pattern, such as `<uuid:id>`. All routes with that piece share one matcher. */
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
   * Returns true if the text between `from` and `to` matches this piece of the pattern. The positions of its captures
   * are written into `bounds`, starting at index `slot`.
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
    // A simple pattern such as `[0-9]+` was already checked in full when the route was found.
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

/**
 * Makes the `Finisher` functions. The prefix tree checks a variable such as a UUID only roughly, and a `Finisher` then
 * checks it in full. Rows with the same variables, such as `a/<uuid:id>/` and `b/<uuid:id>/`, usually share one
 * function.
 */
export class Finishers {
  readonly #nodeIds = new Map<Node, number>();
  readonly #matchers = new Map<string, SpanMatcher>();
  readonly #finishers = new Map<string, Finisher>();

  /**
   * Returns a function that checks a route's variables in full, after the prefix tree has matched them roughly. Returns
   * `undefined` if no such check is needed, because each variable is just a repeated character class such as
   * `([0-9]+)`.
   */
  for(row: Matchable, spans: readonly Span[]): Finisher | undefined {
    if (spans.every(({ isSimple, nodes }) => isSimple && nodes[0].type === 'group')) return undefined;
    // In a pattern such as `<path:a>/<uuid:b>/<path:c>`, several segments of a URL could be `b`. The prefix tree checks
    // a UUID only roughly, so it may pick the wrong segment. Such a route is matched again with its whole regex.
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
