// Puts a mark in place of a row's language prefix, so that the lock and the links module can store the rows
// `/en/about/` and `/it/about/` once.
import { EMPTY_PART, type Part } from '../define/part.js';
import { parse } from '../regex/parse.js';
import { printUnnamed } from '../regex/print.js';
import { literal, type Node } from '../regex/tree.js';
import { languageSiteOf, type Row } from './row.js';

/** Stands for a whole prefix, such as `it/`, in regex nodes. It is a lone surrogate, which no literal text may hold. */
export const LANGUAGE_MARK = '\ud800';
const PRINTED_MARK = '\\u{d800}';

/** The mark as people read it, as in `/{language}/about/`. Lock files hold it, so it must never change. */
export const LANGUAGE_PLACEHOLDER = '{language}/';

/** Returns a row's parts, with the mark in place of its language's prefix or of the exclusions that stand for one. */
export function markedParts(row: Row): readonly Part[] {
  const depth = (languageSiteOf(row)?.depth ?? 0) - 1;
  if (depth < 0 || row.parts[depth].nodes.length === 0) return row.parts;
  return row.parts.with(depth, { ...EMPTY_PART, nodes: [literal(LANGUAGE_MARK)], pattern: LANGUAGE_PLACEHOLDER });
}

/** Prints a regex without group names, and with `placeholder` where the nodes have the mark. */
export function printMarked(nodes: readonly Node[], placeholder: string): string {
  const regex = printUnnamed({ type: 'sequence', items: nodes });
  const isMarked = nodes.some((node) => node.type === 'text' && /\ud800/u.test(node.text));
  return isMarked ? regex.replace(PRINTED_MARK, placeholder) : regex;
}

/** Parses a regex that was printed with `LANGUAGE_PLACEHOLDER`, for `withLanguagePrefix`. */
export function parseMarked(regex: string): Node {
  return parse(regex.replace(LANGUAGE_PLACEHOLDER, PRINTED_MARK)).tree;
}

/** Puts a real prefix in place of the mark, in a part whose nodes come from `parseMarked`. */
export function withLanguagePrefix(part: Part, prefix: readonly Node[]): Part {
  const isMark = (node: Node): boolean => node.type === 'chars' && node.source === `[${PRINTED_MARK}]`;
  return { ...part, nodes: part.nodes.flatMap((node) => (isMark(node) ? prefix : node)) };
}
