// Splits a row into literal texts and spans, from which the index is built.
//
// A span is everything between two literal texts, such as the `<int:pk>` of `item/<int:pk>/`. The index ignores a
// span's inner structure, and treats it as a run, here `[0-9]+`.
//
// A span is "open" if it can also match the character that follows it, so that it may end in several places. For
// example, in `<path:page>/edit/` the page can itself contain `/edit/`. Any other span is "closed": it always takes as
// many characters as it can, with no backtracking.
import { remember } from '../maps.js';
import { alphabetOf, isRun, minLength } from '../regex/analyze.js';
import { CharSet, NO_CHARS } from '../regex/charset.js';
import { literal, type Node } from '../regex/tree.js';
import { needsReading, plainEnd } from '../url/target.js';

/** A run is a repeated character class, such as `[0-9]{2,4}`. `min` and `max` limit its length in UTF-16 code units. */
export interface Run {
  readonly set: CharSet;
  readonly min: number;
  readonly max: number;
  /**
   * True if the literal text after the run starts with a character that is also in `set`, as in `[a-z]+` followed by
   * `s/`. Such a run may have to backtrack to find its end.
   */
  readonly isOpen: boolean;
}

export interface Span extends Run {
  readonly nodes: readonly Node[];
  /**
   * True if the span is just a greedy repeat of one character class, such as `([0-9]+)`. Checking `set`, `min` and
   * `max` is then enough to match it. Anything more complex, such as a UUID, also needs a regex check.
   */
  readonly isSimple: boolean;
}

/**
 * Splits a row into literal texts and spans.
 *
 * A literal `?`, `#`, `%` or character above U+FFFF is also put into a span. Literal texts are compared with the raw
 * URL, where those characters cannot be compared unit by unit (`needsReading`), whereas spans are compared with decoded
 * text.
 */
export function cutRow(nodes: readonly Node[]): (string | Span)[] {
  return cut(nodes, false);
}

/**
 * Groups a row's variables into closed spans, which can each be matched independently. For example, `<a>-<b>/<c>/`
 * gives `<a>-<b>` and `<c>`. These variables cannot contain `/`, so a `/` always ends a span. They can contain `-`, so
 * `<a>` and `<b>` stay together: in `x-y-z`, `a` could be either `x` or `x-y`.
 */
export function closedSpansOf(nodes: readonly Node[]): Span[] {
  return cut(nodes, true).filter(isSpan);
}

export function isSpan(piece: string | Span): piece is Span {
  return typeof piece !== 'string';
}

/**
 * Splits a row into texts and spans, so that `<a>-<b>/` gives `<a>`, `-`, `<b>` and `/`. With `closesSpans`, a span
 * also takes the text that it could match, which gives `<a>-<b>` and `/`.
 */
function cut(nodes: readonly Node[], closesSpans: boolean): (string | Span)[] {
  const pieces: (string | Span)[] = [];
  let spanNodes: Node[] = [];
  let alphabet = NO_CHARS;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (node.type !== 'text') {
      alphabet = spanNodes.push(node) === 1 ? alphabetOf(node) : alphabet.union(alphabetOf(node));
      continue;
    }
    const { text } = node;
    for (let start = 0, end = 0; start < text.length; start = end) {
      for (; end < text.length; end++) {
        const code = text.charCodeAt(end);
        if (!needsReading(code) && !(closesSpans && alphabet.has(code))) break;
      }
      if (end > start) {
        const joined = literal(text.slice(start, end));
        spanNodes.push(joined);
        alphabet = alphabet.union(alphabetOf(joined));
        continue;
      }
      if (spanNodes.length > 0) {
        pieces.push(sharedSpanOf(spanNodes, alphabet, alphabet.has(text.charCodeAt(start))));
        spanNodes = [];
        alphabet = NO_CHARS;
      }
      end = plainEnd(text, start);
      pieces.push(text.slice(start, end));
    }
  }
  if (spanNodes.length > 0) pieces.push(sharedSpanOf(spanNodes, alphabet, false));
  return pieces;
}

/** Rows share a variable's node, and so its span. An item goes when its table does. */
const [closedSpans, openSpans] = [new WeakMap<Node, Span>(), new WeakMap<Node, Span>()];

function sharedSpanOf(nodes: readonly Node[], set: CharSet, isOpen: boolean): Span {
  if (nodes.length > 1) return spanOf(nodes, set, isOpen);
  return remember(isOpen ? openSpans : closedSpans, nodes[0], () => spanOf(nodes, set, isOpen));
}

function spanOf(nodes: readonly Node[], set: CharSet, isOpen: boolean): Span {
  const body = nodes[0].type === 'group' ? nodes[0].body : nodes[0];
  if (nodes.length === 1) {
    const counts = isRun(body) ? body : body.type === 'chars' ? { min: 1, max: 1 } : undefined;
    // `isSimple: true` means that a value can be checked by its characters and its length alone, without the regex. But
    // `length` counts an emoji as two, where a regex's `{2,4}` counts it as one. So if the span allows emoji
    // (`hasAstral`), it is simple only if the count does not matter, as with `*` and `+`.
    if (counts && (!set.hasAstral || (counts.min <= 1 && counts.max === Infinity))) {
      return { set, min: counts.min, max: counts.max, isOpen, nodes, isSimple: true };
    }
  }
  return { set, min: minLength({ type: 'sequence', items: nodes }), max: Infinity, isOpen, nodes, isSimple: false };
}
