// Patterns that stall a backtracking engine, on paths made to hurt.
import {
  createRouter,
  NoReverseMatch,
  rest,
  slug,
  str,
  url,
  urlSugar,
  variable,
  type Element,
  type Entry,
} from 'urls-sugar';
import type { Progress } from '#dist/bench/measure.js';
import { median } from '#dist/bench/timing.js';

export const LENGTHS = [800, 8000];

export interface Stall {
  readonly title: string;
  readonly resolveMs: number[];
  readonly reverseMs: number[];
}

interface Hostile {
  readonly pattern: string | Element[];
  paths(length: number): string[];
  values(length: number): unknown[][];
}

const fill = (unit: string, length: number): string => unit.repeat(Math.floor(length / unit.length));

/** `paths` and `values` each give several tries of about `n` characters, both good and bad. The slowest counts. */
const CASES: Readonly<Record<string, Hostile>> = {
  '([a-z]+-?)+': {
    pattern: [variable('a', '([a-z]+-?)+')],
    paths: (n) => [`/${fill('a', n)}--/`, `/${fill('a-', n)}-/`, `/${fill('ab-', n)}/`],
    values: (n) => [[`${fill('a', n)}--`], [fill('ab-', n)]],
  },
  'four str joined by -': {
    pattern: [
      ...[...'abc'].map((name) => variable(name, str, { suffix: '-' })),
      variable('d', str, { suffix: '.json' }),
    ],
    paths: (n) => [
      `/${fill('-', n)}`,
      `/${fill('a-', n)}.jso`,
      `/a-a-a-${fill('a', n)}.json`,
      `/a-a-${fill('a', n)}.json`,
      `/${fill('a-', n)}a.json`,
    ],
    values: (n) => [Array(4).fill(fill('-', n / 4)), Array(4).fill(fill('a', n / 4))],
  },
  'three rest in a row': {
    pattern: [...[...'abc'].map((name) => variable(name, rest)), variable('d', /\d/, { suffix: '' })],
    paths: (n) => [`/${fill('/', n)}`, `/${fill('a/', n)}x`, `/${fill('a/', n)}1`],
    values: (n) => [
      [...Array(3).fill(fill('aaaaaaaaa/', n / 4)), 1],
      [...Array(3).fill(fill('a/', n / 3)), 'x'],
    ],
  },
  'slug list separated by --': {
    pattern: [variable('a', slug, { separator: '--' })],
    paths: (n) => [`/${fill('-', n)}/`, `/${fill('a--', n)}/`, `/${fill('a-', n)}a/`],
    values: (n) => [[Array(Math.floor(n / 3)).fill('a')], [[fill('a-', n), 'a']]],
  },
  '^(?!admin)(.+)/(.+)/(.+)/end/$': {
    pattern: '^(?!admin)(.+)/(.+)/(.+)/end/$',
    paths: (n) => [
      `/${fill('a/', n)}`,
      `/${fill('a/', n)}%0A/end/`,
      `/admin${fill('a/', n)}end/`,
      `/${fill('a/', n)}end/`,
    ],
    values: (n) => [Array(3).fill(fill('aaaaaaaaa/', n / 4)), Array(3).fill(fill('a', n / 4))],
  },
  'a lookahead and a lookbehind at each character': {
    pattern: '^((?:(?!api/|static/).(?<!\\.js))+)x$',
    paths: (n) => [`/${fill('ap', n)}x`, `/${fill('ap', n)}.jsx`],
    values: (n) => [[fill('ap', n)]],
  },
  'unanchored url()': {
    pattern: '([a-z]+)/([a-z]*)x',
    paths: (n) => [
      `/${fill('a', n)}`,
      `/${fill('a/', n)}`,
      `/${fill('a', n / 2)}/${fill('a', n / 2)}`,
      `/${fill('a', n)}1/x`,
    ],
    values: (n) => [
      [fill('a', n / 2), fill('a', n / 2)],
      [fill('a', n), '1'],
    ],
  },
  'unanchored [a-z]{1,1000}x': {
    pattern: '([a-z]{1,1000})x',
    paths: (n) => [`/${fill('a', n)}`, `/${fill('a', n)}x`],
    values: (n) => [[fill('a', n)]],
  },
  'unanchored (?:a?){500}x, at the unrolling limit': {
    pattern: '((?:a?){500})x',
    paths: (n) => [`/${fill('a', n)}`, `/${fill('a', n)}x`],
    values: (n) => [[fill('a', n)]],
  },
};

function millisecondsFor(action: () => unknown): number {
  const times: number[] = [];
  for (const until = performance.now() + 40; times.length < 3 || performance.now() < until;) {
    const start = performance.now();
    action();
    times.push(performance.now() - start);
  }
  return median(times);
}

/** The first pass only warms up. */
export function measureStalls(progress: Progress): Stall[] {
  measureOnce(progress);
  return measureOnce(progress);
}

function measureOnce(progress: Progress): Stall[] {
  return Object.entries(CASES).map(([title, { pattern, paths, values }]) => {
    progress(title);
    const options = { name: 'route' };
    const entry: Entry =
      typeof pattern === 'string' ? url(pattern, 'view', options) : urlSugar(pattern, 'view', options);
    const router = createRouter([entry]);
    const reverse = (given: unknown[]): void => {
      try {
        router.reverse('route', given);
      } catch (error) {
        if (!(error instanceof NoReverseMatch)) throw error;
      }
    };
    const slowest = <Try>(tries: (length: number) => Try[], action: (each: Try) => unknown): number[] =>
      LENGTHS.map((n) => Math.max(...tries(n).map((each) => millisecondsFor(() => action(each)))));
    return { title, resolveMs: slowest(paths, router.resolve), reverseMs: slowest(values, reverse) };
  });
}
