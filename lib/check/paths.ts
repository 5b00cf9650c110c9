// Finds the mistakes that come from two rows matching the same path, such as a row that can never be reached.
import { showValues } from '../input/messages.js';
import { alphabetOf, contains, requiredTexts } from '../regex/analyze.js';
import { hasAutomaton } from '../regex/automaton.js';
import { codeOf } from '../regex/charset.js';
import { sequence, type Node } from '../regex/tree.js';
import type { RowMatch } from '../resolve/resolver.js';
import { isEqual } from '../reverse/values.js';
import { endpointId, Row, type Endpoint } from '../table/row.js';
import { anchorAdvice, emptinessAdvice, isUnanchored, lacksEnd, Moves, duplicateAdvice } from './advice.js';
import { finding, isAllowed, titleOf, type Finding } from './finding.js';
import { Prover } from './prover.js';

/**
 * Putting `u/new/` before `u/<name>/` is normal, so `check` tests whether an earlier row is just a special case of a
 * later endpoint. To keep that test fast, it looks at no more than this many of that endpoint's rows.
 */
const MOST_SIBLINGS = 64;
/** For each endpoint, `check` normally reports at most this many earlier endpoints that overlap with it. */
const MOST_OVERLAPS = 10;
/**
 * A higher limit than `MOST_OVERLAPS`, for earlier rows whose regex lacks its `$`, like `^about/`. The report sums
 * those up in one message that says how many there are, so they need to be counted.
 */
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
  // A row is not reported if it is hidden only by its own endpoint's rows in other languages. That is normal with the
  // option `prefix: 'never'`, where URLs have no language prefix and two translations may be identical.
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
 * Reports a path that two rows of one endpoint read differently. For example, if a route has two optional variables,
 * `a` and `b`, then `/x/` could mean `{ a: 'x' }` or `{ b: 'x' }`.
 *
 * @param said The mistakes that were already reported, so that they are not repeated for each translation.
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
    const key = `ambiguous ${endpointId(row)} ${differing.toSorted().join()}`;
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
 * Returns true if the row's last part is a catch-all such as `<path:rest>`. A catch-all matches any number of segments,
 * and has no literal text other than slashes.
 */
function isCatchAll({ parts }: Row): boolean {
  const tree = sequence(parts[parts.length - 1].nodes);
  const takesSegments = (node: Node): boolean =>
    node.type === 'repeat' && node.max === Infinity && alphabetOf(node).has(codeOf('/'));
  return contains(tree, takesSegments) && requiredTexts(tree).every((text) => text === '/');
}

/**
 * Returns true if `row` is a catch-all and `other` is under the same include prefix, such as `docs/<path:rest>` and
 * `docs/about/`. Their overlap is intended, because a catch-all should get only the paths that other rows leave.
 */
function isFallbackFor(row: Row, other: Row): boolean {
  const below = row.pattern.slice(0, row.pattern.length - row.parts[row.parts.length - 1].pattern.length);
  return isCatchAll(row) && other.pattern.startsWith(below) && !isUnanchored(other);
}

/**
 * Finds unreachable, ambiguous and overlapping rows. It remembers what it has reported, so that a mistake in one
 * endpoint is not reported again for every language or alias.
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

  /** Yields the mistakes found in one row. `earlier` lists the rows above it that might match some of the same URLs. */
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
    // Returns true if the earlier row, `other`, is a special case of the endpoint being checked, as `u/new/` is of
    // `u/<name>/`. If only that endpoint is limited to one host, only URLs on that host are compared.
    const isSpecific = (other: Row): boolean =>
      prover.contain(entry, other, { lineBreaks: false, on: other.host === undefined ? row : undefined });

    for (const other of strangers) {
      const count = this.#overlapCounts.get(row.endpoint) ?? 0;
      if (count >= (lacksEnd(other) ? MOST_WITHOUT_END : MOST_OVERLAPS)) continue;
      const key = `overlap ${endpointId(row)} ${endpointId(other)}`;
      if (this.#said.has(key) || isAllowed('overlap', row, other) || isFallbackFor(row, other)) continue;
      // An overlap is not reported if either row matches all the paths of the other. For example, `u/new/` before
      // `u/<name>/` is the normal way to order a table.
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
      // If the overlap comes from a regex that lacks its `$`, the advice is to add the `$`, because reordering the
      // routes would not fix the cause.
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
