import type { Progress } from '#dist/bench/measure.js';
import { createRouter, i18nPatterns, url, type Router } from 'urls-sugar';
import { check } from 'urls-sugar/check';
import { entriesOf } from './entries.js';
import { routerOf } from './routers.js';
import { loadTable } from './tables.js';

export interface CheckTime {
  readonly kind: string;
  readonly rows: number;
  readonly findings: number;
  readonly seconds: number;
}

async function translated(count: number): Promise<Router> {
  const { routes } = await loadTable({ kind: 'sugar', size: 300 });
  const languages = Array.from({ length: count }, (_, at) => `l${at}`);
  return createRouter(
    i18nPatterns({ languages }, [
      entriesOf(routes),
      entriesOf(routes.slice(0, 1)),
      url('^(?P<page>[^/]+)/.*$', 'page'),
    ]),
  );
}

const TABLES: Readonly<Record<string, () => Promise<Router>>> = {
  rest: async () => routerOf(await loadTable({ kind: 'rest', size: 10_000 })),
  sugar: async () => routerOf(await loadTable({ kind: 'sugar', size: 10_000 })),
  'sugar with a twin and a catch-all, in one language': () => translated(1),
  'the same in 77 languages': () => translated(77),
};

export async function measureCheck(progress: Progress): Promise<CheckTime[]> {
  const results: CheckTime[] = [];
  check(await translated(1));
  for (const [kind, make] of Object.entries(TABLES)) {
    progress(kind);
    const router = await make();
    const start = performance.now();
    const findings = check(router).length;
    results.push({ kind, rows: router.routes.length, findings, seconds: (performance.now() - start) / 1000 });
  }
  return results;
}
