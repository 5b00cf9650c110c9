// Finds the rows of a table that take longest to resolve, and names the likely reasons.
import { isIgnored } from '../define/part.js';
import { contains, needsNativeEngine } from '../regex/analyze.js';
import { groupBy } from '../maps.js';
import type { Node } from '../regex/tree.js';
import { cutRow, isSpan } from '../resolve/spans.js';
import { internalsOf } from '../router.js';
import { capturesOf, Row } from '../table/row.js';
import type { Match, Router } from '../types/router.js';
import { resolveRounds } from './timing.js';

const MOST_ROUTES_TIMED = 2000;
const SLOWEST_SHOWN = 5;

export interface SlowRoute {
  /** The row's pattern, or `null` for the paths that match no row. */
  readonly pattern: string | null;
  readonly name: string | null;
  readonly ns: number;
  readonly why: readonly string[];
}

export function slowestRoutes(router: Router, cases: readonly { path: string; match: Match | null }[]): SlowRoute[] {
  const { rows } = internalsOf(router).resolver;
  const byRow = [...groupBy(cases, ({ match }) => (match?.route as Row | undefined) ?? null)]
    .map(([row, own]) => ({ row, own, causes: row ? causesIn(row) : [] }))
    .toSorted((a, b) => Number(!b.row || b.causes.length > 0) - Number(!a.row || a.causes.length > 0))
    .slice(0, MOST_ROUTES_TIMED)
    .map(({ row, own, causes }) => ({
      row,
      causes,
      round: resolveRounds(
        own.slice(0, 50).map(({ path }) => path),
        router.resolve,
      ),
      ns: Infinity,
    }));
  // Each row is timed three times and its shortest time is kept, because noise such as a garbage collection can only
  // make a time longer.
  for (let pass = 0; pass < 3; pass++) for (const each of byRow) each.ns = Math.min(each.ns, each.round(0.15));
  const tried = rows.filter(({ nodes }) => isUnanchored(nodes));
  return byRow
    .toSorted((a, b) => b.ns - a.ns)
    .slice(0, SLOWEST_SHOWN)
    .map(({ row, causes, ns }) => {
      const earlier = tried.filter(({ index }) => index < (row?.index ?? Infinity)).length;
      const why = [...causes, ...(earlier > 0 ? [`behind ${earlier} unanchored ${earlier > 1 ? 'rows' : 'row'}`] : [])];
      return { pattern: row && (row.host ?? '') + row.pattern, name: row?.name ?? null, ns, why };
    });
}

function isUnanchored(nodes: readonly Node[]): boolean {
  return nodes.some((node) => contains(node, (inner) => isIgnored(inner, 'start')));
}

/**
 * Lists the reasons why this row is slower to match than an ordinary one, which needs only a prefix tree lookup.
 */
function causesIn(row: Row): string[] {
  const { nodes } = row;
  const isNative = nodes.some(needsNativeEngine);
  const needsMatcher = !isNative && !isUnanchored(nodes) && cutRow(nodes).some((cut) => isSpan(cut) && !cut.isSimple);
  return [
    isUnanchored(nodes) ? 'unanchored: it has no ^' : [],
    isNative ? 'native engine: a backreference, or a lookaround that is unbounded or captures' : [],
    needsMatcher ? 'matcher: a pattern that is more than one repeated class' : [],
    capturesOf(row).some(({ converter, isNumber }) => converter?.parse && !isNumber) ? "a converter's parse" : [],
  ].flat();
}
