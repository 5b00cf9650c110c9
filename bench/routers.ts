// Our router, and a scan of its regexes, as subjects of the benchmark.
import { OURS, SCAN } from '#dist/bench/measure.js';
import { scanOf } from '#dist/bench/scan.js';
import { createRouter, type Match, type Router } from 'urls-sugar';
import { entriesOf } from './entries.js';
import { linkWriters } from './links.js';
import { handlersOf } from './requests.js';
import type { LinkWriter, Subject, Table } from './shapes.js';

export function routerOf({ routes }: Table): Router {
  return createRouter(entriesOf(routes));
}

const read = ({ name, kwargs }: Match): [string | undefined, object] => [name, kwargs];

export const SUBJECTS: Readonly<Record<string, Subject>> = {
  [OURS](table, answers) {
    if (table.kind === 'requests') return { handlers: handlersOf(table.routes, answers) };
    if (table.kind === 'links') return { writers: linkWriters(table.routes) };
    const { resolve, reverse } = routerOf(table);
    return { resolvers: { all: resolve }, read, writers: { reverse: { write: reverse as LinkWriter['write'] } } };
  },
  [SCAN]: (table) => ({ resolvers: { all: scanOf(routerOf(table)) }, read }),
};
