// The guard's promise, over random tables, spellings, methods, options and views that pass.
import assert from 'node:assert/strict';
import { posix } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { constant, createRouter, host, i18nPatterns, include, optional, path, url, urlSugar } from 'urls-sugar';
import { byMethod, HttpError } from 'urls-sugar/http';
import { internalsOf } from '../../dist/router.js';
import { HANDLERS, throwing } from '../support/handlers.js';
import { rounds } from '../support/random.js';

const ROUTES = ['a', 'a/', 'b/', '', 'a/b', 'a/b/', '<x>', '<x>/', '<path:p>', 'A', 'A/', 'a/B/', 'B/<x>'];
const PIECES = [
  '/a',
  '/a',
  '/b',
  '/b',
  '/%61',
  '/it',
  '/en',
  '/',
  '/a%2Fb',
  '/A',
  '/B',
  '/%41',
  '/IT',
  '/.',
  '/%2e%2e',
  '/b;x',
];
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
    // Each guard leaves a key in `meta`, so that a row's tells which enclose it.
    const meta = Object.fromEntries(own.map((guard) => [guard, true]));
    const all = [...outer, ...own];
    const errorView = random.chance(0.2)
      ? view(({ status }) => log.push({ errorFor: all, status }) && 'error')
      : undefined;
    return { use, all, terms: { use, meta, errorView, canonical: random.pick([undefined, undefined, true]) } };
  };
  const aliases = () =>
    constant(
      random.pick([
        ['a', 'b'],
        ['b', 'a'],
        ['it', 'a'],
        ['A', 'a'],
      ]),
      { suffix: random.pick(['/', '']) },
    );
  const entry = (outer, depth) => {
    const { all, terms } = guarded(outer);
    if (depth < 2 && random.chance(0.25)) {
      const inner = include(random.list(1, 3, () => entry(all, depth + 1)));
      return random.chance(0.3)
        ? urlSugar([aliases()], inner, terms)
        : path(random.pick(['', 'a/', '<y>/']), inner, terms);
    }
    const name = `view ${count++}`;
    guardsOf.set(name, all);
    const answers = random.chance(0.55);
    const plain = view(({ route }) => log.push({ view: name, route }) && (answers ? name : undefined));
    const ofMethod = random.chance(0.25) ? guarded([]) : undefined;
    guardsOf.set(`${name} GET`, ofMethod?.all ?? []);
    const target = ofMethod ? byMethod({ GET: [...ofMethod.use, plain] }) : plain;
    if (random.chance(0.25)) return urlSugar([aliases()], target, { name, ...terms });
    if (random.chance(0.15)) return url(random.pick(['', 'b', '^a/?$']), target, { name, ...terms });
    if (random.chance(0.15)) return urlSugar([optional('a'), optional('b')], target, { name, ...terms });
    return path(random.pick(ROUTES), target, { name, ...terms });
  };
  const list = (outer) => random.list(1, 4, () => entry(outer, 0));
  const { all, terms } = guarded([]);
  const entries = [
    random.chance(0.3) ? host('<tenant>.test', list(all), terms) : [],
    random.chance(0.4)
      ? i18nPatterns({ languages: ['en', 'it'], prefix: random.pick(['always', 'except-default']) }, list([]))
      : [],
    list([]),
  ];
  return { entries, guardsOf, denying };
}

for (const [name, kit] of Object.entries(HANDLERS)) {
  test(`under the ${name} handler, nothing is answered for a row around its guards, and no redirect loops`, async (t) => {
    const seen = { 200: 0, 204: 0, 301: 0, 302: 0, 308: 0, 401: 0, 404: 0, 405: 0 };
    for (const random of rounds(name === 'node' ? 30 : 135)) {
      const log = [];
      const { entries, guardsOf, denying } = randomSite(random, kit, log);
      let outer;
      const options = {
        trailingSlash: random.pick(['redirect', 'redirect', 'ignore', 'strict']),
        letterCase: random.pick(['redirect', 'ignore', 'strict']),
        mount: random.pick(['', '', '/M']),
        chooseLanguage: random.chance(0.5),
        use: [kit.middleware((context) => void log.push({ outer: (outer = context) }))],
      };
      const basePath = random.pick(['', '', '/Base']);
      const ask = await kit.site(t, entries, options, { basePath });
      const router = createRouter(entries, { basePath });
      const table = router.routes.map(({ pattern }) => pattern).join(' ');

      for (let count = 0; count < 25; count++) {
        const method = random.pick(METHODS);
        const headers = { host: random.pick(['a.test', 'A.test.:80', 'other.example']) };
        const hostname = headers.host.toLowerCase().replace('.:80', '');
        const base = random.pick([basePath, basePath, basePath.toLowerCase()]);
        let target = base + random.list(1, 3, () => random.pick(PIECES)).join('') + random.pick(['', '/', '?/']);
        for (const visited = []; target !== undefined;) {
          const context = `${method} ${visited} ${target} in ${table} with ${JSON.stringify(options)}`;
          assert.ok(visited.push(target) <= 6, context);
          log.length = 0;
          const answer = await ask(target, { method, headers, isRaw: true });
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
            assert.deepEqual(Object.keys({ ...event.route.meta }), guardsOf.get(event.view), context);
            const guards = [...guardsOf.get(event.view), ...guardsOf.get(`${event.view} GET`)];
            assert.deepEqual(
              guardsBefore(event.route, log.indexOf(event)).slice(-guards.length || Infinity),
              guards,
              context,
            );
            assert.ok(!guards.some((guard) => denying.has(guard)), context);
          }
          const turns = log.flatMap((event) => event.guard ?? []);
          for (const { errorFor, status } of log.filter((event) => event.errorFor)) {
            assert.equal(status, answer.status, context);
            // A guard that refuses keeps the later ones from their turn.
            if (status !== 401) {
              assert.ok(
                errorFor.every((guard) => turns.includes(guard) && !denying.has(guard)),
                context,
              );
            }
          }
          if (answer.status === 401) assert.ok(denying.has(turns.at(-1)), context);
          else if (answer.status !== 404) {
            const ofMethod = [200, 301].includes(answer.status) ? guardsOf.get(`${outer.route.name} GET`) : [];
            assert.deepEqual(guardsBefore(outer.route), [...guardsOf.get(outer.route.name), ...ofMethod], context);
          } else assert.equal(outer.route, undefined, context);
          assert.ok(answer.headers.location?.startsWith(`${options.mount}/`) ?? true, context);
          const location = answer.headers.location?.slice(options.mount.length);
          if (answer.status === 301) {
            const there = [...internalsOf(router).resolver.matchesOf(location, hostname, 0)].map(({ route }) => route);
            assert.match(location, /^\/(?!\/)/, context);
            assert.ok(
              there.some(({ name: own, language }) => own === outer.route.name && language === outer.language),
              context,
            );
          }
          target = location;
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

const SECRET = 'secret';
const ERRORS = [
  () => new HttpError(403),
  () => new Error('no'),
  () => runInNewContext('new TypeError("no")'),
  () => runInNewContext('Object.create(Error.prototype)'),
  () => new DOMException('no'),
];
/** A converter that completes a link from the database, as `/7/` becomes `/7-secret/`. */
const titled = { pattern: '\\d+(?:-\\w+)?', parse: (text) => Number.parseInt(text), format: (pk) => `${pk}-${SECRET}` };

/** The ways in which middleware refuses a visitor. No request of this test has credentials. */
function randomGuard(random, { middleware, header }) {
  const error = random.pick(ERRORS)();
  const nextIn = (given) => given.find((each) => typeof each === 'function');
  return random.pick([
    middleware(throwing(error)),
    (...given) => nextIn(given)(error),
    (...given) => nextIn(given)(header(given[0], 'authorization') ? undefined : new HttpError(401)),
  ]);
}

/** A site in which every way to `SECRET` is guarded, with the paths of its pages and the prefix that a proxy guards. */
function siteWithSecrets(random, kit) {
  const secret = kit.view(() => SECRET);
  const guard = () => randomGuard(random, kit);
  const signIn = (request, next) => next(new Request(request, { headers: { authorization: 'internal' } }));
  const passing = () =>
    url(
      '',
      kit.view(() => undefined),
      { use: kit === HANDLERS.fetch ? [signIn] : [] },
    );
  // Like most code that reads files, this view resolves dot segments and takes a backslash for a slash.
  const files = kit.view(({ kwargs }) =>
    posix.normalize(`/${kwargs.p.replaceAll('\\', '/')}`).startsWith('/private/') ? SECRET : 'public',
  );
  const front = `${random.pick([...'a@:+,;=!$&()*~'])}team/`;
  const options = { converters: { titled }, canonical: random.chance(0.7) };
  const entries = [
    random.list(0, 2, passing),
    path('files/private/<path:p>', secret, { use: [guard()] }),
    path('files/<path:p>', files),
    random.pick([
      () => path('doc/<titled:pk>/', secret, { ...options, use: [guard()] }),
      () => path('doc/', include([passing(), path('<titled:pk>/', secret, options)]), { use: [guard()] }),
      () => path('doc/<titled:pk>/', byMethod({ [random.pick(['GET', 'POST'])]: [guard(), secret] }), options),
      () => path('doc/<titled:pk>/', byMethod({ GET: [guard(), secret], HEAD: kit.view(() => '') }), options),
      () => path('doc/<titled:pk>/', byMethod({ GET: byMethod({ GET: [guard(), secret] }) }), options),
    ])(),
    path(front, secret),
  ];
  return { entries, front: `/${front}`, pages: ['/files/private/a', '/doc/7/', `/doc/7-a/`, `/${front}`] };
}

/** Another spelling of a path, which some layer between the client and the disk may take for the same. */
function respelled(random, sent) {
  if (random.chance(0.25)) return sent.replace(/\/$/, '');
  const at = random.between(1, sent.length - 1);
  // Only a view can know whether its values, such as a file's name, have a letter case.
  if (random.chance(0.3) && !/^\/files\/./i.test(sent.slice(0, at + 1))) {
    return sent.slice(0, at) + sent[at].toUpperCase() + sent.slice(at + 1);
  }
  if (sent[at] === '/') {
    return sent.slice(0, at) + random.pick(['/./', '/x/../', '/x/%2e%2E/', '/%2e/', '\\', '']) + sent.slice(at + 1);
  }
  // An escaped backslash is data, as `%2F` is, and the view must check it.
  if (sent[at] === '\\' || sent.slice(Math.max(0, at - 2), at + 1).includes('%')) return sent;
  return `${sent.slice(0, at)}%${sent.charCodeAt(at).toString(16)}${sent.slice(at + 1)}`;
}

for (const [name, kit] of Object.entries(HANDLERS)) {
  test(`under the ${name} handler, no spelling, method, pass or error gets a guarded row's content out`, async (t) => {
    const leaks = new Set();
    for (const random of rounds(name === 'node' ? 40 : 120)) {
      const { entries, front, pages } = siteWithSecrets(random, kit);
      const letterCase = random.pick(['strict', 'redirect', 'ignore']);
      const ask = await kit.site(t, entries, { letterCase, onError() {} });
      for (let count = 0; count < 25; count++) {
        const method = random.pick(METHODS);
        let target = random.list(0, 3, () => 0).reduce((sent) => respelled(random, sent), random.pick(pages));
        // The proxy reads the raw path, and its guard refuses everything below its prefix. Every Fetch runtime parses
        // the URL, so there the proxy must do that too.
        const atProxy = () => (name === 'node' ? target : new URL(`http://a.test${target}`).pathname);
        // If the handler ignores letter case, the proxy must too.
        const isBlocked = () => (letterCase === 'ignore' ? atProxy().toLowerCase() : atProxy()).startsWith(front);
        while (target !== undefined && !isBlocked()) {
          const { headers, body } = await ask(target, { method, isRaw: true });
          if (`${body} ${headers.location}`.includes(SECRET)) leaks.add(`${method} ${target}`);
          target = headers.location;
        }
      }
    }
    assert.deepEqual([...leaks], []);
  });
}
