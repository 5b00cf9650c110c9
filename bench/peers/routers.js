// Each peer as a `Subject` of `../shapes.ts`, called in its fastest documented way.
import MedleyRouter from '@medley/router';
import { RoutePattern } from '@remix-run/route-pattern';
import { createHref } from '@remix-run/route-pattern/href';
import { createMultiMatcher } from '@remix-run/route-pattern/match';
import FindMyWay from 'find-my-way';
import { LinearRouter } from 'hono/router/linear-router';
import { PatternRouter } from 'hono/router/pattern-router';
import { RegExpRouter } from 'hono/router/reg-exp-router';
import { TrieRouter } from 'hono/router/trie-router';
import { Memoirist } from 'memoirist';
import { compile, match } from 'path-to-regexp';
import { addRoute, createRouter, findRoute } from 'rou3';
import { compileRouter } from 'rou3/compiler';

/** `wildcard` spells a variable that can hold slashes. The default is Hono's spelling. */
export function colonPath({ segments }, wildcard = (name) => `:${name}{.+}`) {
  const variable = ({ name, sugar }) => (sugar === 'wildcard' ? wildcard(name) : `:${name}`);
  return segments.map((each) => `/${typeof each === 'string' ? each : variable(each)}`).join('') || '/';
}

function withoutQuery(target) {
  const end = target.indexOf('?');
  return end < 0 ? target : target.slice(0, end);
}

function decoded(found) {
  const params = found?.params;
  for (const key in params) if (params[key].includes('%')) params[key] = decodeURIComponent(params[key]);
  return found;
}

/** Adds what a caller must do around `find`, for each workload only what that one needs. Its result has `params`. */
function resolving(find, { cutsQuery = false, decodes = false } = {}) {
  const query = cutsQuery ? find : (target) => find(withoutQuery(target));
  return {
    all: find,
    query,
    absolute: (url) => query(url.slice(url.indexOf('/', 8))),
    encoded: decodes ? find : (path) => decoded(find(path)),
  };
}

const readStore = ({ store, params }) => [store, params];
const readData = ({ data, params }) => [data, params];

function rou3(routes) {
  const router = createRouter();
  for (const route of routes) addRoute(router, 'GET', colonPath(route), route.name);
  return router;
}

const hono =
  (Router) =>
  ({ routes }) => {
    const router = new Router();
    for (const route of routes) router.add('GET', colonPath(route), route.name);
    const find = (path) => {
      const [[first], stash] = router.match('GET', path);
      if (!first || !stash) return first && { data: first[0], params: first[1] };
      // This router gives positions in a stash; Hono's request object makes the parameters from them.
      const params = {};
      for (const key in first[1]) params[key] = stash[first[1][key]];
      return { data: first[0], params };
    };
    return { resolvers: resolving(find), read: readData };
  };

/** `prepare` gives a function of the values for a pattern. A name is found through a map. */
function writerOf(prepare, patterns) {
  const writers = new Map(patterns.map(([name, pattern]) => [name, prepare(pattern)]));
  return { write: (name, values) => writers.get(name)(values) };
}

const patternsOf = (routes, prefix = '') => routes.map((route) => [route.name, prefix + colonPath(route)]);

/** For a template the peer is given plain values, and the language and instance are part of its patterns. */
function linkWriters(routes, prepare, { optional, list }) {
  const search = (keys) => `/search${[...keys].map(optional).join('')}`;
  const plain = writerOf(prepare, [
    ...patternsOf(routes),
    ['six', search('abcdef')],
    ['ten', search('abcdefghij')],
    ['list', '/tags/*tags'],
    ['uuid', '/report/:id'],
  ]);
  const inContext = writerOf(prepare, patternsOf(routes, '/it/second'));
  return {
    context: inContext,
    Nunjucks: inContext,
    Handlebars: inContext,
    '6 optionals': plain,
    '10 optionals': plain,
    reordered: plain,
    positional: plain,
    query: {
      write: (name, values) => `${plain.write(name, values)}?${new URLSearchParams({ page: 2, sort: 'name' })}`,
    },
    list: list(plain),
    uuid: plain,
  };
}

function prepareHref(source) {
  const pattern = RoutePattern.parse(source);
  return (values) => createHref(pattern, values);
}

export const WRITERS = ['path-to-regexp', 'route-pattern'];

export const PEERS = {
  medley({ routes }) {
    const router = new MedleyRouter();
    for (const route of routes) router.register(colonPath(route)).name = route.name;
    return {
      resolvers: resolving((path) => router.find(path), { cutsQuery: true }),
      read: ({ store, params }) => [store.name, params],
    };
  },
  memoirist({ routes }) {
    const router = new Memoirist();
    for (const route of routes) router.add('GET', colonPath(route), route.name);
    return { resolvers: resolving((path) => router.find('GET', path)), read: readStore };
  },
  'find-my-way'({ routes }) {
    const router = FindMyWay({ querystringParser: () => undefined });
    const handler = () => {};
    for (const route of routes) router.on('GET', colonPath(route), handler, route.name);
    return {
      resolvers: resolving((path) => router.find('GET', path), { cutsQuery: true, decodes: true }),
      read: readStore,
    };
  },
  rou3({ routes }) {
    const router = rou3(routes);
    return { resolvers: resolving((path) => findRoute(router, 'GET', path)), read: readData };
  },
  'rou3 compiled'({ routes }) {
    const find = compileRouter(rou3(routes));
    return { resolvers: resolving((path) => find('GET', path)), read: readData };
  },
  'Hono RegExp': hono(RegExpRouter),
  'Hono Trie': hono(TrieRouter),
  'Hono Pattern': hono(PatternRouter),
  'Hono Linear': hono(LinearRouter),
  'route-pattern'({ kind, routes }) {
    if (kind === 'links') {
      const list = ({ write }) => ({ write: (name, { tags }) => write(name, { tags: tags.join('/') }) });
      return { writers: linkWriters(routes, prepareHref, { optional: (key) => `(/${key}\\::${key})`, list }) };
    }
    const matcher = createMultiMatcher();
    for (const route of routes) matcher.add(colonPath(route), route.name);
    const resolvers = {
      all: (path) => matcher.match(`https://api.example.com${path}`),
      absolute: (url) => matcher.match(url),
    };
    return { resolvers, read: readData, writers: { reverse: writerOf(prepareHref, patternsOf(routes)) } };
  },
  'path-to-regexp'({ kind, routes }) {
    if (kind === 'links') {
      return {
        writers: linkWriters(routes, compile, { optional: (key) => `{/${key}\\::${key}}`, list: (plain) => plain }),
      };
    }
    if (kind === 'wildcard') {
      const patterns = routes.map((route) => [route.name, colonPath(route, (name) => `*${name}`)]);
      // It takes a wildcard's value as a list of segments. Splitting the value is not timed.
      const prepare = (kwargs) => ({ ...kwargs, project: kwargs.project.split('/') });
      return { writers: { reverse: { ...writerOf(compile, patterns), prepare } } };
    }
    const layers = routes.map((route) => ({ name: route.name, match: match(colonPath(route)) }));
    const find = (path) => {
      for (const layer of layers) {
        const found = layer.match(path);
        if (found) return { data: layer.name, params: found.params };
      }
      return undefined;
    };
    return {
      resolvers: resolving(find, { decodes: true }),
      read: readData,
      writers: { reverse: writerOf(compile, patternsOf(routes)) },
    };
  },
};
