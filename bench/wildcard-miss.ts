// Times a hostile request to a table below a wildcard. Its path holds the text of 300 routes, and matches none.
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

const MENTIONS = Array.from({ length: 300 }, (_, at) => `-/r${at}/1/`).join('');
const HOSTILE_PATH = `/${'a/'.repeat(2000)}${MENTIONS}x/`;
const ROUNDS = 101;

async function medianMs(action: () => unknown): Promise<number> {
  const times: number[] = [];
  while (times.length < ROUNDS) {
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
