// Findings about paths that more than one row matches.
import { showValues } from '../errors/messages.js';
import { needsNativeEngine } from '../regex/analyze.js';
import type { RowMatch } from '../resolve/resolver.js';
import { isEqual } from '../reverse/values.js';
import { IGNORED_END, IGNORED_START, isGuarded, Row } from '../table/row.js';
import { finding, titleOf, type Finding } from './finding.js';
import { Prover } from './prover.js';

/** An entry with more rows than this is not weighed as a whole. */
const MOST_SIBLINGS = 64;
/** The search for one row's overlaps stops here. */
const MOST_OVERLAPS = 10;

function readAlike(a: RowMatch, b: RowMatch): boolean {
  return isEqual(a.kwargs, b.kwargs) && isEqual(a.args, b.args);
}

/** Often the cause is a regex that matches more than its author meant. */
function anchorAdvice(row: Row): string {
  const { nodes } = row;
  if (nodes.includes(IGNORED_START)) return ' (its regex has no ^, so it matches anywhere in the path)';
  return nodes.includes(IGNORED_END) ? ' (its regex has no $, so it matches whatever follows)' : '';
}

function orderAdvice(row: Row, other: Row): string {
  return other.endpoint.rows[0].index < row.endpoint.rows[0].index
    ? 'Move it up, or narrow what comes first.'
    : 'The other entry is written later, but belongs to an earlier language or expansion of their include: narrow it, or move it out to after that include.';
}

export function unreachable(row: Row, takers: readonly Row[], prover: Prover): Finding | undefined {
  if (takers.length === 0) {
    const advice = isGuarded(row)
      ? "It starts with another language's prefix; change its path."
      : "Look for a $ in its include's regex, or in the middle of its own.";
    return finding('unreachable', row, `${titleOf(row)} matches no path at all. ${advice}`);
  }
  // Under `prefix: 'never'`, a route that is the same in two languages has a twin row, and that is nobody's mistake.
  if (takers.every(({ endpoint, language }) => endpoint === row.endpoint && language !== row.language)) {
    return undefined;
  }
  const text =
    prover.exampleOf([row, takers[0]], (_, each) => prover.readingOf(row, each) !== null) ??
    prover.exampleOf([row], () => true);
  if (text === undefined) return undefined;
  const other = (prover.winnerOf(text) as RowMatch).route;
  const cause =
    takers.length === 1
      ? `${titleOf(takers[0])} comes first and takes all its paths${anchorAdvice(takers[0])}`
      : `${takers.map(titleOf).join(', ')} come first and between them take all its paths`;
  const advice = takers.every(({ endpoint }) => endpoint === row.endpoint)
    ? 'Tell the expansions of this entry apart, with a constant or with unambiguous: true.'
    : takers.length === 1 && takers[0].regex.source === row.regex.source
      ? 'Remove one of the two, or change its path.'
      : orderAdvice(row, takers[0]);
  return finding(
    'unreachable',
    row,
    `${titleOf(row)} is never reached: ${cause}. ${advice}`,
    other,
    prover.urlOf(text),
  );
}

/** `said` holds what was already reported, because aliases and languages repeat a mistake in many rows. */
export function ambiguous(row: Row, siblings: readonly Row[], prover: Prover, said: Set<string>): Finding | undefined {
  for (const sibling of siblings) {
    const text = prover.exampleOf([row, sibling], (winner, each) => {
      const own = prover.readingOf(row, each);
      return own !== null && winner.route.endpoint === row.endpoint && !readAlike(own, winner);
    });
    if (text === undefined) continue;
    const [winner, own] = [prover.winnerOf(text), prover.readingOf(row, text)] as RowMatch[];
    const differing = Object.keys({ ...winner.kwargs, ...own.kwargs }).filter(
      (name) => !isEqual(winner.kwargs[name], own.kwargs[name]),
    );
    const key = `ambiguous ${row.endpoint.rows[0].index} ${differing.toSorted().join()}`;
    if (said.has(key)) return undefined;
    said.add(key);
    const url = prover.urlOf(text);
    const message =
      `${titleOf(row)} would read ${url} as ${showValues(own)}, but ${winner.route.pattern} of the same entry reads it first, as ${showValues(winner)}. ` +
      'Tell the two apart: give optional variables unambiguous: true, or narrow the patterns so that they do not overlap.';
    return finding('ambiguous', row, message, winner.route, url);
  }
  return undefined;
}

export function* overlaps(row: Row, strangers: readonly Row[], prover: Prover, said: Set<string>): Generator<Finding> {
  if (strangers.length === 0) return;
  const entry =
    row.endpoint.rows.length <= MOST_SIBLINGS
      ? row.endpoint.rows.filter(({ nodes }) => !nodes.some(needsNativeEngine))
      : [row];
  let count = 0;
  for (const other of strangers) {
    const key = `overlap ${row.endpoint.rows[0].index} ${other.endpoint.rows[0].index}`;
    if (said.has(key) || !prover.meet(row, other)) continue;
    // A specific route before a general one is how an ordered table is meant to be used.
    if (prover.contain(entry, other, { lineBreaks: false }) || prover.contain([other], row, { lineBreaks: true })) {
      continue;
    }
    const text = prover.exampleOf(
      [row, other],
      (winner, each) => winner.route === other && prover.readingOf(row, each) !== null,
    );
    if (text === undefined) continue;
    said.add(key);
    const url = prover.urlOf(text);
    const loss = prover.contain([other], row, { lineBreaks: false })
      ? 'all its paths but those with a line break'
      : 'some paths';
    const message =
      `${titleOf(row)}${row.nodes.includes(IGNORED_START) ? anchorAdvice(row) : ''} loses ${loss} to the earlier ${titleOf(other)}${anchorAdvice(other)}, ` +
      `which takes ${url}. ${orderAdvice(row, other)}`;
    yield finding('overlap', row, message, other, url);
    if (++count === MOST_OVERLAPS) return;
  }
}
