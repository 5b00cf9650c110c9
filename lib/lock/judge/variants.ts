// Makes rows that belong to no router, such as a locked row with its `$` added. They exist only so that the prover can
// be asked about them.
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

/** Returns a row on the same host with other nodes, and no converters. Without a row to start from, it is on every host. */
export function variantOf(row: Row | undefined, nodes: readonly Node[]): Row {
  const captures = capturesIn(sequence(nodes)).map(({ body }) => plainCapture(body, ''));
  return bareRow(row?.index ?? 0, row?.endpoint.site.host, [{ ...EMPTY_PART, nodes, captures }]);
}

/** Returns the row with other patterns inside some groups of its path, which are given by their ids. */
export function withGroupBodies(row: Row, bodies: ReadonlyMap<symbol, Node>): Row {
  const replace = (node: Node): Node => {
    const body = node.type === 'group' ? bodies.get(node.id) : undefined;
    return body ? ({ ...node, body } as Node) : mapChildren(node, replace);
  };
  return variantOf(row, itemsOf(replace(sequence(row.nodes))));
}
