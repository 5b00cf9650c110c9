// From loading a site's module to its first answer, each time in a fresh process.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OURS, type Progress } from '#dist/bench/measure.js';
import { median, medianRatio } from '#dist/bench/timing.js';
import { loadPeers } from './peers.js';
import { anglePath } from './requests.js';
import type { RouteSpec, TableSpec } from './shapes.js';
import { loadTable } from './tables.js';

export interface ColdStart {
  readonly title: string;
  readonly ms: Readonly<Record<string, number>>;
  /** Each peer's time over ours. */
  readonly ratios: Readonly<Record<string, number>>;
}

const ROUNDS = 21;

const SITES: readonly { readonly spec: TableSpec; readonly isBundled: boolean }[] = [
  { spec: { kind: 'sample', size: 30 }, isBundled: true },
  { spec: { kind: 'github', size: 0 }, isBundled: true },
  { spec: { kind: 'prefixed', size: 10_000 }, isBundled: false },
];

/** Node's own start, and its loading of `Request` and `Response`, are the same for all and are left out. */
const STARTER = `const request = new Request(process.argv[3]);
  await new Response('').text();
  const start = performance.now();
  const { handler } = await import(process.argv[2]);
  const { status } = await handler(request);
  console.log(status === 200 ? performance.now() - start : NaN);`;

/** The same site as ours, with each view inside a `byMethod`. */
const BY_METHOD = 'with byMethod';

function ownSite(routes: readonly RouteSpec[], usesByMethod: boolean): string {
  const view = usesByMethod ? 'byMethod({ GET: () => new Response(route) })' : '() => new Response(route)';
  return `import { createRouter, path } from 'urls-sugar';
    import { byMethod, toFetchHandler } from 'urls-sugar/http';
    const entries = ${JSON.stringify(routes.map(anglePath))}.map((route) => path(route, ${view}));
    export const handler = toFetchHandler(createRouter(entries));`;
}

export async function measureColdStarts(progress: Progress): Promise<ColdStart[]> {
  const { SERVERS, siteOf, bundle, located } = await loadPeers();
  const names = [OURS, BY_METHOD, ...SERVERS];
  const results: ColdStart[] = [];
  const folder = mkdtempSync(join(tmpdir(), 'urls-sugar-'));
  try {
    writeFileSync(join(folder, 'start.mjs'), STARTER);
    for (const { spec, isBundled } of SITES) {
      const { routes, workloads } = await loadTable(spec);
      const title = `${routes.length.toLocaleString('en')} routes, ${isBundled ? 'bundled' : 'unbundled'}`;
      progress(title);
      for (const name of names) {
        const source = SERVERS.includes(name) ? siteOf(name, routes) : ownSite(routes, name === BY_METHOD);
        writeFileSync(join(folder, `${name}.mjs`), isBundled ? bundle(source) : located(source));
      }
      const url = `https://api.example.com${workloads.all.cases()[0].path}`;
      const times = names.map((): number[] => []);
      for (let round = 0; round < ROUNDS; round++) {
        for (const [at, name] of names.entries()) {
          const ms = Number(execFileSync(process.execPath, ['start.mjs', `./${name}.mjs`, url], { cwd: folder }));
          if (Number.isNaN(ms)) throw new Error(`${name} gave a wrong answer for ${url}`);
          times[at].push(ms);
        }
      }
      results.push({
        title,
        ms: Object.fromEntries(names.map((name, at) => [name, median(times[at])])),
        ratios: Object.fromEntries(SERVERS.map((name, at) => [name, medianRatio(times[at + 2], times[0])])),
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return results;
}
