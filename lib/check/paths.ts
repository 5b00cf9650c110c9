// Finds the mistakes that come from two rows matching the same path: unreachable rows, ambiguous entries and overlaps.
import { showValues } from '../input/messages.js';
import { alphabetOf, contains, requiredTexts } from '../regex/analyze.js';
import { hasAutomaton } from '../regex/automaton.js';
import { codeOf } from '../regex/charset.js';
import { sequence, type Node } from '../regex/tree.js';
import type { RowMatch } from '../resolve/resolver.js';
import { isEqual } from '../reverse/values.js';
import { entryId, Row, type Endpoint } from '../table/row.js';
import { anchorAdvice, emptinessAdvice, isUnanchored, lacksEnd, Moves, duplicateAdvice } from './advice.js';
import { finding, isAllowed, titleOf, type Finding } from './finding.js';
import { Prover } from './prover.js';

/** If an entry has more rows than this, each row is judged alone, because judging them together would take too long. */
const MOST_SIBLINGS = 64;
/**
 * The search for one entry's overlaps stops after this many. Overlaps with a regex that lacks its `$` have the higher
 * limit below.
 */
const MOST_OVERLAPS = 10;
const MOST_WITHOUT_END = 200;

function readAlike(a: RowMatch, b: RowMatch): boolean {
  return isEqual(a.kwargs, b.kwargs) && isEqual(a.args, b.args);
}

function unreachable(
  row: Row,
  takers: readonly Row[],
  prover: Prover,
  move: (other: Row) => string | undefined,
): Finding | undefined {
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
      ? duplicateAdvice(row, takers[0])
      : (move(takers.reduce((first, each) => (each.index < first.index ? each : first))) ??
        'Remove it, or narrow what comes first. Moving it up could hide another route.');
  return finding(
    'unreachable',
    row,
    `${titleOf(row)} is never reached: ${cause}. ${advice}`,
    other,
    prover.subjects.urlOf(text),
  );
}

/**
 * Reports a path that two rows of one entry read as different values. `said` holds what has been reported already,
 * because aliases and languages repeat a mistake in many rows.
 */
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

/**
 * Returns true if the row's own entry has no literal text but slashes, and takes paths of any depth, like
 * `<path:rest>`.
 */
function isCatchAll({ parts }: Row): boolean {
  const tree = sequence(parts[parts.length - 1].nodes);
  const takesSegments = (node: Node): boolean =>
    node.type === 'repeat' && node.max === Infinity && alphabetOf(node).has(codeOf('/'));
  return contains(tree, takesSegments) && requiredTexts(tree).every((text) => text === '/');
}

/**
 * Returns true if `row` is a catch-all and `other` is one of the routes beside it. A catch-all is meant to get only
 * what those leave over.
 */
function isFallbackFor(row: Row, other: Row): boolean {
  const below = row.pattern.slice(0, row.pattern.length - row.parts[row.parts.length - 1].pattern.length);
  return isCatchAll(row) && other.pattern.startsWith(below) && !isUnanchored(other);
}

/**
 * Examines rows one by one. It remembers what it has reported, because aliases and languages repeat a mistake in many
 * rows.
 */
export class PathFindings {
  readonly #prover: Prover;
  readonly #moves: Moves;
  readonly #said = new Set<string>();
  readonly #overlapCounts = new Map<Endpoint, number>();

  constructor(prover: Prover, rows: readonly Row[]) {
    this.#moves = new Moves(prover, rows);
    this.#prover = prover;
  }

  /** Yields the findings for one row. `earlier` are the rows before it that might share a path with it. */
  *of(row: Row, earlier: readonly Row[]): Generator<Finding | undefined> {
    const siblings = earlier.filter(({ endpoint }) => endpoint === row.endpoint);
    const strangers = earlier.filter(({ endpoint }) => endpoint !== row.endpoint);
    const takers = this.#prover.takersOf(row);
    if (takers) yield unreachable(row, takers, this.#prover, (other) => this.#moves.adviceFor(row, other, strangers));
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
    // Tests whether all the paths of `other` are also paths of this entry. If `other` serves every host, only this
    // row's hosts count.
    const isSpecific = (other: Row): boolean =>
      prover.contain(entry, other, { lineBreaks: false, on: other.host === undefined ? row : undefined });

    for (const other of strangers) {
      const count = this.#overlapCounts.get(row.endpoint) ?? 0;
      if (count >= (lacksEnd(other) ? MOST_WITHOUT_END : MOST_OVERLAPS)) continue;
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
      // If a regex takes more than its author meant, moving a row would not help, so the advice is to add the `$`.
      const advice =
        (lacksEnd(other) &&
          !isUnanchored(row) &&
          'The earlier regex lacks its $: end it with one, or with /?$ to take both spellings.') ||
        (lacksEnd(row) &&
          !isCatchAll(row) &&
          !isUnanchored(other) &&
          'Its regex lacks its $: end it with one, and check again.') ||
        (!isCatchAll(row) && this.#moves.adviceFor(row, other, strangers)) ||
        'Narrow one of the two.';
      const message =
        `${titleOf(row)}${isUnanchored(row) ? anchorAdvice(row) : ''} loses ${loss} to the earlier ${titleOf(other)}${anchorAdvice(other)}, ` +
        `which takes ${url}. ${advice} If this is meant, add allow: ['overlap'].`;
      yield finding('overlap', row, message, other, url);
    }
  }
}
