// Cuts a row into literal texts and spans, which are the two things that the index understands.
//
// A span is everything between two literal texts, such as the `<int:pk>` of `item/<int:pk>/`. The index treats it as a
// run of the characters that it can hold, whatever its inner structure.
//
// A span is closed if the text after it starts with a character that it cannot hold, or if it ends the row. It then
// always takes the longest run. Otherwise it is open, and may end in several places: in `<path:page>/edit/`, the page
// can hold `/edit/` itself.
import { alphabetOf, isRun, minLength } from '../regex/analyze.js';
import { CharSet, NO_CHARS } from '../regex/charset.js';
import { literal, type Node } from '../regex/tree.js';
import { needsReading } from '../url/target.js';

/** A run is from `min` to `max` UTF-16 units, all of which belong to characters of `set`. */
export interface Run {
  readonly set: CharSet;
  readonly min: number;
  readonly max: number;
  /** True if the text that follows starts with a character of `set`. */
  readonly isOpen: boolean;
}

export interface Span extends Run {
  readonly nodes: readonly Node[];
  /** True if the span matches every such run, prefers the longest, and captures either all of it or nothing. */
  readonly exact: boolean;
}

/**
 * Returns the row's literal texts and spans, in order. A character that a raw target must escape, such as `%`, always
 * goes into a span. The index can therefore compare the texts with a target that has not been decoded.
 */
export function cutRow(nodes: readonly Node[]): (string | Span)[] {
  return cut(nodes, (code) => needsReading(code));
}

/**
 * Returns spans that are all closed, because each also takes in the literal text that it could hold. So `<a>-<b>/<c>/`
 * has two: `<a>-<b>` and `<c>`. Two variables can compete for a character only if they are in the same one.
 */
export function closedSpansOf(nodes: readonly Node[]): Span[] {
  return cut(nodes, (code, alphabet) => needsReading(code) || alphabet.has(code)).filter(isSpan);
}

export function isSpan(piece: string | Span): piece is Span {
  return typeof piece !== 'string';
}

/** `joinsSpan` decides whether a literal character becomes part of the span before it, which has that alphabet so far. */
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
    // A regex counts code points and the index counts UTF-16 units. The two differ only for characters above U+FFFF.
    if (counts && (!set.hasAstral || (counts.min <= 1 && counts.max === Infinity))) {
      return { set, min: counts.min, max: counts.max, isOpen, nodes, exact: true };
    }
  }
  return { set, min: minLength({ type: 'sequence', items: nodes }), max: Infinity, isOpen, nodes, exact: false };
}
