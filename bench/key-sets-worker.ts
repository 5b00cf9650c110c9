// One run of `key-sets.ts`. Ten times the size is ten times the calls and, where the table has room, the entries.
import { seeded } from '#dist/bench/random.js';
import { median } from '#dist/bench/timing.js';
import {
  createRouter,
  host,
  i18nPatterns,
  int,
  NoReverseMatch,
  optional,
  path,
  str,
  url,
  urlSugar,
  variable,
  type Element,
  type Entry,
  type ReverseOptions,
} from 'urls-sugar';
import { usedMemory } from './child.js';
import type { KeySetRun } from './key-sets.js';

interface Scenario {
  readonly calls: number;
  entries(scale: number): (Entry | Entry[])[];
  call(at: number): [values: object, options?: ReverseOptions];
}

const random = seeded(1);
const NAME = { name: 'r' };
const times = <Item>(count: number, make: (at: number) => Item): Item[] =>
  Array.from({ length: count }, (_, at) => make(at));
const languages = (count: number): string[] => times(count, (at) => `l${at}`);
const optionals = (count: number, fallback?: number): Element[] =>
  times(count, (at) => optional(variable(`f${at}`, int, { unambiguous: true, default: fallback })));
const keys = (count: number, value: (at: number) => unknown): object =>
  Object.fromEntries(times(count, (at) => [`f${at}`, value(at)]));

const SCENARIOS: Readonly<Record<string, Scenario>> = {
  'a url() with 14 optional groups, random keys': {
    calls: 2000,
    entries: () => [url(`^${times(14, (at) => `(?:f${at}-(?P<f${at}>[a-z]+)/)?`).join('')}$`, 'v', NAME)],
    call: () => [keys(14, () => (random.chance(0.5) ? 'a' : undefined))],
  },
  '12 optionals in 4 languages, every key set': {
    calls: 4 * 4096,
    entries: () => i18nPatterns({ languages: languages(4) }, [urlSugar(optionals(12), 'v', NAME)]),
    call: (at) => [keys(12, (bit) => ((at >> bit) & 1 ? 2 : undefined)), { language: `l${(at >> 12) % 4}` }],
  },
  '8 defaults in 24 languages, all set': {
    calls: 24,
    entries: (scale) => i18nPatterns({ languages: languages(24 * scale) }, [urlSugar(optionals(8, 1), 'v', NAME)]),
    call: (at) => [keys(8, () => 2), { language: `l${at}` }],
  },
  'a list and 8 defaults, too long': {
    calls: 100,
    entries: () => [urlSugar([variable('list', str, { separator: ',' }), ...optionals(8, 1)], 'v', NAME)],
    call: () => [{ list: times(2500, () => "'"), ...keys(8, () => 1) }],
  },
  '8,000 refused digits, 10,000 hosts': {
    calls: 5,
    entries: (scale) => times(10_000 * scale, (at) => host(`h${at}.test`, [path('<int:pk>/', 'v', NAME)])),
    call: () => [{ pk: '9'.repeat(8000) }],
  },
  '12 defaults, a refused positional value': {
    calls: 12,
    entries: () => [urlSugar(optionals(12, 1), 'v', NAME)],
    call: (at) => [[...times(at % 12, () => 1), 'x']],
  },
};

function run({ entries, calls, call }: Scenario, scale: number): KeySetRun {
  const router = createRouter(entries(scale));
  const spent = new Float64Array(calls * scale);
  const before = usedMemory();
  for (let at = 0; at < spent.length; at++) {
    const [values, options] = call(at);
    const start = performance.now();
    try {
      router.reverse('r' as string, values, options);
    } catch (error) {
      if (!(error instanceof NoReverseMatch)) throw error;
    }
    spent[at] = performance.now() - start;
  }
  const keptBytes = usedMemory() - before;
  const slowestMs = spent.reduce((most, ms) => Math.max(most, ms));
  return { rows: router.routes.length, calls: spent.length, keptBytes, slowestMs, medianMs: median([...spent]) };
}

process.on('disconnect', () => process.exit());
process.on('message', ({ title, scale }: { title?: string; scale: number }) =>
  process.send?.(title === undefined ? { titles: Object.keys(SCENARIOS) } : run(SCENARIOS[title], scale)),
);
