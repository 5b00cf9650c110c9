// The page "From Express", held to Express itself.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import express from 'express';
import express4 from 'express4';
import { Passport } from 'passport';
import { Strategy } from 'passport-local';
import { check } from '../../dist/check.js';
import { byMethod } from '../../dist/http/index.js';
import { constant, createRouter, include, optional, path, str, url, urlSugar, variable } from '../../dist/index.js';
import { asView } from '../../dist/node/as-view.js';
import { toNodeHandler } from '../../dist/node/index.js';
import { ROOT, scratchProject } from '../support/compile.js';
import { answers } from '../support/handlers.js';
import { launch, serve } from '../support/http.js';
import { hostProject } from './project.js';

const say = (name) => (req, res) => res.json([name, { ...req.params }, req.loaded]);
const guard = (req, res, next) => (req.headers.authorization ? next() : res.sendStatus(401));
const load = (req, _res, next) => next(void (req.loaded = `post ${req.params.post}`));
const failing = (_req, _res, next) => setImmediate(next, Object.assign(new Error(), { status: 409 }));
const declining = (_req, _res, next) => next();
const pass = (_req, _res, context) => context.pass();
const PLAIN = [
  'about',
  'contact',
  'login',
  'logout',
  'signup',
  'account/profile',
  'account/delete',
  'Legal/Terms',
  'robots.txt',
  'café',
];

/** The rest of the site, which stays in Express behind either half. */
const withRest = (app) =>
  app
    .get('/legacy/:id', say('legacy'))
    .get('/maybe/:id', say('second'))
    // Express answers OPTIONS only after its last middleware.
    .use((req, res, next) => (req.method === 'OPTIONS' ? next() : res.sendStatus(404)))
    .use((error, _req, res, _next) => res.sendStatus(error.status ?? 500));

function original({ hasCatchAll }) {
  const app = express().get('/', say('home'));
  for (const name of PLAIN) app.get(`/${name}`, say(name));
  app.post('/login', say('log in')).get(['/help', '/faq'], say('help'));
  app.get('/reset/:token', say('reset')).post('/reset/:token', say('set'));
  app.get('/users/new', say('new')).post('/users/login', say('user login'));
  app.get('/users/:id', say('user')).delete('/users/:id', guard, say('remove'));
  app.get('/news{/:page}', say('news')).all('/files/*file', say('file')).get('/report/:id.:format', say('report'));
  app.get('/broken', failing).get('/maybe/:id', declining);
  app.param('post', load).get('/posts/:post', say('post')).get('/posts/:post/comments/:comment', say('comment'));
  app.use('/api', express.Router().get('/', say('api')).get('/items', say('items')).put('/items/:id', say('item')));
  app.use('/admin', guard, express.Router().get('/', say('admin')).get('/stats', say('stats')));
  if (hasCatchAll) app.get('/*rest', (_req, res) => res.send('app'));
  return withRest(app);
}

function ported({ hasCatchAll }) {
  const get = (name) => byMethod({ GET: say(name) });
  const bare = (text) => constant(text, { suffix: '' });
  const router = createRouter([
    path('', get('home')),
    PLAIN.map((name) => path(name, byMethod({ GET: say(name), POST: name === 'login' ? say('log in') : undefined }))),
    urlSugar([bare(['help', 'faq'])], get('help')),
    path('reset/<token>', byMethod({ GET: say('reset'), POST: say('set') })),
    path('users/new', get('new')),
    path('users/login', byMethod({ POST: say('user login') })),
    path('users/<id>', byMethod({ GET: say('user'), DELETE: [guard, say('remove')] })),
    urlSugar([bare('news'), optional(variable('page', str, { prefix: '/', suffix: '' }))], get('news')),
    path('files/<path:file>', say('file')),
    path('report/<id>.<format>', get('report')),
    path('broken', byMethod({ GET: [failing, pass] })),
    path('maybe/<id>', byMethod({ GET: [declining, pass] })),
    path('posts/<post>', include([path('', get('post')), path('/comments/<comment>', get('comment'))]), {
      use: [load],
    }),
    path(
      'api',
      include([
        path('', get('api')),
        path('/items', get('items')),
        path('/items/<id>', byMethod({ PUT: say('item') })),
      ]),
    ),
    path('admin', include([path('', get('admin')), path('/stats', get('stats'))]), { use: [guard] }),
    hasCatchAll ? path('<path:rest>', (_req, res) => res.send('app')) : [],
  ]);
  if (!hasCatchAll) assert.deepEqual(check(router), []);
  return withRest(express().use(toNodeHandler(router, { letterCase: 'ignore', trailingSlash: 'ignore' })));
}

/** Each has its values in braces, which keep their case. */
const PAGES = [
  '/',
  ...PLAIN.slice(0, -1).map((name) => `/${name}`),
  ...'/help /faq /reset/{AbC} /users/{7} /users/{m%C3%BCller} /users/{a%2Fb} /users/{%41%20b} /news /news/{2} /report/{7}.{JSON}'.split(
    ' ',
  ),
  ...'/broken /maybe/{A} /posts/{A} /posts/{A}/comments/{B} /api /api/items /admin /admin/stats /legacy/{A} /nothing'.split(
    ' ',
  ),
  'POST /login',
  'POST /reset/{AbC}',
  'POST /users/login',
  'DELETE /users/{7}',
  'PUT /api/items/{A}',
];

function spellingsOf(page) {
  const inCase = (change) => page.replace(/\{(.*?)\}|[^{]+/g, (own, value) => value ?? change(own));
  const cases = [
    (own) => own,
    (own) => own.toUpperCase(),
    (own) => own.replace(/\b\w/g, (char) => char.toUpperCase()),
    (own) => own.toLowerCase(),
  ];
  return cases
    .map(inCase)
    .flatMap((target) => (target === '/' ? ['/', '/?a=B'] : [target, `${target}/`, `${target}?a=B`]));
}

async function answerOf(ask, method, target, headers) {
  const { status, body, headers: got } = await ask(target, { method, headers });
  return [status, body, got['content-length'], got.location].join(' ');
}

test('an app of 30 routes and its port answer alike in any case, with any last slash, to HEAD and to escaped values', async (t) => {
  const asks = await Promise.all([original, ported].map((make) => serve(t, make({}))));
  let count = 0;
  for (const page of PAGES) {
    const [method, target] = page.includes(' ') ? page.split(' ') : ['GET', page];
    for (const spelling of spellingsOf(target)) {
      for (const [each, headers] of [
        [method, {}],
        [method === 'GET' ? 'HEAD' : method, { authorization: '1' }],
      ]) {
        // Only POST has this path in both, and as sent another route takes it. The page lists that.
        if (target === '/users/login' && !spelling.startsWith('/users/login') && spelling.startsWith('/users/')) {
          continue;
        }
        const [expected, actual] = await Promise.all(asks.map((ask) => answerOf(ask, each, spelling, headers)));
        assert.equal(actual, expected, `${each} ${spelling}`);
        count++;
      }
    }
  }
  assert.ok(count > 750, `${count}`);
});

test('each difference that the page lists is real', async (t) => {
  const page = readFileSync(join(ROOT, 'lib/http/from-express.md'), 'utf8');
  const rows = [...page.matchAll(/^\| `([A-Z]+) (\/\S*)`(.*?) \| (.*?) \| (.*?) \|/gm)];
  assert.equal(rows.length, 12);
  for (const [row, method, target, remark, ...said] of rows) {
    const asks = await Promise.all(
      [original, ported].map((make) => serve(t, make({ hasCatchAll: /catch-all/.test(remark) }))),
    );
    const both = await Promise.all(asks.map((ask) => answerOf(ask, method, target)));
    assert.notEqual(both[0], both[1], row);
    assert.deepEqual(
      both.map((answer) => answer.slice(0, 3)),
      said.map((text) => /^\d{3}/.exec(text)?.[0] ?? '200'),
      row,
    );
  }
});

test("the page's servers", async (t) => {
  const project = hostProject(t);
  const moving = await launch(t, process.execPath, ['moving-server.js'], project);
  assert.deepEqual(await answers(moving, ['/api', '/API/', '/api/Users/1', '/about']), [
    '200 The API',
    '200 The API',
    '200 Ada',
    '200 Still in Express',
  ]);
  assert.match((await moving('/api/users/2')).body, /Cannot GET/);
  const wrapped = await launch(t, process.execPath, ['wrapped-server.js'], project);
  const statuses = {
    '/assets/index.html': 200,
    '/assets/': 200,
    '/assets': 301,
    '/assets/nothing': 404,
    '/assets2': 404,
  };
  for (const [target, status] of Object.entries(statuses)) assert.equal((await wrapped(target)).status, status, target);
});

for (const [version, framework] of Object.entries({ 4: express4, 5: express })) {
  for (const isInside of [true, false]) {
    describe(`asView with the parts of Express ${version}, ${isInside ? 'inside it' : 'on plain Node'}`, () => {
      const site = (t, entries, use = []) => {
        const errorView = (_req, res, { status }) => res.end(`ours ${status}`);
        const last = url('', (req, res) => res.end(`last ${req.url} ${req.baseUrl ?? ''}`));
        const handler = toNodeHandler(createRouter([entries, last]), { use, errorView, onError() {} });
        return serve(t, isInside ? framework().use(handler) : handler);
      };

      test('passport.authenticate', async (t) => {
        const verify = (name, password, done) =>
          setImmediate(done, name === 'down' ? new Error('database') : null, password === 'right' && { name });
        const passport = new Passport().use(new Strategy(verify));
        const login = passport.authenticate('local', {
          session: false,
          successRedirect: '/in',
          failureRedirect: '/out',
        });
        const ask = await site(t, [path('login', asView(login))], isInside ? [] : [framework().use(declining)]);
        const queries = ['username=a&password=right', 'username=a&password=wrong', 'username=down&password=right'];
        assert.deepEqual(
          await answers(
            ask,
            queries.map((query) => `/login?${query}`),
          ),
          ['302 /in', '302 /out', '500 ours 500'],
        );
      });

      test('express.static', async (t) => {
        const root = scratchProject(t, { 'a.txt': 'text' });
        const strict = framework.Router().use('/strict', framework.static(root, { fallthrough: false }));
        const ask = await site(t, [
          path('strict/<path:p>', asView(strict)),
          path('<path:p>', asView(framework.static(root))),
        ]);
        assert.deepEqual(await answers(ask, ['/a.txt', '/b.txt', '/strict/a.txt', '/strict/b.txt']), [
          '200 text',
          '200 last /b.txt',
          '200 text',
          '404 ours 404',
        ]);
      });

      test('a router', async (t) => {
        const api = framework
          .Router()
          .get('/users/:id', (req, res) => res.end(req.params.id))
          .get('/broken', failing);
        const ask = await site(t, [path('api/<path:p>', asView(framework.Router().use('/api', api)))]);
        assert.deepEqual(await answers(ask, ['/api/users/7', '/api/broken', '/api/nothing']), [
          '200 7',
          '409 ours 409',
          '200 last /api/nothing',
        ]);
      });
    });
  }
}
