import { check } from 'urls-sugar/check';
import { routerOf } from './routers.js';
import { loadTable } from './tables.js';

/** Seconds for `check` on sound tables of 10,000 routes. */
export async function measureCheck(progress) {
  const results = [];
  for (const kind of ['rest', 'sugar']) {
    progress(kind);
    const router = routerOf(await loadTable({ kind, size: 10_000 }));
    const start = performance.now();
    const findings = check(router).length;
    results.push({ kind, rows: router.routes.length, findings, seconds: (performance.now() - start) / 1000 });
  }
  return results;
}
