// Seeded tables, and the cases of each workload on them.
import { seeded, type Random } from '#dist/bench/random.js';
import { loadPeers } from './peers.js';
import type { Case, Kwargs, RouteSpec, Segment, Table, TableSpec, Workload } from './shapes.js';

type Shapes = (random: Random, word: () => string) => Segment[][];
type Values = (random: Random) => string;

const SYLLABLES =
  'ac ad al an ar at ba ca co de di en er es fi ge in is it la le li ma me mo ne no on or pa po pro ra re ri ro se si st ta te ti to un ur ve'.split(
    ' ',
  );
const NAMES = 'id slug owner repo user_id org key number team_slug version token ref'.split(' ');

/** A workload has 20,000 cases. A table of a handful of routes, as the tests use, needs far fewer. */
function casesFor(random: Random, routeCount: number, make: () => Case): Case[] {
  const count = routeCount < 10 ? 200 : 20_000;
  return random.list(count, count, make);
}

function wordsOf(random: Random): () => string {
  const used = new Set<string>();
  return function word(): string {
    const text = random.list(2, 4, () => random.pick(SYLLABLES)).join('');
    return used.has(text) ? word() : used.add(text) && text;
  };
}

/** `size` routes from `shapes`, for the resources of about √size ÷ 2 services. */
function generate(size: number, shapes: Shapes): RouteSpec[] {
  const random = seeded(size);
  const word = wordsOf(random);
  const services = random.list(Math.ceil(Math.sqrt(size) / 2), Math.ceil(Math.sqrt(size) / 2), word);
  const routes: RouteSpec[] = [];
  while (routes.length < size) {
    const service = random.pick(services);
    for (const segments of shapes(random, word)) {
      routes.push({ name: `r${routes.length}`, segments: [service, ...segments] });
    }
  }
  return routes.slice(0, size);
}

function restShapes(random: Random, word: () => string): Segment[][] {
  const first = random.between(0, NAMES.length - 1);
  const [id, subId] = [first, first + random.between(1, NAMES.length - 1)].map((at) => ({
    name: NAMES[at % NAMES.length],
  }));
  const [resource, sub] = [word(), word()];
  return [
    [resource],
    [word(), word()],
    [resource, id],
    [resource, id, sub],
    [resource, id, sub, subId],
    [resource, id, sub, subId, word()],
  ];
}

function sugarShapes(_random: Random, word: () => string): Segment[][] {
  return [
    [word(), { name: 'tags', sugar: 'list' }],
    [word(), { name: 'id' }, { name: 'page', sugar: 'optional' }],
    [word(), { name: 'file', sugar: 'file' }, word()],
  ];
}

// Every value has a digit and no literal segment of these tables does at its start, so none is taken for the other.
const plainValue: Values = (random) =>
  random.chance(0.5)
    ? `${random.between(1, 9_999_999)}`
    : `${random.between(0, 9)}${random.list(2, 5, () => random.pick(SYLLABLES)).join('')}`;
const accentedValue: Values = (random) =>
  `${plainValue(random)}${random.pick([' ', 'é', '東京'])}${random.pick(SYLLABLES)}`;

function fill(random: Random, segment: Segment, makeValue: Values): { text: string; kwargs?: Kwargs } {
  if (typeof segment === 'string') return { text: `/${segment}` };
  const value = makeValue(random);
  switch (segment.sugar) {
    case 'list': {
      const tags = random.list(1, 4, () => makeValue(random));
      return { text: `/${tags.join(',')}`, kwargs: { tags } };
    }
    case 'optional': {
      const page = random.between(1, 99);
      return random.chance(0.5) ? { text: `/page/${page}`, kwargs: { page } } : { text: '', kwargs: {} };
    }
    case 'wildcard': {
      const text = random.list(2, 3, () => makeValue(random)).join('/');
      return { text: `/${text}`, kwargs: { [segment.name]: text } };
    }
    case 'file':
      return { text: `/${value}-7.json`, kwargs: { file: value, version: 7, type: 'json' } };
    default:
      return {
        text: `/${encodeURIComponent(value)}`,
        kwargs: { [segment.name]: value },
      };
  }
}

function hits(routes: readonly RouteSpec[], makeValue = plainValue): Case[] {
  const random = seeded(routes.length);
  return casesFor(random, routes.length, () => {
    const { name, segments } = random.pick(routes);
    const parts = segments.map((segment) => fill(random, segment, makeValue));
    return {
      path: parts.map(({ text }) => text).join('') || '/',
      name,
      kwargs: Object.assign({}, ...parts.map(({ kwargs }) => kwargs)),
    };
  });
}

function changed(cases: readonly Case[], change: (each: Case, random: Random) => Partial<Case>): Case[] {
  const random = seeded(1);
  return cases.map((each) => ({ ...each, ...change(each, random) }));
}

/** Half leave the table at the first segment, as a scanner's do, and half only after a whole route. */
function misses(routes: readonly RouteSpec[]): Case[] {
  const random = seeded(1);
  return hits(routes).map(({ path }) => ({
    path: random.chance(0.5) ? `/wp-${random.pick(SYLLABLES)}${path}` : `${path.replace(/\/$/, '')}/0/0/0/0/0`,
  }));
}

const queryOf = (random: Random): Record<string, string> => ({
  page: `${random.between(1, 99)}`,
  sort: plainValue(random),
});

function plainWorkloads(routes: readonly RouteSpec[]): Table['workloads'] {
  const isStatic = ({ segments }: RouteSpec): boolean => segments.every((segment) => typeof segment === 'string');
  const withVariables = routes.filter((route) => !isStatic(route));
  return {
    all: { cases: () => hits(routes) },
    static: { cases: () => hits(routes.filter(isStatic)) },
    query: {
      cases: () =>
        changed(hits(routes), ({ path }, random) => ({ path: `${path}?${new URLSearchParams(queryOf(random))}` })),
    },
    absolute: { cases: () => changed(hits(routes), ({ path }) => ({ path: `https://api.example.com${path}` })) },
    encoded: { cases: () => hits(withVariables, accentedValue) },
    misses: { cases: () => misses(routes) },
    reverse: { writes: true, cases: () => hits(routes) },
  };
}

/** Each router under test spells these links' routes in its own way; `links.ts` has ours. */
function linkWorkloads(routes: readonly RouteSpec[]): Table['workloads'] {
  const writing = (cases: () => Case[]): Workload => ({ writes: true, cases });
  const of = (name: string, make: (random: Random) => Omit<Case, 'name'>): Workload =>
    writing(() => changed(hits(routes), (_, random) => ({ name, ...make(random) })));
  const inContext = writing(() => changed(hits(routes), ({ path }) => ({ path: `/it/second${path}` })));
  const subset = (random: Random): Omit<Case, 'name'> => {
    const given = [...'abcdef'].filter(() => random.chance(0.5)).map((key) => [key, plainValue(random)]);
    return {
      path: `/search${given.map(([key, value]) => `/${key}:${value}`).join('')}`,
      kwargs: Object.fromEntries(given),
    };
  };
  return {
    context: inContext,
    Nunjucks: inContext,
    Handlebars: inContext,
    '6 optionals': of('six', subset),
    '10 optionals': of('ten', subset),
    reordered: writing(() =>
      changed(hits(routes), ({ kwargs = {} }) => ({ kwargs: Object.fromEntries(Object.entries(kwargs).toReversed()) })),
    ),
    positional: writing(() => hits(routes)),
    query: writing(() => changed(hits(routes), ({ path }) => ({ path: `${path}?page=2&sort=name` }))),
    list: of('list', (random) => {
      const tags = random.list(1, 4, () => plainValue(random));
      return { path: `/tags/${tags.join('/')}`, kwargs: { tags } };
    }),
    uuid: of('uuid', (random) => {
      const id = [8, 4, 4, 4, 12]
        .map((length) => random.list(length, length, () => random.between(0, 15).toString(16)).join(''))
        .join('-');
      return { path: `/report/${id}`, kwargs: { id } };
    }),
  };
}

/** Moves the routes that are below `/repos/{owner}/{repo}/` to GitLab's layout. Several copies get a prefix each. */
function belowWildcard(github: readonly RouteSpec[], copies: number): RouteSpec[] {
  const tails = github.flatMap(({ segments }) =>
    segments[0] === 'repos' && segments.length > 3 ? [segments.slice(3)] : [],
  );
  return Array.from({ length: copies * tails.length }, (_, at) => ({
    name: `r${at}`,
    segments: [
      { name: 'project', sugar: 'wildcard' },
      '-',
      ...(copies > 1 ? [`v${Math.floor(at / tails.length)}`] : []),
      ...tails[at % tails.length],
    ],
  }));
}

type Described = Pick<Table, 'title' | 'routes' | 'workloads'>;

/** A table of one route for each word, whose cases `caseOf` makes from a word and two values. */
function byWord(
  title: string,
  words: readonly string[],
  routeOf: (word: string) => Partial<RouteSpec>,
  caseOf: (word: string, a: string, b: string) => Case,
): Described {
  const random = seeded(words.length);
  const cases = (): Case[] =>
    casesFor(random, words.length, () => {
      const name = random.pick(words);
      return { name, ...caseOf(name, plainValue(random), plainValue(random)) };
    });
  return {
    title,
    routes: words.map((name) => ({ name, segments: [], ...routeOf(name) })),
    workloads: { all: { cases } },
  };
}

async function describe({ kind, size }: TableSpec): Promise<Described> {
  const count = size.toLocaleString('en');
  // The digit keeps one word from ending another.
  const words = (): string[] => Array.from({ length: size }, wordsOf(seeded(size))).map((word, at) => `${word}${at}x`);
  switch (kind) {
    case 'github': {
      const routes = (await loadPeers()).githubRoutes();
      return { title: `GitHub's ${routes.length} paths`, routes, workloads: plainWorkloads(routes) };
    }
    case 'sample': {
      const all = (await loadPeers()).githubRoutes();
      const routes = Array.from({ length: size }, (_, at) => all[Math.floor((at * all.length) / size)]);
      return {
        title: `An even sample of ${count} of GitHub's paths`,
        routes,
        workloads: { all: { cases: () => hits(routes) } },
      };
    }
    case 'prefixed': {
      const all = (await loadPeers()).githubRoutes();
      const routes = Array.from({ length: size }, (_, at) => ({
        name: `r${at}`,
        segments: [`v${Math.floor(at / all.length)}`, ...all[at % all.length].segments],
      }));
      return {
        title: `GitHub's paths under prefixes, ${count} in all`,
        routes,
        workloads: { all: { cases: () => hits(routes) } },
      };
    }
    case 'wildcard': {
      const routes = belowWildcard((await loadPeers()).githubRoutes(), size);
      const cases = (): Case[] => hits(routes);
      return {
        title: `${routes.length.toLocaleString('en')} of GitHub's paths below <path:project>/-/`,
        routes,
        workloads: { all: { cases }, reverse: { writes: true, cases } },
      };
    }
    case 'requests': {
      const routes = size > 0 ? generate(size, restShapes) : (await loadPeers()).githubRoutes();
      const found = { cases: () => hits(routes) };
      const workloads = { request: found, 'three middleware': found, miss: { cases: () => misses(routes) } };
      return { title: `Whole requests, ${routes.length} routes`, routes, workloads };
    }
    case 'rest': {
      const routes = generate(size, restShapes);
      return { title: `${count} routes`, routes, workloads: plainWorkloads(routes) };
    }
    case 'links': {
      const routes = generate(size, restShapes);
      return { title: `Links among ${count} routes`, routes, workloads: linkWorkloads(routes) };
    }
    case 'sugar': {
      const routes = generate(size, sugarShapes);
      const cases = (): Case[] => hits(routes);
      return {
        title: `${count} sugar routes`,
        routes,
        workloads: { all: { cases }, reverse: { writes: true, cases } },
      };
    }
    case 'words': {
      const all = Array.from({ length: size }, wordsOf(seeded(size)));
      const { title, workloads } = byWord(
        `A choice of ${count} words`,
        all,
        () => ({}),
        (word, id) => ({ name: 'city', path: `/city/${word}/${id}/`, kwargs: { word, id } }),
      );
      return {
        title,
        workloads,
        routes: [{ name: 'city', segments: [], regex: `^city/(?P<word>${all.join('|')})/(?P<id>[^/]+)/$` }],
      };
    }
    case 'unanchored':
      return byWord(
        `${count} unanchored url()s`,
        words(),
        (word) => ({ regex: `${word}/(?P<id>\\w+)/` }),
        (word, a, id) => ({ path: `/${a}/${word}/${id}/`, kwargs: { id } }),
      );
    case 'greedy':
      return byWord(
        `${count} rows like ^(.+)/edit/(.+)/$`,
        words(),
        (word) => ({ regex: `^(?P<a>.+)/${word}/(?P<b>.+)/$` }),
        (word, a, b) => ({ path: `/${a}/${word}/${b}/`, kwargs: { a, b } }),
      );
    case 'hosts':
      return byWord(
        `${count} literal hosts`,
        words(),
        (word) => ({ host: `${word}.example.com`, segments: ['item', { name: 'id' }] }),
        (word, id) => ({ path: `https://${word}.example.com/item/${id}`, kwargs: { id } }),
      );
    case 'tenants':
      return byWord(
        `${count} routes behind one host pattern`,
        words(),
        (word) => ({ host: '<tenant>.example.com', segments: [word, { name: 'id' }] }),
        (word, tenant, id) => ({ path: `https://${tenant}.example.com/${word}/${id}`, kwargs: { tenant, id } }),
      );
    case 'wide': {
      const chars = Array.from({ length: size }, (_, at) => String.fromCharCode(0x4e00 + at));
      return byWord(
        `${count} routes that start with different Chinese characters`,
        chars,
        (char) => ({ segments: [char, { name: 'id' }] }),
        (char, id) => ({ path: encodeURI(`/${char}/${id}`), kwargs: { id } }),
      );
    }
  }
}

export async function loadTable(spec: TableSpec): Promise<Table> {
  return { kind: spec.kind, ...(await describe(spec)) };
}
