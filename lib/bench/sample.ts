// Generates random paths that match the table. The benchmark uses them when the user supplies no paths.
import { sampleOf } from '../regex/sample.js';
import { sequence } from '../regex/tree.js';
import { internalsOf } from '../router.js';
import type { Router } from '../types/router.js';
import { encodePath } from '../url/encode.js';
import { isWellFormed } from '../url/unicode.js';
import { seeded } from './random.js';

const SAMPLE_COUNT = 10_000;

export function samplePaths(router: Router): string[] {
  const { rows, bounds } = internalsOf(router).resolver;
  if (rows.length === 0) throw new Error('the table has no routes');
  const random = seeded(1);
  const choose = (count: number): number => random.between(0, count - 1);
  const paths = random
    .list(SAMPLE_COUNT, SAMPLE_COUNT, () => {
      const { nodes, endpoint } = random.pick(rows);
      const { host } = endpoint.site;
      const path = bounds.base + sampleOf(sequence(nodes), choose);
      return isWellFormed(path)
        ? (host ? `https://${sampleOf(sequence(host.nodes), choose)}` : '') + encodePath(path)
        : '';
    })
    .filter((path) => path !== '' && router.resolve(path));
  if (paths.length === 0) throw new Error('no sampled path matches the table; give some with --paths FILE');
  return paths;
}
