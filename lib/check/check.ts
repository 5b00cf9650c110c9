import { contains, dependsOnContext, needsNativeEngine } from '../regex/analyze.js';
import { hasAutomaton } from '../regex/automaton.js';
import type { Node } from '../regex/tree.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { Row, type Endpoint } from '../table/row.js';
import { isSurrogate } from '../url/unicode.js';
import { finding, isAllowed, rankOf, titleOf, type Finding } from './finding.js';
import { fold, foldLanguages } from './fold.js';
import { distinctRows } from './languages.js';
import { hiddenName, hiddenNamespaces } from './names.js';
import { Neighbours } from './neighbours.js';
import { PathFindings } from './paths.js';
import { Prover } from './prover.js';
import { deadRedirect } from './redirects.js';
import { suspicious } from './slips.js';
import { Subjects } from './subjects.js';

/**
 * Finds the mistakes in a table, such as a route that an earlier one hides.
 *
 * @param router A router from `createRouter`.
 * @returns The findings: errors first, and otherwise in the table's order. A sound table gives `[]`.
 * @throws {TypeError} If `router` is not a router.
 * @example
 * const router = createRouter([path('u/<slug:name>/', 'user'), path('u/new/', 'signUp')]);
 * const [finding] = check(router);
 * finding.kind; // => 'unreachable'
 * finding.example; // => '/u/new/'
 */
export function check(router: SomeRouter): Finding[] {
  const table = internalsOf(router);
  const { root, resolver, reverser } = table;
  const languageCounts = distinctRows(resolver.rows);
  const rows = [...languageCounts.keys()];
  const subjects = new Subjects(resolver);
  const prover = new Prover(subjects, rows);
  const paths = new PathFindings(prover, rows);
  const neighbours = new Neighbours();
  const findings = suspicious(rows);
  const unchecked = new Set<Endpoint>();

  const giveUp = (row: Row, cause: string): void => {
    if (!unchecked.has(row.endpoint)) findings.push(finding('unchecked', row, `${titleOf(row)} ${cause}`));
    unchecked.add(row.endpoint);
  };
  const examine = (row: Row, neighbourCount: number, find: () => Iterable<Finding | undefined>): void => {
    const isDone = prover.attempt(neighbourCount, () => {
      for (const each of find()) if (each) findings.push(each);
      return true;
    });
    if (!isDone) {
      giveUp(
        row,
        'was not checked in full: the analysis reached its budget. Simplify its pattern, or those of the rows that resemble it.',
      );
    }
  };

  for (const row of rows) {
    const nodes = subjects.nodesOf(row);
    if (nodes.some(needsNativeEngine)) {
      giveUp(
        row,
        'has a backreference, or a lookaround that is unbounded or captures, so it is not checked, and matching it may take more than linear time. Write it without one if you can.',
      );
    } else if (!nodes.every(hasAutomaton)) {
      giveUp(row, 'has a lookaround with another assertion inside, so it is not checked.');
    } else {
      const earlier = neighbours.find(nodes);
      neighbours.add(row, nodes);
      if (earlier.length > 0 || nodes.some(mayMatchNothing)) examine(row, earlier.length, () => paths.of(row, earlier));
    }
  }

  const ambiguousEndpoints = new Set(
    findings.filter(({ kind }) => kind === 'ambiguous').map(({ route }) => (route as Row).endpoint),
  );
  for (const row of rows) {
    if (row !== row.endpoint.rows[0]) continue;
    examine(row, 0, () => [
      hiddenName(row.endpoint, reverser, prover, (other) => ambiguousEndpoints.has(other)),
      deadRedirect(row, table, prover),
    ]);
  }
  for (const each of hiddenNamespaces(root)) findings.push(each);

  const kept = findings.filter(({ kind, route, other }) => !isAllowed(kind, route, other));
  return fold(foldLanguages(kept, languageCounts)).toSorted(
    (a, b) => rankOf(a) - rankOf(b) || (a.route as Row).index - (b.route as Row).index,
  );
}

function mayMatchNothing(tree: Node): boolean {
  const isEmpty = (node: Node): boolean =>
    node.type === 'chars' && node.set.ranges.every(([first, last]) => isSurrogate(first) && isSurrogate(last));
  return dependsOnContext(tree) || contains(tree, isEmpty);
}
