// Findings about paths that more than one row matches.
import { isIgnored } from '../define/part.js';
import { showValues } from '../errors/messages.js';
import { alphabetOf, contains, requiredTexts } from '../regex/analyze.js';
import { hasAutomaton } from '../regex/automaton.js';
import { codeOf } from '../regex/charset.js';
import { sequence, type Node } from '../regex/tree.js';
import type { RowMatch } from '../resolve/resolver.js';
import { isEqual } from '../reverse/values.js';
import { entryId, isGuarded, Row, type Endpoint } from '../table/row.js';
import { finding, isAllowed, titleOf, type Finding } from './finding.js';
import { Prover } from './prover.js';

/** An entry with more rows than this is not weighed as a whole. */
const MOST_SIBLINGS = 64;
/** The search for one entry's overlaps stops here. */
const MOST_OVERLAPS = 10;

function readAlike(a: RowMatch, b: RowMatch): boolean {
  return isEqual(a.kwargs, b.kwargs) && isEqual(a.args, b.args);
}

function isUnanchored({ nodes }: Row): boolean {
  return nodes.some((node) => isIgnored(node, 'start'));
}

/** Often the cause is a regex that matches more than its author meant. */
function anchorAdvice(row: Row): string {
  if (isUnanchored(row)) return ' (its regex has no ^, so it matches anywhere in the path)';
  return isIgnored(row.nodes.at(-1), 'end') ? ' (its regex has no $, so it matches whatever follows)' : '';
}

function orderAdvice(row: Row, other: Row): string {
  return entryId(other) < entryId(row)
    ? 'Move it up, or narrow what comes first.'
    : 'The other entry is written later, but belongs to an earlier language or expansion of their include: narrow it, or move it out to after that include.';
}

function emptinessAdvice(row: Row, prover: Prover): string {
  if (!prover.hasHostname(row)) {
    return 'No host name fits its host: those are compared in lower case, and hold only a-z, 0-9, "-", "_" and ".".';
  }
  return isGuarded(row)
    ? "It starts with another language's prefix; change its path."
    : "Look for a $ in its include's regex, or in the middle of its own.";
}

function unreachable(row: Row, takers: readonly Row[], prover: Prover): Finding | undefined {
  if (takers.length === 0) {
    return finding('unreachable', row, `${titleOf(row)} matches no path at all. ${emptinessAdvice(row, prover)}`);
  }
  // Two languages may spell one route alike under `prefix: 'never'`, and that is nobody's mistake.
  if (takers.every(({ endpoint, language }) => endpoint === row.endpoint && language !== row.language)) {
    return undefined;
  }
  const text =
    prover.exampleOf([row, takers[0]], (_, each) => prover.readingOf(row, each) !== null) ??
    prover.exampleOf([row], () => true);
  if (text === undefined) return undefined;
  const other = (prover.subjects.winnerOf(text) as RowMatch).route;
  const cause =
    takers.length === 1
      ? `${titleOf(takers[0])} comes first and takes all its paths${anchorAdvice(takers[0])}`
      : `${takers.map(titleOf).join(', ')} come first and between them take all its paths`;
  const advice = takers.every(({ endpoint }) => endpoint === row.endpoint)
    ? 'Tell the expansions of this entry apart, with a constant or with unambiguous: true.'
    : takers.length === 1 && takers[0].regex.source === row.regex.source && takers[0].host === row.host
      ? "Remove one of the two, or change its path. If the first overrides it on purpose, give that allow: ['unreachable']."
      : orderAdvice(row, takers[0]);
  return finding(
    'unreachable',
    row,
    `${titleOf(row)} is never reached: ${cause}. ${advice}`,
    other,
    prover.subjects.urlOf(text),
  );
}

/** `said` holds what was already reported, because aliases and languages repeat a mistake in many rows. */
function ambiguous(row: Row, siblings: readonly Row[], prover: Prover, said: Set<string>): Finding | undefined {
  for (const sibling of siblings) {
    const text = prover.exampleOf([row, sibling], (winner, each) => {
      const own = prover.readingOf(row, each);
      return own !== null && winner.route.endpoint === row.endpoint && !readAlike(own, winner);
    });
    if (text === undefined) continue;
    const [winner, own] = [prover.subjects.winnerOf(text), prover.readingOf(row, text)] as RowMatch[];
    const differing = Object.keys({ ...winner.kwargs, ...own.kwargs }).filter(
      (name) => !isEqual(winner.kwargs[name], own.kwargs[name]),
    );
    const key = `ambiguous ${entryId(row)} ${differing.toSorted().join()}`;
    if (said.has(key)) return undefined;
    said.add(key);
    const url = prover.subjects.urlOf(text);
    const message =
      `${titleOf(row)} would read ${url} as ${showValues(own)}, but ${winner.route.pattern} of the same entry reads it first, as ${showValues(winner)}. ` +
      'Tell the two apart: give optional variables unambiguous: true, or narrow the patterns so that they do not overlap.';
    return finding('ambiguous', row, message, winner.route, url);
  }
  return undefined;
}

/** Whether the entry spells no word of its own, and takes paths of any depth. */
function isCatchAll({ parts }: Row): boolean {
  const tree = sequence(parts[parts.length - 1].nodes);
  const takesSegments = (node: Node): boolean =>
    node.type === 'repeat' && node.max === Infinity && alphabetOf(node).has(codeOf('/'));
  return contains(tree, takesSegments) && requiredTexts(tree).every((text) => text === '/');
}

/** A catch-all is there for what the routes beside it leave over. */
function isFallbackFor(row: Row, other: Row): boolean {
  const below = row.pattern.slice(0, row.pattern.length - row.parts[row.parts.length - 1].pattern.length);
  return isCatchAll(row) && other.pattern.startsWith(below) && !isUnanchored(other);
}

/** Remembers what was reported, because aliases and languages repeat a mistake in many rows. */
export class PathFindings {
  readonly #prover: Prover;
  readonly #said = new Set<string>();
  readonly #overlapCounts = new Map<Endpoint, number>();

  constructor(prover: Prover) {
    this.#prover = prover;
  }

  /** `earlier` are the rows before it that might share a path with it. */
  *of(row: Row, earlier: readonly Row[]): Generator<Finding | undefined> {
    const siblings = earlier.filter(({ endpoint }) => endpoint === row.endpoint);
    const strangers = earlier.filter(({ endpoint }) => endpoint !== row.endpoint);
    const takers = this.#prover.takersOf(row);
    if (takers) yield unreachable(row, takers, this.#prover);
    yield ambiguous(row, siblings, this.#prover, this.#said);
    if (!takers && strangers.length > 0) yield* this.#overlaps(row, strangers);
  }

  *#overlaps(row: Row, strangers: readonly Row[]): Generator<Finding> {
    const prover = this.#prover;
    const { subjects } = prover;
    const alike =
      row.endpoint.rows.length > MOST_SIBLINGS
        ? row.endpoint.rows.filter(({ language }) => language === row.language)
        : row.endpoint.rows;
    const entry =
      alike.length <= MOST_SIBLINGS ? alike.filter((each) => subjects.nodesOf(each).every(hasAutomaton)) : [row];
    // A row for all hosts is the specific one wherever its path is.
    const isSpecific = (other: Row): boolean =>
      prover.contain(entry, other, { lineBreaks: false, on: other.host === undefined ? row : undefined });
    let lastSpecific: number | undefined;

    for (const other of strangers) {
      const count = this.#overlapCounts.get(row.endpoint) ?? 0;
      if (count === MOST_OVERLAPS) return;
      const key = `overlap ${entryId(row)} ${entryId(other)}`;
      if (this.#said.has(key) || isAllowed('overlap', row, other) || isFallbackFor(row, other)) continue;
      // A specific route before a general one is how an ordered table is meant to be used.
      if (!prover.meet(row, other) || isSpecific(other) || prover.contain([other], row, { lineBreaks: true })) continue;
      const text = prover.exampleOf(
        [row, other],
        (winner, each) => winner.route === other && prover.readingOf(row, each) !== null,
      );
      if (text === undefined) continue;
      this.#said.add(key);
      this.#overlapCounts.set(row.endpoint, count + 1);

      const url = subjects.urlOf(text);
      const loss = prover.contain([other], row, { lineBreaks: false })
        ? 'all its paths but those with a line break'
        : 'some paths';
      // Moving it up past a more specific route would hide that one.
      lastSpecific ??=
        strangers.slice(-MOST_SIBLINGS).findLast((each) => prover.meet(row, each) && isSpecific(each))?.index ?? -1;
      const mustStay =
        isCatchAll(row) || lastSpecific > other.index || strangers.length - strangers.indexOf(other) > MOST_SIBLINGS;
      const message =
        `${titleOf(row)}${isUnanchored(row) ? anchorAdvice(row) : ''} loses ${loss} to the earlier ${titleOf(other)}${anchorAdvice(other)}, ` +
        `which takes ${url}. ${mustStay ? 'Narrow one of the two.' : orderAdvice(row, other)} If this is meant, add allow: ['overlap'].`;
      yield finding('overlap', row, message, other, url);
    }
  }
}
