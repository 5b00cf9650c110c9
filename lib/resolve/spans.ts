// Splits a route's pattern into literal texts and "spans", from which the prefix tree for `resolve` is built.
//
// A span is everything between two literal texts, such as the `<int:pk>` of `item/<int:pk>/`. The tree ignores a span's
// inner structure, and treats it as one repeated character class, here `[0-9]+`.
//
// A span is "open" if it can also match the character that follows it, so that it may end in several places. For
// example, in `<path:page>/edit/` the page can itself contain `/edit/`. Any other span is "closed": it always takes as
// many characters as it can, with no backtracking.
import { alphabetOf, isRun, minLength } from '../regex/analyze.js';
import { CharSet, NO_CHARS } from '../regex/charset.js';
import { literal, type Node } from '../regex/tree.js';
import { needsReading } from '../url/target.js';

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
   * True if this piece of the pattern is just a greedy repeat of one character class, such as `([0-9]+)`. Checking
   * `set`, `min` and `max` is then enough to match it. Anything more complex, such as a UUID, also needs a regex check.
   */
  readonly isSimple: boolean;
}

/**
 * Splits a route's pattern into literal texts and the variable parts between them, which are called spans.
 *
 * A literal `?`, `#` or `%` is also put into a span. Literal texts are compared with the raw URL, where those
 * characters have special meanings, whereas spans are compared with decoded text.
 */
export function cutRow(nodes: readonly Node[]): (string | Span)[] {
  return cut(nodes, needsReading);
}

/**
 * Groups a pattern's variables into pieces that can each be matched independently. For example, `<a>-<b>/<c>/` gives
 * the pieces `<a>-<b>` and `<c>`. These variables cannot contain `/`, so a `/` always ends a piece. They can contain
 * `-`, so `<a>` and `<b>` stay together: in `x-y-z`, `a` could be either `x` or `x-y`.
 */
export function closedSpansOf(nodes: readonly Node[]): Span[] {
  return cut(nodes, (code, alphabet) => needsReading(code) || alphabet.has(code)).filter(isSpan);
}

export function isSpan(piece: string | Span): piece is Span {
  return typeof piece !== 'string';
}

/**
 * Splits a pattern into literal texts and the variable pieces ("spans") between them. For example, `<a>-<b>/` gives
 * `<a>`, `-`, `<b>` and `/`. If `joinsSpan` returns true for the `-`, the result is `<a>-<b>` and `/` instead.
 *
 * `joinsSpan` gets the code of a literal character, and the set of characters that the span before it can match.
 */
function cut(nodes: readonly Node[], joinsSpan: (code: number, alphabet: CharSet) => boolean): (string | Span)[] {
  const pieces: (string | Span)[] = [];
  let spanNodes: Node[] = [];
  let alphabet = NO_CHARS;
  const extendSpan = (node: Node): void => {
    spanNodes.push(node);
    alphabet = alphabet.union(alphabetOf(node));
  };
  const endSpan = (isOpen: boolean): void => {
    if (spanNodes.length === 0) return;
    pieces.push(spanOf(spanNodes, alphabet, isOpen));
    spanNodes = [];
    alphabet = NO_CHARS;
  };

  for (const node of nodes) {
    if (node.type !== 'text') {
      extendSpan(node);
      continue;
    }
    const { text } = node;
    for (let start = 0, end = 0; start < text.length; start = end) {
      while (end < text.length && joinsSpan(text.charCodeAt(end), alphabet)) end++;
      if (end > start) {
        extendSpan(literal(text.slice(start, end)));
      } else {
        while (end < text.length && !needsReading(text.charCodeAt(end))) end++;
        endSpan(alphabet.has(text.charCodeAt(start)));
        pieces.push(text.slice(start, end));
      }
    }
  }
  endSpan(false);
  return pieces;
}

function spanOf(nodes: readonly Node[], set: CharSet, isOpen: boolean): Span {
  const body = nodes[0].type === 'group' ? nodes[0].body : nodes[0];
  if (nodes.length === 1) {
    const counts = isRun(body) ? body : body.type === 'chars' ? { min: 1, max: 1 } : undefined;
    // `isSimple: true` means that a value can be checked by its characters and its length alone, without the regex. But
    // `length` counts an emoji as two, where a regex's `{2,4}` counts it as one. So if the pattern allows emoji
    // (`hasAstral`), it is simple only if the count does not matter, as with `*` and `+`.
    if (counts && (!set.hasAstral || (counts.min <= 1 && counts.max === Infinity))) {
      return { set, min: counts.min, max: counts.max, isOpen, nodes, isSimple: true };
    }
  }
  return { set, min: minLength({ type: 'sequence', items: nodes }), max: Infinity, isOpen, nodes, isSimple: false };
}
