// The guard's promise, over random tables, spellings, methods, options and views that pass.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, host, i18nPatterns, include, optional, path, url, urlSugar } from 'urls-sugar';
import { byMethod, HttpError } from 'urls-sugar/http';
import { HANDLERS } from '../support/handlers.js';
import { rounds } from '../support/random.js';

const ROUTES = ['a', 'a/', 'b/', '', 'a/b', 'a/b/', '<x>', '<x>/', '<path:p>'];
const PIECES = ['/a', '/a', '/b', '/b', '/%61', '/it', '/en', '/', '/a%2Fb', '/A', '/.', '/%2e%2e', '/b;x'];
const METHODS = ['GET', 'GET', 'GET', 'HEAD', 'POST', 'OPTIONS', 'DELETE'];

/** Each guard and view logs its turn. `guardsOf` has the guards that enclose each view, known without asking the router. */
function randomSite(random, { view, middleware }, log) {
  const guardsOf = new Map();
  const denying = new Set();
  let count = 0;
  const guarded = (outer) => {
    const own = random.list(0, 2, () => `guard ${count++}`);
    for (const guard of own) if (random.chance(0.15)) denying.add(guard);
    const use = own.map((guard) =>
      middleware(({ route }) => {
        log.push({ guard, route });
        if (denying.has(guard)) throw new HttpError(401);
      }),
    );
    return { use, all: [...outer, ...own] };
  };
  const entry = (outer, depth) => {
    const { use, all } = guarded(outer);
    if (depth < 2 && random.chance(0.25)) {
      return path(random.pick(['', 'a/', '<y>/']), include(random.list(1, 3, () => entry(all, depth + 1))), { use });
    }
    const name = `view ${count++}`;
    guardsOf.set(name, all);
    const answers = random.chance(0.55);
    const plain = view(({ route }) => log.push({ view: name, route }) && (answers ? name : undefined));
    const target = random.chance(0.25) ? byMethod({ GET: plain }) : plain;
    if (random.chance(0.15)) return url(random.pick(['', 'b', '^a/?$']), target, { name, use });
    if (random.chance(0.15)) return urlSugar([optional('a'), optional('b')], target, { name, use });
    return path(random.pick(ROUTES), target, { name, use });
  };
  const list = (outer) => random.list(1, 4, () => entry(outer, 0));
  const { use, all } = guarded([]);
  const entries = [
    random.chance(0.3) ? host('<tenant>.test', list(all), { use }) : [],
    random.chance(0.4)
      ? i18nPatterns({ languages: ['en', 'it'], prefix: random.pick(['always', 'except-default']) }, list([]))
      : [],
    list([]),
  ];
  return { entries, guardsOf, denying };
}

for (const [name, kit] of Object.entries(HANDLERS)) {
  test(`under the ${name} handler, nothing is answered for a row around its guards, and no redirect loops`, async (t) => {
    const seen = { 200: 0, 204: 0, 302: 0, 308: 0, 401: 0, 404: 0, 405: 0 };
    for (const random of rounds(name === 'node' ? 40 : 200)) {
      const log = [];
      const { entries, guardsOf, denying } = randomSite(random, kit, log);
      let outer;
      const options = {
        trailingSlash: random.pick(['redirect', 'redirect', 'ignore', 'strict']),
        chooseLanguage: random.chance(0.5),
        use: [kit.middleware((context) => void log.push({ outer: (outer = context) }))],
      };
      const ask = await kit.site(t, entries, options);
      const table = createRouter(entries)
        .routes.map(({ pattern }) => pattern)
        .join(' ');

      for (let count = 0; count < 25; count++) {
        const method = random.pick(METHODS);
        const headers = { host: random.pick(['a.test', 'A.test.:80', 'other.example']) };
        let target = random.list(1, 3, () => random.pick(PIECES)).join('') + random.pick(['', '/', '?/']);
        for (const visited = []; target !== undefined;) {
          const context = `${method} ${visited} ${target} in ${table}`;
          assert.ok(visited.push(target) <= 4, context);
          log.length = 0;
          const answer = await ask(target, { method, headers });
          seen[answer.status]++;
          assert.deepEqual(
            log.flatMap((event, at) => (event.outer ? at : [])),
            [0],
            context,
          );

          const guardsBefore = (route, end) =>
            log.slice(0, end).flatMap((event) => (event.route === route && event.guard) || []);
          const views = log.filter((event) => event.view);
          assert.equal(new Set(views.map((event) => event.view)).size, views.length, context);
          for (const event of views) {
            const guards = guardsOf.get(event.view);
            assert.deepEqual(
              guardsBefore(event.route, log.indexOf(event)).slice(-guards.length || Infinity),
              guards,
              context,
            );
            assert.ok(!guards.some((guard) => denying.has(guard)), context);
          }
          if (answer.status === 401) assert.ok(denying.has(log.at(-1).guard), context);
          else if (answer.status !== 404) {
            assert.deepEqual(guardsBefore(outer.route), guardsOf.get(outer.route.name), context);
          } else assert.equal(outer.route, undefined, context);
          target = answer.headers.location;
          assert.ok(method !== 'OPTIONS' || target === undefined, context);
        }
      }
    }
    assert.ok(
      Object.values(seen).every((count) => count > 0),
      JSON.stringify(seen),
    );
  });
}
