import type { Progress } from '#dist/bench/measure.js';
import {
  constant,
  createRouter,
  i18nPatterns,
  include,
  path,
  url,
  urlSugar,
  type Entry,
  type Router,
} from 'urls-sugar';
import { changesSince, check, lockOf } from 'urls-sugar/check';
import { redirectTo } from 'urls-sugar/http';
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

function literalPaths(viewOf: () => object | string): Router {
  const old = Array.from({ length: 4000 }, (_, at): Entry => path(`old/page-${at}/`, viewOf()));
  return createRouter([path('', 'home', { name: 'home' }), ...old]);
}

const TABLES: Readonly<Record<string, () => Promise<Router>>> = {
  rest: async () => routerOf(await loadTable({ kind: 'rest', size: 10_000 })),
  sugar: async () => routerOf(await loadTable({ kind: 'sugar', size: 10_000 })),
  'literal paths': async () => literalPaths(() => 'page'),
  'the same, as redirects to one named route': async () => literalPaths(() => redirectTo('home')),
  'sugar with a duplicate and a catch-all, in one language': () => translated(1),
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

/** `changesSince`, for tables that are unchanged, lack one route, or have moved whole. */
export async function measureLock(progress: Progress): Promise<CheckTime[]> {
  const languages = Array.from({ length: 77 }, (_, at) => `l${at}`);
  const sites = [
    {
      title: '10,000 routes',
      spec: { kind: 'rest', size: 10_000 } as const,
      place: (entry: Entry): Entry[] => [entry],
    },
    {
      title: '300 sugar routes in 77 languages',
      spec: { kind: 'sugar', size: 300 } as const,
      place: (entry: Entry): Entry[] => i18nPatterns({ languages }, [entry]),
    },
  ];
  const results: CheckTime[] = [];
  for (const { title, spec, place } of sites) {
    const entries = entriesOf((await loadTable(spec)).routes);
    const under = (prefix: string | string[], list: Entry[]): Router =>
      createRouter(place(urlSugar([constant(prefix)], include(list), { canonical: true })));
    const lock = lockOf(under('old', entries));
    const edits = {
      unchanged: () => under('old', entries),
      'one deleted': () => under('old', entries.toSpliced(150, 1)),
      'all renamed': () => under('new', entries),
      'all moved by an alias': () => under(['new', 'old'], entries),
    };
    for (const [edit, make] of Object.entries(edits)) {
      progress(`${title}, ${edit}`);
      const router = make();
      const start = performance.now();
      const findings = changesSince(lock, router).length;
      results.push({
        kind: `${title}, ${edit}`,
        rows: router.routes.length,
        findings,
        seconds: (performance.now() - start) / 1000,
      });
    }
  }
  for (const rows of [20, 200, 1000]) {
    const kind = '<path:p>/rN/<path:q>/e/, all renamed';
    progress(`${rows} of ${kind}`);
    const table = (letter: string): Router =>
      createRouter(
        Array.from({ length: rows }, (_, at): Entry => path(`<path:p>/${letter}${at}/<path:q>/e/`, `v${at}`)),
      );
    const [lock, router] = [lockOf(table('r')), table('s')];
    const start = performance.now();
    const findings = changesSince(lock, router).length;
    results.push({ kind, rows, findings, seconds: (performance.now() - start) / 1000 });
  }
  return results;
}
