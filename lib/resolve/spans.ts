// Cuts a row where its matches can be cut without looking ahead.
//
// A span is a stretch of the row that is followed by a character it can never hold, or by the end of
// the path. In any match it therefore takes the longest run of its alphabet, whatever its inner
// structure. So the index needs only the alphabets, and each span can be matched on its own.
import { alphabetOf, isRun, minLength } from '../regex/analyze.js';
import { CharSet, NO_CHARS } from '../regex/charset.js';
import { literal, type Node } from '../regex/tree.js';
import { needsReading } from '../url/target.js';

/** From `min` to `max` UTF-16 units of a set. */
export interface Run {
  readonly set: CharSet;
  readonly min: number;
  readonly max: number;
}

export interface Span extends Run {
  readonly nodes: readonly Node[];
  /** Whether each such run is a match, and is the span's one capture if it has any. */
  readonly exact: boolean;
}

/**
 * Literal texts and spans, in turn. No text holds a character that a raw target must escape: the
 * index may then compare texts with a target that has not been decoded.
 */
export function cutRow(nodes: readonly Node[]): (string | Span)[] {
  const cuts: (string | Span)[] = [];
  let open: Node[] = [];
  let set = NO_CHARS;
  const extend = (node: Node): void => {
    open.push(node);
    set = set.union(alphabetOf(node));
  };
  const close = (): void => {
    if (open.length === 0) return;
    cuts.push(spanOf(open, set));
    open = [];
    set = NO_CHARS;
  };

  for (const node of nodes) {
    if (node.type !== 'text') {
      extend(node);
      continue;
    }
    const { text } = node;
    for (let start = 0, end = 0; start < text.length; start = end) {
      while (end < text.length && (needsReading(text.charCodeAt(end)) || set.has(text.charCodeAt(end)))) end++;
      if (end > start) {
        extend(literal(text.slice(start, end)));
      } else {
        while (end < text.length && !needsReading(text.charCodeAt(end))) end++;
        close();
        cuts.push(text.slice(start, end));
      }
    }
  }
  close();
  return cuts;
}

function spanOf(nodes: readonly Node[], set: CharSet): Span {
  const body = nodes[0].type === 'group' ? nodes[0].body : nodes[0];
  if (nodes.length === 1) {
    const counts = isRun(body) ? body : body.type === 'chars' ? { min: 1, max: 1 } : undefined;
    // A regex counts code points and the index counts units, which differ only for astral characters.
    if (counts && (!set.hasAstral || (counts.min <= 1 && counts.max === Infinity))) {
      return { set, min: counts.min, max: counts.max, nodes, exact: true };
    }
  }
  return { set, min: minLength({ type: 'sequence', items: nodes }), max: Infinity, nodes, exact: false };
}
