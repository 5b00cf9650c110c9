import { needsNativeEngine } from '../regex/analyze.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { Row, type Endpoint } from '../table/row.js';
import { finding, titleOf, type Finding } from './finding.js';
import { fold } from './fold.js';
import { hiddenName, hiddenNamespaces } from './names.js';
import { Neighbours } from './neighbours.js';
import { ambiguous, overlaps, unreachable } from './paths.js';
import { Prover } from './prover.js';
import { OverBudget } from './witness.js';

const SEVERITY_ORDER = ['error', 'warning', 'info'];

/** The table's mistakes, errors first and then in the table's order. A sound table gives `[]`. */
export function check(router: SomeRouter): Finding[] {
  const { root, resolver, reverser } = internalsOf(router);
  const prover = new Prover(resolver);
  const neighbours = new Neighbours();
  const findings: Finding[] = [];
  const said = new Set<string>();
  const unchecked = new Set<Row>();

  const giveUp = (row: Row, cause: string): void => {
    if (!unchecked.has(row)) findings.push(finding('unchecked', row, `${titleOf(row)} ${cause}`));
    unchecked.add(row);
  };
  const examine = (row: Row, neighbourCount: number, find: () => Iterable<Finding | undefined>): void => {
    prover.renew(neighbourCount);
    try {
      for (const each of find()) if (each) findings.push(each);
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      giveUp(
        row,
        'was not checked in full: the analysis reached its budget. Simplify its pattern, or those of the rows that resemble it.',
      );
    }
  };

  for (const row of resolver.rows) {
    if (row.nodes.some(needsNativeEngine)) {
      giveUp(
        row,
        'has a lookaround or backreference, so it is not checked, and matching it may take more than linear time. Write it without one if you can.',
      );
      continue;
    }
    const earlier = neighbours.add(row);
    examine(row, earlier.length, () => pathFindings(row, earlier, prover, said));
  }

  const ambiguousEndpoints = new Set(
    findings.filter(({ kind }) => kind === 'ambiguous').map(({ route }) => (route as Row).endpoint),
  );
  for (const row of resolver.rows) {
    if (row !== row.endpoint.rows[0]) continue;
    examine(row, 0, () => [
      hiddenName(row.endpoint, reverser, prover, (other: Endpoint) => ambiguousEndpoints.has(other)),
    ]);
  }
  for (const each of hiddenNamespaces(root)) findings.push(each);

  const rank = ({ severity }: Finding): number => SEVERITY_ORDER.indexOf(severity);
  return fold(findings).toSorted((a, b) => rank(a) - rank(b) || (a.route as Row).index - (b.route as Row).index);
}

function* pathFindings(
  row: Row,
  earlier: readonly Row[],
  prover: Prover,
  said: Set<string>,
): Generator<Finding | undefined> {
  const takers = prover.takersOf(row);
  if (takers) yield unreachable(row, takers, prover);
  yield ambiguous(
    row,
    earlier.filter(({ endpoint }) => endpoint === row.endpoint),
    prover,
    said,
  );
  if (!takers) {
    yield* overlaps(
      row,
      earlier.filter(({ endpoint }) => endpoint !== row.endpoint),
      prover,
      said,
    );
  }
}
