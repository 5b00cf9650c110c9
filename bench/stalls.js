// Patterns that stall a backtracking engine, on paths made to hurt.
import { createRouter, NoReverseMatch, rest, slug, str, url, urlSugar, variable } from 'urls-sugar';
import { median } from './child.js';

export const LENGTHS = [800, 8000];

const fill = (unit, length) => unit.repeat(Math.floor(length / unit.length));

/** `paths` and `values` each give several tries of about `n` characters, both good and bad. The slowest counts. */
const CASES = {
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
  'unanchored url()': {
    pattern: '([a-z]+)/([a-z]*)x',
    paths: (n) => [`/${fill('a', n)}`, `/${fill('a/', n)}`, `/${fill('a', n / 2)}/${fill('a', n / 2)}`],
    values: (n) => [
      [fill('a', n / 2), fill('a', n / 2)],
      [fill('a', n), '1'],
    ],
  },
  'unanchored [a-z]{1,1000}x': {
    pattern: '([a-z]{1,1000})x',
    paths: (n) => [`/${fill('a', n)}`],
    values: (n) => [[fill('a', n)]],
  },
  'unanchored (?:a?){500}x, at the unrolling limit': {
    pattern: '((?:a?){500})x',
    paths: (n) => [`/${fill('a', n)}`],
    values: (n) => [[fill('a', n)]],
  },
};

function millisecondsFor(action) {
  const times = [];
  for (const until = performance.now() + 40; times.length < 3 || performance.now() < until;) {
    const start = performance.now();
    action();
    times.push(performance.now() - start);
  }
  return median(times);
}

/** The first pass only warms up. */
export function measureStalls(progress) {
  measureOnce(progress);
  return measureOnce(progress);
}

function measureOnce(progress) {
  return Object.entries(CASES).map(([title, { pattern, paths, values }]) => {
    progress(title);
    const router = createRouter([(Array.isArray(pattern) ? urlSugar : url)(pattern, 'view', { name: 'route' })]);
    const reverse = (given) => {
      try {
        router.reverse('route', given);
      } catch (error) {
        if (!(error instanceof NoReverseMatch)) throw error;
      }
    };
    const slowest = (tries, action) =>
      LENGTHS.map((n) => Math.max(...tries(n).map((each) => millisecondsFor(() => action(each)))));
    return { title, resolveMs: slowest(paths, router.resolve), reverseMs: slowest(values, reverse) };
  });
}
