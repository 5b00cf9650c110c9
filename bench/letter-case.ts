// Times whole requests with `letterCase`, beside the same requests to a handler without it.
import type { Progress } from '#dist/bench/measure.js';
import { median, medianRatio } from '#dist/bench/timing.js';
import { createRouter, path, type Entry } from 'urls-sugar';
import { toFetchHandler } from 'urls-sugar/http';

export interface LetterCaseTime {
  readonly routes: number;
  readonly request: string;
  readonly microseconds: number;
  /** The time with the option over the time without it. */
  readonly ratio: number;
}

const REQUESTS: readonly (readonly [title: string, target: string, status: number])[] = [
  ['matches as sent', '/shop7/item/Token/', 200],
  ['has the wrong case', '/Shop7/Item/Token/', 308],
  ['misses, 800 characters', `/Shop7/Item/${'A'.repeat(786)}/x`, 404],
  ['misses, 8,000 characters', `/Shop7/Item/${'A'.repeat(7986)}/x`, 404],
];
const [ROUNDS, CALLS] = [41, 100];

export async function measureLetterCase(progress: Progress): Promise<LetterCaseTime[]> {
  const results: LetterCaseTime[] = [];
  const answer = new Response();
  for (const routes of [100, 10_000]) {
    progress(`${routes} routes`);
    const entries = Array.from({ length: routes }, (_, at): Entry => path(`shop${at}/item/<token>/`, () => answer));
    const handlers = (['redirect', 'strict'] as const).map((letterCase) =>
      toFetchHandler(createRouter(entries), { letterCase }),
    );
    for (const [title, target, status] of REQUESTS) {
      const request = new Request(`http://localhost${target}`);
      if ((await handlers[0](request)).status !== status) throw new Error(`${title}: it should get ${status}`);
      const times = handlers.map((): number[] => []);
      for (let turn = 0; turn < 2 * ROUNDS; turn++) {
        const start = performance.now();
        for (let call = 0; call < CALLS; call++) await handlers[turn % 2](request);
        times[turn % 2].push(((performance.now() - start) * 1000) / CALLS);
      }
      results.push({ routes, request: title, microseconds: median(times[0]), ratio: medianRatio(times[0], times[1]) });
    }
  }
  return results;
}
