// Express's guards, helpers and middleware, each with the real package.
import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { test } from 'node:test';
import timeout from 'connect-timeout';
import express from 'express';
import { expressjwt } from 'express-jwt';
import { rateLimit } from 'express-rate-limit';
import { matchedData, param, validationResult } from 'express-validator';
import { createMocks } from 'node-mocks-http';
import { Passport } from 'passport';
import { Strategy } from 'passport-local';
import { createRouter, include, path, url, urlSugar } from '../../dist/index.js';
import { toNodeHandler } from '../../dist/node/index.js';
import { scratchProject } from '../support/compile.js';
import { eventually, serve } from '../support/http.js';

const say = (text) => (_req, res) => res.end(text);
const errorView = (_req, res, { status, error }) => res.end(`ours ${status} ${error?.code ?? error?.name}`);

/** The status of each answer, with its location or else its body. The requests go one at a time. */
async function answers(ask, targets, options) {
  const all = [];
  for (const target of targets) {
    const { status, headers, body } = await ask(target, options);
    all.push(`${status} ${headers.location ?? body}`);
  }
  return all;
}

for (const [kind, entry] of Object.entries({
  path: path('admin/users/', say('secret')),
  url: url('^admin/users/$', say('secret')),
  'url with a choice': url('^(?:admin|staff)/(?P<list>[a-z]+)/$', say('secret')),
  urlSugar: urlSugar(['admin', 'users'], say('secret')),
  include: path('admin/', include([path('users/', say('secret'))])),
})) {
  test(`an escaped letter does not pass Express's guard: ${kind}`, async (t) => {
    const guard = (req, res, next) => (req.headers['x-staff'] ? next() : res.status(403).end('guard'));
    const handler = toNodeHandler(createRouter([entry]));
    const ask = await serve(t, express().use('/admin', guard).use(handler));
    assert.deepEqual(await answers(ask, ['/%61dmin/users/', '/ad%6Di%6e/users/?q=%61', '/admin/users/']), [
      '308 /admin/users/',
      '308 /admin/users/?q=%61',
      '403 guard',
    ]);
    assert.deepEqual(await answers(ask, ['/%61dmin/users/'], { method: 'POST' }), ['308 /admin/users/']);
    assert.deepEqual(await answers(ask, ['/admin/users/'], { headers: { 'x-staff': '1' } }), ['200 secret']);
  });
}

test('the plain spelling keeps the mount, and the escapes in a value', async (t) => {
  const view = (_req, res, { kwargs }) => res.end(kwargs.name);
  const ask = await serve(t, express().use('/site', toNodeHandler(createRouter([path('users/<name>/', view)]))));
  assert.deepEqual(await answers(ask, ['/site/%75sers/%61nn/', '/site/users/%61nn/']), [
    '308 /site/users/%61nn/',
    '200 ann',
  ]);
});

test("passport's redirects on a bare server, behind an empty express()", async (t) => {
  const passport = new Passport().use(
    new Strategy((name, password, done) => done(null, password === 'right' && { name })),
  );
  const login = passport.authenticate('local', { session: false, failureRedirect: '/login/?failed' });
  const welcome = (req, res, { kwargs }) => res.json([kwargs.org, req.params.org, req.user.name]);
  const router = createRouter([path('<org>/login/', welcome, { use: [login] })]);
  const ask = await serve(t, toNodeHandler(router, { use: [express(), express.urlencoded()] }));
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const post = (body) => answers(ask, ['/acme/login/'], { method: 'POST', headers, body });
  assert.deepEqual(await post('username=ann&password=wrong'), ['302 /login/?failed']);
  assert.deepEqual(await post(''), ['302 /login/?failed']);
  assert.deepEqual(await post('username=ann&password=right'), ['200 ["acme","acme","ann"]']);
});

test('express-rate-limit on a bare server, behind an empty express(), counts a request that passes once', async (t) => {
  const logged = t.mock.method(console, 'error', () => {});
  const router = createRouter([path('a/', (_req, _res, { pass }) => pass()), path('a/', say('second'))]);
  const ask = await serve(t, toNodeHandler(router, { use: [express(), rateLimit({ limit: 3, windowMs: 3_600_000 })] }));
  const all = [await ask('/a/'), await ask('/nothing'), await ask('/a/'), await ask('/a/')];
  assert.deepEqual(
    all.map(({ status, headers }) => `${status} ${headers['x-ratelimit-remaining']}`),
    ['200 2', '404 1', '200 0', '429 0'],
  );
  assert.equal(all[0].body, 'second');
  assert.ok(all[3].headers['retry-after']);
  assert.equal(logged.mock.callCount(), 0);
});

function token(payload, secret) {
  const text = [{ alg: 'HS256' }, payload]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${text}.${createHmac('sha256', secret).update(text).digest('base64url')}`;
}

test('express-jwt gives 401', async (t) => {
  const use = [expressjwt({ secret: 'right', algorithms: ['HS256'] })];
  const router = createRouter([path('me', (req, res) => res.end(req.auth.sub), { use })]);
  const reported = [];
  const ask = await serve(t, toNodeHandler(router, { errorView, onError: (error) => reported.push(error) }));
  const signed = (secret) =>
    answers(ask, ['/me'], { headers: { authorization: `Bearer ${token({ sub: 'ann' }, secret)}` } });
  assert.deepEqual(await answers(ask, ['/me']), ['401 ours 401 credentials_required']);
  assert.deepEqual(await signed('wrong'), ['401 ours 401 invalid_token']);
  assert.deepEqual(await signed('right'), ['200 ann']);
  assert.deepEqual(reported, []);

  const plain = await (await serve(t, toNodeHandler(router)))('/me');
  assert.equal(plain.status, 401);
  assert.doesNotMatch(plain.body, /token/);
});

test('connect-timeout gives 503 for a view that never answers', async (t) => {
  const use = [timeout(10)];
  const never = () => new Promise(() => {});
  for (const [entryOptions, options] of [
    [{ use }, {}],
    [{}, { use }],
  ]) {
    const router = createRouter([path('slow', never, entryOptions)]);
    const ask = await serve(t, toNodeHandler(router, { ...options, errorView, onError() {} }));
    assert.deepEqual(await answers(ask, ['/slow']), ['503 ours 503 ETIMEDOUT']);
  }
});

test("an error's bare status counts in next(error), and not in a throw", async (t) => {
  for (const key of ['status', 'statusCode']) {
    const error = Object.assign(new Error('from upstream'), { [key]: 401 });
    const fail = () => {
      throw error;
    };
    const router = createRouter([
      path('next', say('view'), { use: [(_req, _res, next) => next(error)] }),
      path('middleware', say('view'), { use: [fail] }),
      path('view', fail),
      path('async', async () => fail()),
    ]);
    const reported = [];
    const ask = await serve(t, toNodeHandler(router, { errorView, onError: (failure) => reported.push(failure) }));
    assert.deepEqual(await answers(ask, ['/next', '/middleware', '/view', '/async']), [
      '401 ours 401 Error',
      ...Array(3).fill('500 ours 500 Error'),
    ]);
    assert.deepEqual(reported, [error, error, error]);
  }
});

for (const [where, listenerFor] of Object.entries({
  'under Express': (app, router, options) => app.use(toNodeHandler(router, options)),
  'behind an empty express()': (app, router, options) => toNodeHandler(router, { ...options, use: [app] }),
})) {
  test(`${where}, a failure of render, sendFile or format reaches our error handlers`, async (t) => {
    const folder = scratchProject(t, { 'good.ejs': '<%= 1 + 1 %>', 'bad.ejs': '<%= missing %>' });
    const router = createRouter([
      path('render/<name>', (_req, res, { kwargs }) => res.render(kwargs.name)),
      path('file', (_req, res) => res.sendFile(join(folder, 'missing.txt'))),
      path('format', (_req, res) => res.format({ json: () => res.json(1) })),
      path('middleware', say('view'), { use: [(_req, res) => res.render('bad')] }),
    ]);
    const app = express().set('views', folder).set('view engine', 'ejs');
    const ask = await serve(t, listenerFor(app, router, { errorView, onError() {} }));
    const targets = ['/render/good', '/render/bad', '/render/missing', '/file', '/format', '/middleware'];
    assert.deepEqual(await answers(ask, targets, { headers: { accept: 'text/html' } }), [
      '200 2',
      '500 ours 500 ReferenceError',
      '500 ours 500 Error',
      '404 ours 404 ENOENT',
      '406 ours 406 NotAcceptableError',
      '500 ours 500 ReferenceError',
    ]);
  });
}

test('Express gets its own req.next and req.params back on hand-over', async (t) => {
  const router = createRouter([
    path('pass/<id>', (req, res, { pass }) => {
      res.setHeader('X-Params', JSON.stringify(req.params));
      return pass();
    }),
    path('fail/<id>', (req, res) => res.setHeader('X-Params', JSON.stringify(req.params)).render('missing.ejs')),
  ]);
  const handler = toNodeHandler(router, { use: [(_req, _res, next) => next()] });
  // Express resets `req.params` for each layer, so this looks before it goes on.
  const watched = (req, res, next) => {
    const before = { next: req.next, params: req.params };
    handler(req, res, (error) => {
      res.setHeader('X-After', JSON.stringify([req.next === before.next, req.params === before.params, req.params]));
      next(error);
    });
  };
  const app = express()
    .use('/:org', watched)
    .use((_req, res) => res.format({}))
    .use((error, _req, res, _next) => res.end(`Express ${error.name}`));
  const ask = await serve(t, app);
  for (const [target, params, body] of [
    ['/acme/pass/3', '{"org":"acme","id":"3"}', 'Express NotAcceptableError'],
    ['/acme/fail/3', '{"org":"acme","id":"3"}', 'Express Error'],
    ['/acme/nothing', undefined, 'Express NotAcceptableError'],
  ]) {
    const { headers, body: sent } = await ask(target);
    assert.deepEqual([headers['x-params'], headers['x-after'], sent], [params, '[true,true,{"org":"acme"}]', body]);
  }
});

test("express-validator's param() sees the kwargs, with or without Express", async (t) => {
  const view = (req, res, { kwargs }) => {
    const faults = validationResult(req)
      .array()
      .map((fault) => `${fault.location}.${fault.path}=${fault.value}`);
    res.end(JSON.stringify([faults, matchedData(req), kwargs]));
  };
  const use = [param('id').isInt({ min: 1 }).toInt()];
  const handler = toNodeHandler(createRouter([path('text/<id>', view, { use }), path('int/<int:id>', view, { use })]));
  for (const listener of [handler, express().use(handler)]) {
    assert.deepEqual(await answers(await serve(t, listener), ['/text/3', '/text/x', '/int/3', '/int/0']), [
      '200 [[],{"id":3},{"id":"3"}]',
      '200 [["params.id=x"],{},{"id":"x"}]',
      '200 [[],{"id":3},{"id":3}]',
      '200 [["params.id=0"],{},{"id":0}]',
    ]);
  }
});

test('another toNodeHandler as a view gives 404 on a miss', async (t) => {
  const inner = toNodeHandler(createRouter([path('in/page', say('inner'))]));
  const outer = toNodeHandler(createRouter([url('^in/', inner)]));
  for (const listener of [outer, express().use(outer)]) {
    const ask = await serve(t, listener);
    assert.deepEqual([(await ask('/in/page')).body, (await ask('/in/nothing')).status], ['inner', 404]);
  }
});

test("node-mocks-http's default response gets an answer", async () => {
  const router = createRouter([
    path('item/<int:pk>/', (_req, res, { kwargs }) => res.json(kwargs), { use: [(_req, _res, next) => next()] }),
    path('fail', () => Promise.reject(new Error('failed'))),
  ]);
  const reported = [];
  const handler = toNodeHandler(router, { onError: (error) => reported.push(error.message) });
  const all = [];
  for (const target of ['/item/3/', '/item/3', '/nothing', '/fail']) {
    const { req, res } = createMocks({ url: target });
    handler(req, res);
    await eventually(res._isEndCalled, () => `an answer to ${target}: ${reported}`);
    all.push(res);
  }
  assert.deepEqual(
    all.map((res) => res.statusCode),
    [200, 308, 404, 500],
  );
  assert.deepEqual(all[0]._getJSONData(), { pk: 3 });
  assert.deepEqual(reported, ['failed']);
});

test("node-mocks-http's default baseUrl, a copy of the url, is no mount point", () => {
  const view = (_req, res, { reverse }) => res.end(reverse('item', { pk: 4 }));
  const handler = toNodeHandler(createRouter([path('item/<int:pk>/', view, { name: 'item' })]));
  const [page, redirect] = ['/item/3/', '/item/3'].map((target) => {
    const { req, res } = createMocks({ url: target });
    handler(req, res);
    return res;
  });
  assert.deepEqual([page._getData(), redirect.getHeader('location')], ['/item/4/', '/item/3/']);
});
