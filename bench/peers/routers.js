// Each peer behind the interface that `../routers.js` describes, called in its fastest documented way.
import FindMyWay from 'find-my-way';
import { LinearRouter } from 'hono/router/linear-router';
import { PatternRouter } from 'hono/router/pattern-router';
import { RegExpRouter } from 'hono/router/reg-exp-router';
import { TrieRouter } from 'hono/router/trie-router';
import { Memoirist } from 'memoirist';
import { compile, match } from 'path-to-regexp';
import { addRoute, createRouter, findRoute } from 'rou3';
import { compileRouter } from 'rou3/compiler';

const colonPath = ({ segments }) =>
  segments.map((each) => (typeof each === 'string' ? `/${each}` : `/:${each.name}`)).join('') || '/';

function rou3(routes) {
  const router = createRouter();
  for (const route of routes) addRoute(router, 'GET', colonPath(route), route.name);
  return router;
}
const readRou3 = ({ data, params }) => [data, params];

function hono(Router) {
  return {
    decodes: false,
    build({ routes }) {
      const router = new Router();
      for (const route of routes) router.add('GET', colonPath(route), route.name);
      return {
        resolve(path) {
          const [[first], stash] = router.match('GET', path);
          if (!first || !stash) return first;
          // This router gives positions in a stash; Hono's request object makes the parameters from them.
          const params = {};
          for (const key in first[1]) params[key] = stash[first[1][key]];
          return [first[0], params];
        },
        read: (found) => found,
      };
    },
  };
}

export const ROUTERS = {
  memoirist: {
    decodes: false,
    build({ routes }) {
      const router = new Memoirist();
      for (const route of routes) router.add('GET', colonPath(route), route.name);
      return { resolve: (path) => router.find('GET', path), read: ({ store, params }) => [store, params] };
    },
  },
  'find-my-way': {
    decodes: true,
    build({ routes }) {
      const router = FindMyWay();
      const handler = () => {};
      for (const route of routes) router.on('GET', colonPath(route), handler, route.name);
      return { resolve: (path) => router.find('GET', path), read: ({ store, params }) => [store, params] };
    },
  },
  rou3: {
    decodes: false,
    build({ routes }) {
      const router = rou3(routes);
      return { resolve: (path) => findRoute(router, 'GET', path), read: readRou3 };
    },
  },
  'rou3 compiled': {
    decodes: false,
    build({ routes }) {
      const find = compileRouter(rou3(routes));
      return { resolve: (path) => find('GET', path), read: readRou3 };
    },
  },
  'Hono RegExp': hono(RegExpRouter),
  'Hono Trie': hono(TrieRouter),
  'Hono Pattern': hono(PatternRouter),
  'Hono Linear': hono(LinearRouter),
  'path-to-regexp': {
    decodes: true,
    build({ routes }) {
      const layers = routes.map((route) => ({ name: route.name, match: match(colonPath(route)) }));
      const writers = new Map(routes.map((route) => [route.name, compile(colonPath(route))]));
      return {
        resolve(path) {
          for (const layer of layers) {
            const found = layer.match(path);
            if (found) return [layer.name, found.params];
          }
          return undefined;
        },
        read: (found) => found,
        reverse: (name, kwargs) => writers.get(name)(kwargs),
      };
    },
  },
};
