// Makes rows that belong to no router. The prover accepts only rows, and the lock sometimes needs to give it a modified
// regex, such as `^about/$` in place of `^about/`.
import { EMPTY_PART, plainCapture, type Part } from '../../define/part.js';
import { NO_SCOPE_OPTIONS } from '../../define/reading.js';
import { capturesIn } from '../../regex/analyze.js';
import { itemsOf, mapChildren, sequence, type Node } from '../../regex/tree.js';
import { Row, type Host } from '../../table/row.js';

export function bareRow(index: number, host: Host | undefined, parts: readonly Part[], language?: string): Row {
  const site = { depth: 0, namespace: { endpoints: [] }, scopeOptions: NO_SCOPE_OPTIONS, host, hostDepth: 0 };
  return new Row(
    index,
    { name: undefined, site, scopeOptions: NO_SCOPE_OPTIONS, rows: [] },
    parts,
    undefined,
    language,
  );
}

/** Returns a row with the regex `nodes` and the host of `row`. It matches every host if `row` is `undefined`. */
export function variantOf(row: Row | undefined, nodes: readonly Node[]): Row {
  const captures = capturesIn(sequence(nodes)).map(({ body }) => plainCapture(body, ''));
  return bareRow(row?.index ?? 0, row?.endpoint.site.host, [{ ...EMPTY_PART, nodes, captures }]);
}

/**
 * Returns a copy of the row in which the contents of some capture groups are replaced. `bodies` maps the id of each
 * such group to its new regex.
 */
export function withGroupBodies(row: Row, bodies: ReadonlyMap<symbol, Node>): Row {
  const replace = (node: Node): Node => {
    const body = node.type === 'group' ? bodies.get(node.id) : undefined;
    return body ? ({ ...node, body } as Node) : mapChildren(node, replace);
  };
  return variantOf(row, itemsOf(replace(sequence(row.nodes))));
}
