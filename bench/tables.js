// Seeded tables, and for each workload its cases: { path, name, kwargs, raw }, with no name for a miss.
// `raw` are the kwargs as a router that does not decode gives them.
import { seeded } from '../spec/support/random.js';

const CASE_COUNT = 20_000;
const SYLLABLES =
  'ac ad al an ar at ba ca co de di en er es fi ge in is it la le li ma me mo ne no on or pa po pro ra re ri ro se si st ta te ti to un ur ve'.split(
    ' ',
  );
const NAMES = 'id slug owner repo user_id org key number team_slug version token ref'.split(' ');

function wordsOf(random) {
  const used = new Set();
  return function word() {
    const text = random.list(2, 4, () => random.pick(SYLLABLES)).join('');
    return used.has(text) ? word() : used.add(text) && text;
  };
}

/** `size` routes from `shapes`, for the resources of about √size ÷ 2 services. */
function generate(size, shapes) {
  const random = seeded(size);
  const word = wordsOf(random);
  const services = random.list(Math.ceil(Math.sqrt(size) / 2), Math.ceil(Math.sqrt(size) / 2), word);
  const routes = [];
  while (routes.length < size) {
    const service = random.pick(services);
    for (const segments of shapes(random, word)) {
      routes.push({ name: `r${routes.length}`, segments: [service, ...segments] });
    }
  }
  return routes.slice(0, size);
}

function restShapes(random, word) {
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

function sugarShapes(_random, word) {
  return [
    [word(), { name: 'tags', sugar: 'list' }],
    [word(), { name: 'id' }, { name: 'page', sugar: 'optional' }],
    [word(), { name: 'file', sugar: 'file' }, word()],
  ];
}

// Every value has a digit and no literal segment of these tables does at its start, so none is taken for the other.
const plainValue = (random) =>
  random.chance(0.5)
    ? `${random.between(1, 9_999_999)}`
    : `${random.between(0, 9)}${random.list(2, 5, () => random.pick(SYLLABLES)).join('')}`;
const accentedValue = (random) => `${plainValue(random)}${random.pick([' ', 'é', '東京'])}${random.pick(SYLLABLES)}`;

function fill(random, segment, makeValue) {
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
    case 'file':
      return { text: `/${value}-7.json`, kwargs: { file: value, version: 7, type: 'json' } };
    default:
      return {
        text: `/${encodeURIComponent(value)}`,
        kwargs: { [segment.name]: value },
        raw: { [segment.name]: encodeURIComponent(value) },
      };
  }
}

function hits(routes, makeValue = plainValue) {
  const random = seeded(routes.length);
  return random.list(CASE_COUNT, CASE_COUNT, () => {
    const { name, segments } = random.pick(routes);
    const parts = segments.map((segment) =>
      typeof segment === 'string' ? { text: `/${segment}` } : fill(random, segment, makeValue),
    );
    const merged = (key) => Object.assign({}, ...parts.map((part) => part[key]));
    return { path: parts.map(({ text }) => text).join('') || '/', name, kwargs: merged('kwargs'), raw: merged('raw') };
  });
}

/** Half leave the table at the first segment, as a scanner's do, and half only after a whole route. */
function misses(routes) {
  const random = seeded(1);
  return hits(routes).map(({ path }) => ({
    path: random.chance(0.5) ? `/wp-${random.pick(SYLLABLES)}${path}` : `${path.replace(/\/$/, '')}/0/0/0/0/0`,
  }));
}

function plainTable(routes) {
  const isStatic = ({ segments }) => segments.every((segment) => typeof segment === 'string');
  const withVariables = routes.filter((route) => !isStatic(route));
  return {
    routes,
    workloads: {
      all: () => hits(routes),
      static: () => hits(routes.filter(isStatic)),
      variables: () => hits(withVariables),
      encoded: () => hits(withVariables, accentedValue),
      misses: () => misses(routes),
      reverse: () => hits(routes),
    },
  };
}

/** `spec` is `{ kind: 'rest' | 'sugar', size }`, `{ kind: 'github' }` or `{ kind: 'user', module, paths? }`. */
export async function loadTable(spec) {
  if (spec.kind === 'user') return (await import('./user-table.js')).userTable(spec);
  if (spec.kind === 'github') return plainTable((await import('./peers/github.js')).githubRoutes());
  if (spec.kind === 'rest') return plainTable(generate(spec.size, restShapes));
  const routes = generate(spec.size, sugarShapes);
  return { routes, workloads: { all: () => hits(routes), reverse: () => hits(routes) } };
}
