// Finds the rows that would match a path if the ASCII letters of their literal text could be in any case, and respells
// the path with that text. For `reset/<token>/`, `/Reset/AbC/` becomes `/reset/AbC/`.
//
// A second index holds each row in lower case, with its spans widened to runs, and is searched with the path in lower
// case. That finds the few rows that may fit. Each is then confirmed on the path as it was sent.
import { EMPTY_PART, type Part } from '../define/part.js';
import { remember } from '../maps.js';
import { capturesIn } from '../regex/analyze.js';
import { CharSet, type Range } from '../regex/charset.js';
import { charsOf } from '../regex/rewrite.js';
import { literal, mapChildren, repeat, sequence, type Group, type Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import { Row } from '../table/row.js';
import { decodePath, replaceCharacters } from '../url/decode.js';
import { Resolver } from './resolver.js';
import { cutRow, isSpan } from './spans.js';

/** A piece of a row's literal text, and where it stands in a decoded path. */
type LiteralText = readonly [at: number, text: string];

const [A, Z, CASE_BIT] = [0x41, 0x5a, 0x20];

/** Other letters stay, so that no position in the text moves. */
export function inLowerCase(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/**
 * One for each resolver that has been asked, and made on first use. So a handler without `letterCase` builds nothing.
 */
const respellers = new WeakMap<Resolver, Respeller>();

/**
 * Yields each other spelling of an encoded path that a row matches, in the table's order. Values keep their case, and
 * every escape stays an escape.
 */
export function respellingsOf(resolver: Resolver, sent: string, hostname: string | undefined): Iterable<string> {
  return remember(respellers, resolver, () => new Respeller(resolver)).respellingsOf(sent, hostname);
}

/** Respells only the `basePath` at the start of an encoded path. A path that does not start with it stays as it is. */
export function withOwnBase(sent: string, base: string): string {
  const head = sent.split('/', base.split('/').length - 1).join('/');
  const decoded = decodePath(head);
  const hasBase = decoded !== undefined && inLowerCase(`${decoded}/`) === inLowerCase(base);
  return hasBase ? respelled(head, base) + sent.slice(head.length) : sent;
}

/** Rewrites a row's literal text to match in any case. Its variables and lookarounds stay exact. */
export function inAnyCase(node: Node, wrap: (loose: Node, text: string) => Node = (loose) => loose): Node {
  const loosened = (text: string): Node =>
    sequence(
      Array.from(text, (char) =>
        /[a-z]/i.test(char) ? charsOf(CharSet.of(char.toLowerCase() + char.toUpperCase()), char) : literal(char),
      ),
    );
  if (node.type === 'text') return wrap(loosened(node.text), node.text);
  // The parser makes a class of one letter for the `l` in `html?`.
  if (node.type === 'chars' && /^[a-z]$/i.test(node.source)) {
    const [[first, last], ...others] = node.set.ranges;
    if (first === last && others.length === 0) return inAnyCase(literal(node.source), wrap);
  }
  // The default language must leave another language's prefix alone, in any case.
  if (node.type === 'unless') return { type: 'look', body: loosened(node.text), behind: false, negated: true };
  return node.type === 'group' || node.type === 'look' ? node : mapChildren(node, (child) => inAnyCase(child, wrap));
}

class Respeller {
  readonly #exact: Resolver;
  readonly #folded: Resolver;
  /** At most one for each row. */
  readonly #finders = new Map<Row, (text: string) => LiteralText[] | undefined>();

  constructor(exact: Resolver) {
    const { hosts, bounds } = exact;
    const runs = new Map<string, Node>();
    const rows = exact.rows.map(
      (row) => new Row(row.index, row.endpoint, [foldedPart(row, runs)], undefined, undefined),
    );
    this.#exact = exact;
    this.#folded = new Resolver({ rows, hosts }, { ...bounds, base: inLowerCase(bounds.base) });
  }

  *respellingsOf(sent: string, hostname: string | undefined): Generator<string> {
    const { rows, bounds } = this.#exact;
    const path = sent.length <= bounds.maxPathLength ? decodePath(sent) : undefined;
    const folded = inLowerCase(path ?? '');
    if (path === undefined || !folded.startsWith(this.#folded.bounds.base)) return;
    const text = path.slice(bounds.base.length);
    const seen = new Set([path]);
    for (let found, lowest = 0; (found = this.#folded.match(folded, hostname, lowest, rows.length));) {
      const row = rows[found.route.index];
      lowest = row.index + 1;
      const literalTexts = remember(this.#finders, row, () => finderOf(row))(text);
      const own = literalTexts && bounds.base + withLiteralTexts(text, literalTexts);
      // The real row has the last word, with its converters.
      if (own === undefined || seen.has(own) || !this.#exact.match(own, hostname, row.index, lowest)) continue;
      seen.add(own);
      yield respelled(sent, own);
    }
  }
}

/** Returns a part that matches, in lower case, at least all that the row matches in any case. */
function foldedPart({ nodes }: Row, runs: Map<string, Node>): Part {
  const folded = cutRow(nodes).map((piece) => {
    if (!isSpan(piece)) return literal(inLowerCase(piece));
    const min = Math.min(piece.min, 1);
    return remember(runs, `${min} ${piece.set.key}`, (): Group => {
      const capitals = piece.set.ranges.filter(([first, last]) => first <= Z && last >= A);
      const lowered = capitals.map(([first, last]): Range => [
        Math.max(first, A) | CASE_BIT,
        Math.min(last, Z) | CASE_BIT,
      ]);
      const body = repeat(charsOf(piece.set.union(new CharSet(lowered))), min, Infinity);
      return { type: 'group', body, name: undefined, source: '', id: Symbol() };
    });
  });
  return { ...EMPTY_PART, nodes: folded };
}

/** Returns a function that matches a row in any case, and says where each piece of its literal text stands. */
function finderOf({ nodes }: Row): (text: string) => LiteralText[] | undefined {
  const texts = new Map<symbol, string>();
  const tree = inAnyCase(sequence(nodes), (body, text) => {
    const id = Symbol();
    texts.set(id, text);
    return { type: 'group', body, name: undefined, source: '', id };
  });
  const locate = locatorOf(tree);
  const owns = capturesIn(tree).map((capture) => (capture.type === 'group' ? texts.get(capture.id) : undefined));
  return (text) => {
    const bounds = locate(text);
    return (
      bounds &&
      owns.flatMap((own, at): LiteralText[] =>
        own !== undefined && bounds[2 * at] >= 0 ? [[bounds[2 * at], own]] : [],
      )
    );
  };
}

function withLiteralTexts(text: string, literalTexts: readonly LiteralText[]): string {
  let result = '';
  for (const [at, own] of literalTexts.toSorted(([a], [b]) => a - b)) result += text.slice(result.length, at) + own;
  return result + text.slice(result.length);
}

/** Gives an encoded path the letters of `own`, a decoded path that differs from it only in case. */
function respelled(sent: string, own: string): string {
  return replaceCharacters(sent, (written, char, at) => {
    if (own.startsWith(char, at)) return written;
    return written === char ? own[at] : `%${own.charCodeAt(at).toString(16).toUpperCase()}`;
  });
}
