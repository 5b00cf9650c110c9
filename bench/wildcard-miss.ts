// Times hostile misses in tables whose rows start with a wildcard.
import type { Progress } from '#dist/bench/measure.js';
import { median } from '#dist/bench/timing.js';
import { createRouter, i18nPatterns, include, path, type Entry } from 'urls-sugar';
import { toFetchHandler } from 'urls-sugar/http';

export interface WildcardMiss {
  readonly routes: number;
  readonly resolveMs: number;
  /** The time of a whole request to the same table in three languages, with `chooseLanguage`. */
  readonly requestMs: number;
}

export interface SpreadMiss {
  readonly pattern: string;
  readonly routes: number;
  /** The time of `resolve` for a path of 800 characters, and for one of 8,000. */
  readonly resolveMs: readonly number[];
}

const MENTIONS = Array.from({ length: 300 }, (_, at) => `-/r${at}/1/`).join('');
const HOSTILE_PATH = `/${'a/'.repeat(2000)}${MENTIONS}x/`;

async function medianMs(action: () => unknown, rounds = 101): Promise<number> {
  const times: number[] = [];
  while (times.length < rounds) {
    const start = performance.now();
    await action();
    times.push(performance.now() - start);
  }
  return median(times);
}

export async function measureWildcardMisses(progress: Progress): Promise<WildcardMiss[]> {
  const results: WildcardMiss[] = [];
  for (const routes of [300, 3000]) {
    progress(`${routes} routes`);
    const inner = Array.from({ length: routes }, (_, at): Entry => path(`r${at}/<int:pk>/`, () => new Response()));
    const entries: Entry[] = [path('<path:project>/-/', include(inner))];
    const { resolve } = createRouter(entries);
    const translated = createRouter(i18nPatterns({ languages: ['en', 'de', 'it'] }, entries));
    const handler = toFetchHandler(translated, { chooseLanguage: true });
    const request = new Request(`http://localhost${HOSTILE_PATH}`);
    if (resolve(HOSTILE_PATH) || (await handler(request)).status !== 404) throw new Error('the path should be a miss');
    results.push({
      routes,
      resolveMs: await medianMs(() => resolve(HOSTILE_PATH)),
      requestMs: await medianMs(() => handler(request)),
    });
  }
  return results;
}

/** Rows that share nothing after their wildcard, so each one that the path reaches reads the path again. */
const SPREADS = [
  {
    pattern: '<path:project>/rN/<path:file>/edit/',
    routes: 1500,
    entry: (at: number): Entry => path(`<path:project>/r${at}/<path:file>/edit/`, 'view'),
    segment: (at: number): string => `r${at}/`,
  },
  {
    pattern: '<path:p>/<choiceN:k>/',
    routes: 300,
    entry: (at: number): Entry => path('<path:p>/<c:k>/', 'view', { converters: { c: `a${at}|b${at}` } }),
    segment: (): string => 'a1/',
  },
];

export async function measureSpreadMisses(progress: Progress): Promise<SpreadMiss[]> {
  const results: SpreadMiss[] = [];
  for (const { pattern, routes, entry, segment } of SPREADS) {
    progress(pattern);
    const { resolve } = createRouter(Array.from({ length: routes }, (_, at) => entry(at)));
    const segments = Array.from({ length: 4000 }, (_, at) => segment(at % routes)).join('');
    const resolveMs: number[] = [];
    for (const length of [800, 8000]) {
      const target = `/${segments.slice(0, length - 5)}/a0b/`;
      if (resolve(target)) throw new Error('the path should be a miss');
      resolveMs.push(await medianMs(() => resolve(target), 11));
    }
    results.push({ pattern, routes, resolveMs });
  }
  return results;
}
