import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { createRouter, path } from 'urls-sugar';
import { linksModule } from 'urls-sugar/links';
import { OURS, SCAN, type Comparison, type Progress } from '#dist/bench/measure.js';
import { machine } from '#dist/bench/timing.js';
import { chart } from './chart.js';
import { measureCheck, measureLock } from './check-time.js';
import { measureColdStarts } from './cold-start.js';
import { compare, type Pace } from './compare.js';
import { entriesOf } from './entries.js';
import { measureHttp } from './http.js';
import { measureKeySets } from './key-sets.js';
import { measureLetterCase } from './letter-case.js';
import { loadPeers } from './peers.js';
import { report, type Results } from './report.js';
import type { TableSpec } from './shapes.js';
import { measureStalls } from './stalls.js';
import { loadTable } from './tables.js';
import { measureTemplates } from './templates.js';
import { measureSpreadMisses, measureWildcardMisses } from './wildcard-miss.js';

const USAGE = `Usage: npm run bench -- [--json] [--chart FILE]
       npm run bench -- [--json] --table MODULE [--paths FILE]
       npm run bench -- [--json] --http
       npm run bench:peers -- [--json] [--chart FILE]`;

const SIZES = [100, 1000, 10_000, 100_000];
/** A scan of a larger table does not fit the few minutes that a run should take. */
const LARGEST_SCANNED = 10_000;

const OPTIONS = {
  json: { type: 'boolean' },
  http: { type: 'boolean' },
  peers: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  table: { type: 'string' },
  paths: { type: 'string' },
  chart: { type: 'string' },
} as const;

const PATTERN_TABLES: readonly TableSpec[] = [
  { kind: 'words', size: 300 },
  { kind: 'unanchored', size: 60 },
  { kind: 'greedy', size: 30 },
  { kind: 'hosts', size: 10_000 },
  { kind: 'tenants', size: 10_000 },
  { kind: 'wide', size: 2000 },
  { kind: 'wide', size: 20_000 },
];

const progressOf =
  (title: string): Progress =>
  (step) =>
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${title}: ${step}` : `${title}: ${step}\n`);

// npm runs a script in the package's folder, but the user's file names start where npm was called.
const userFile = (file: string): string => resolve(process.env.INIT_CWD ?? '.', file);

const sized = (kind: TableSpec['kind']): TableSpec[] => SIZES.map((size) => ({ kind, size }));

async function compareAll(
  specs: readonly TableSpec[],
  namesFor: (spec: TableSpec) => string[],
  pace: Pace,
): Promise<Comparison[]> {
  const tables: Comparison[] = [];
  for (const spec of specs) {
    tables.push(
      await compare(spec, namesFor(spec), pace, progressOf(`${spec.kind} table${spec.size ? ` of ${spec.size}` : ''}`)),
    );
  }
  return tables;
}

async function measurePeers(): Promise<Results> {
  const { ROUTERS, WRITERS, SERVERS, bundle } = await loadPeers();
  const specs: TableSpec[] = [
    { kind: 'requests', size: 0 },
    { kind: 'sample', size: 100 },
    { kind: 'github', size: 0 },
    { kind: 'prefixed', size: 10_000 },
    { kind: 'wildcard', size: 1 },
    { kind: 'wildcard', size: 10 },
    ...sized('rest'),
    { kind: 'links', size: 100 },
  ];
  const peersByKind: Partial<Record<TableSpec['kind'], readonly string[]>> = {
    requests: SERVERS,
    links: WRITERS,
    wildcard: ['Hono Trie', 'path-to-regexp'],
  };
  const peersFor = (kind: TableSpec['kind']): readonly string[] => peersByKind[kind] ?? ROUTERS;
  const bytesOf = (source: string): number => gzipSync(bundle(source)).length;
  const github = entriesOf((await loadTable({ kind: 'github', size: 0 })).routes);
  return {
    tables: await compareAll(specs, ({ kind }) => [OURS, ...peersFor(kind)], { rounds: 41, roundMs: 5, patience: 60 }),
    coldStarts: await measureColdStarts(progressOf('cold start')),
    bundles: [
      {
        title: 'the links of one route',
        bytes: bytesOf(linksModule(createRouter([path('item/<int:pk>/', 'item', { name: 'item' })]))),
      },
      { title: "the links of GitHub's 669", bytes: bytesOf(linksModule(createRouter(github))) },
      { title: 'all of urls-sugar', bytes: bytesOf("export * from 'urls-sugar';") },
    ],
  };
}

async function measureAlone(): Promise<Results> {
  const specs = [...sized('rest'), ...sized('sugar'), ...PATTERN_TABLES];
  return {
    tables: await compareAll(specs, ({ size }) => (size <= LARGEST_SCANNED ? [OURS, SCAN] : [OURS]), {
      rounds: 21,
      roundMs: 5,
      patience: 30,
    }),
    stalls: measureStalls(progressOf('hostile paths')),
    wildcardMisses: await measureWildcardMisses(progressOf('a miss below a wildcard')),
    spreadMisses: await measureSpreadMisses(progressOf('a miss that reaches many rows')),
    letterCase: await measureLetterCase(progressOf('letter case')),
    keySets: await measureKeySets(progressOf('changing keys')),
    check: await measureCheck(progressOf('check')),
    lock: await measureLock(progressOf('lock')),
    templates: measureTemplates(progressOf('templates')),
  };
}

/** The package's own command takes over, and ends the process. */
async function measureUserTable(table: string, paths: string | undefined, json: boolean | undefined): Promise<void> {
  process.argv.splice(
    2,
    Infinity,
    'bench',
    userFile(table),
    ...(paths === undefined ? [] : ['--paths', userFile(paths)]),
    ...(json ? ['--json'] : []),
  );
  await import('#dist/cli/main.js');
}

try {
  const { values: flags } = parseArgs({ options: OPTIONS });
  const modes = [flags.http, flags.table, flags.peers].filter((mode) => mode !== undefined);
  if (
    modes.length > 1 ||
    (flags.paths !== undefined && !flags.table) ||
    (flags.chart !== undefined && (flags.http || flags.table))
  ) {
    throw new Error(`those options do not go together.\n${USAGE}`);
  }
  if (flags.help) {
    console.log(USAGE);
  } else if (flags.table !== undefined) {
    await measureUserTable(flags.table, flags.paths, flags.json);
  } else {
    const measured = flags.http
      ? { http: await measureHttp(progressOf('http')) }
      : await (flags.peers ? measurePeers() : measureAlone());
    const results: Results = { machine: machine(), ...measured };
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    console.log(flags.json ? JSON.stringify(results, null, 2) : report(results));
    if (flags.chart) writeFileSync(userFile(flags.chart), chart(results.tables ?? []));
  }
} catch (error) {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}bench: ${(error as Error).message}`);
  process.exitCode = 2;
}
