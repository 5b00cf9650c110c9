import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { measureCheck } from './check-time.js';
import { compare } from './compare.js';
import { measureHttp } from './http.js';
import { report } from './report.js';
import { OURS, SCAN } from './routers.js';
import { measureStalls } from './stalls.js';

const USAGE = `Usage: npm run bench -- [--json] [--chart FILE]
       npm run bench -- [--json] --table MODULE [--paths FILE]
       npm run bench -- [--json] --http
       npm run bench:peers -- [--json] [--chart FILE]`;

const SIZES = [100, 1000, 10_000, 100_000];
/** A scan of a larger table does not fit the two minutes that a run should take. */
const LARGEST_SCANNED = 10_000;

const OPTIONS = {
  json: { type: 'boolean' },
  http: { type: 'boolean' },
  peers: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  table: { type: 'string' },
  paths: { type: 'string' },
  chart: { type: 'string' },
};

const progressOf = (title) => (step) =>
  process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${title}: ${step}` : `${title}: ${step}\n`);

// npm runs a script in the package's folder, but the user's file names start where npm was called.
const userFile = (file) => file && resolve(process.env.INIT_CWD ?? '.', file);

async function compareAll(specs, namesFor, settings) {
  const tables = [];
  for (const spec of specs) {
    const table = await compare(spec, namesFor(spec), {
      ...settings,
      progress: progressOf(`${spec.kind} table${spec.size ? ` of ${spec.size}` : ''}`),
    });
    if (table.routers[OURS].problem) throw new Error(table.routers[OURS].problem);
    tables.push(table);
  }
  return tables;
}

async function measure(flags) {
  const sized = (kind) => SIZES.map((size) => ({ kind, size }));
  const quick = { rounds: 5, roundMs: 40, patience: 30 };
  if (flags.http) return { http: await measureHttp(progressOf('http')) };
  if (flags.table !== undefined) {
    const spec = { kind: 'user', module: userFile(flags.table), paths: userFile(flags.paths) };
    return { tables: await compareAll([spec], () => [OURS, SCAN], { ...quick, rounds: 11 }) };
  }
  if (flags.peers) {
    const peers = Object.keys((await import('./peers/routers.js')).ROUTERS);
    return {
      tables: await compareAll([{ kind: 'github' }, ...sized('rest')], () => [OURS, ...peers], {
        rounds: 15,
        roundMs: 30,
        patience: 60,
      }),
    };
  }
  return {
    tables: await compareAll(
      [...sized('rest'), ...sized('sugar')],
      ({ size }) => (size <= LARGEST_SCANNED ? [OURS, SCAN] : [OURS]),
      quick,
    ),
    stalls: measureStalls(progressOf('hostile paths')),
    check: await measureCheck(progressOf('check')),
  };
}

try {
  const { values: flags } = parseArgs({ options: OPTIONS });
  const modes = ['http', 'table', 'peers'].filter((mode) => flags[mode] !== undefined);
  if (
    modes.length > 1 ||
    (flags.paths !== undefined && !flags.table) ||
    (flags.chart !== undefined && (flags.http || flags.table))
  ) {
    throw new Error(`those options do not go together.\n${USAGE}`);
  }
  if (flags.help) {
    console.log(USAGE);
  } else {
    const results = {
      machine: `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.`,
      ...(await measure(flags)),
    };
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    console.log(flags.json ? JSON.stringify(results, null, 2) : report(results));
    if (flags.chart) writeFileSync(userFile(flags.chart), chart(results.tables));
  }
} catch (error) {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}bench: ${error.message}`);
  process.exitCode = 2;
}
