// Merges the findings of `check` that have the same cause. One mistake often affects many rows, and a report that
// repeats it for each row is hard to read.
import { groupBy } from '../maps.js';
import { endpointId, Row } from '../table/row.js';
import { lacksEnd } from './advice.js';
import type { Finding } from './finding.js';

/** Findings with the same cause are merged into one only if there are at least this many of them. */
export const SMALLEST_FOLDED = 4;
const MOST_NAMED = 3;

interface Cause {
  readonly key: string;
  /** Overrides `SMALLEST_FOLDED`, the number of findings that must share this cause before they are merged. */
  readonly smallest?: number;
  /**
   * When findings are merged, only the first is kept. This function writes a sentence that sums up the `rest`, to be
   * appended to the kept finding's message.
   */
  readonly summary: (rest: readonly Finding[]) => string;
}

export function some(items: readonly (string | undefined)[]): string {
  return items.slice(0, MOST_NAMED).join(', ') + (items.length > MOST_NAMED ? ', …' : '');
}

/**
 * Removes the trailing segments that two patterns have in common, and returns the two prefixes that remain. For
 * example, `/v1/users/` and `/v2/users/` give `/v1/` and `/v2/`.
 */
export function prefixesOf(pattern: string, other: string, keyOf = (segment: string): string => segment): string[] {
  const [own, others] = [pattern, other].map((each) => each.split('/'));
  while (own.length > 1 && others.length > 1 && keyOf(own[own.length - 1]) === keyOf(others[others.length - 1])) {
    own.pop();
    others.pop();
  }
  return [own, others].map((segments) => `${segments.join('/')}/`);
}

function causesOf({ kind, route, other }: Finding): Cause[] {
  if (!other) return [];
  if (kind === 'duplicate-name' && route.name !== undefined && route.name === other.name) {
    const [hidden, hider] = prefixesOf(route.pattern, other.pattern);
    return [
      {
        key: `names ${hidden} ${hider}`,
        summary: (rest) =>
          `${rest.length} more names under ${hidden} are hidden by their twins under ${hider} (${some(rest.map((each) => each.route.name))}); if one list is included twice, give each include a namespace.`,
      },
    ];
  }
  if (kind !== 'overlap') return [];
  const withoutEnd: Cause = {
    // `check` normally merges similar warnings into one message only if there are four or more. Warnings that are
    // caused by a missing `$` clearly have the same fix, so two are enough.
    smallest: 2,
    key: `without an end before ${endpointId(route as Row)}`,
    summary: (rest) =>
      `${rest.length + 1} earlier regexes lack their $ in this way, such as ${some(rest.map((each) => each.other?.pattern))}`,
  };
  return [
    ...(lacksEnd(other as Row) ? [withoutEnd] : []),
    {
      smallest: lacksEnd(other as Row) ? 2 : SMALLEST_FOLDED,
      key: `taken by ${endpointId(other as Row)}`,
      summary: (rest) =>
        `That route takes paths from ${rest.length} more ${rest.length > 1 ? 'rows' : 'row'} too: ${some(rest.map((each) => each.route.pattern))}`,
    },
    {
      key: `taken from ${endpointId(route as Row)}`,
      summary: (rest) =>
        `It loses paths to at least ${rest.length} more earlier rows too: ${some(rest.map((each) => each.other?.pattern))}`,
    },
  ];
}

/**
 * Merges warnings that have the same cause, such as one early row that takes paths from many later rows. The first
 * warning of a large enough group is kept, and its message sums up the others. A warning that fits several groups joins
 * the largest. Errors are never merged.
 */
export function fold(findings: readonly Finding[]): Finding[] {
  const groups = new Map<string, Cause & { members: Finding[] }>();
  for (const finding of findings) {
    for (const cause of causesOf(finding)) {
      const group = groups.get(cause.key) ?? { ...cause, members: [] };
      groups.set(cause.key, group);
      group.members.push(finding);
    }
  }
  const replacements = new Map<Finding, Finding[]>();
  for (const { members, summary, smallest = SMALLEST_FOLDED } of [...groups.values()].toSorted(
    (a, b) => b.members.length - a.members.length,
  )) {
    const [first, ...rest] = members.filter((member) => !replacements.has(member));
    if (rest.length + 1 < smallest) continue;
    replacements.set(first, [{ ...first, message: `${first.message} ${summary(rest)}` }]);
    for (const member of rest) replacements.set(member, []);
  }
  return findings.flatMap((finding) => replacements.get(finding) ?? finding);
}

/**
 * If an expansion of an endpoint is unreachable in several languages, this keeps one finding, and adds "The same holds
 * in N more languages" to its message.
 *
 * @param counts How many languages each examined row stands for. It is 2 if German and Italian have the same rows, for
 *   example, because `check` then examines only German.
 */
export function foldLanguages(findings: readonly Finding[], counts: ReadonlyMap<Row, number>): Finding[] {
  const keyOf = (finding: Finding): unknown => {
    const row = finding.route as Row;
    if (finding.kind !== 'unreachable' || row.language === undefined) return finding;
    const expansion = row.endpoint.rows.filter(({ language }) => language === row.language).indexOf(row);
    return `${endpointId(row)} ${expansion} ${finding.other && endpointId(finding.other as Row)}`;
  };
  return Array.from(groupBy(findings, keyOf).values(), (alike) => {
    const [first] = alike;
    const more = alike.reduce((sum, { route }) => sum + (counts.get(route as Row) ?? 1), -1);
    if (first.kind !== 'unreachable' || more === 0) return first;
    return {
      ...first,
      message: `${first.message} The same holds in ${more} more ${more > 1 ? 'languages' : 'language'}.`,
    };
  });
}
