import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import compression from 'compression';
import connect from 'connect';
import cors from 'cors';
import express from 'express';
import helmet from 'helmet';
import createError from 'http-errors';
import morgan from 'morgan';
import WebSocket from 'ws';
import { createRouter, path, url } from '../../dist/index.js';
import { staticFiles, toNodeHandler } from '../../dist/node/index.js';
import { ROOT } from '../support/compile.js';
import { eventually, launch, serve } from '../support/http.js';
import { assertServesSite } from '../support/manual.js';
import { ALL_ENTRY_POINTS, hostProject, MODULES, RECIPES } from './project.js';

for (const [host, prefix] of [
  ['express', '/site'],
  ['fastify', ''],
  ['koa', ''],
  ['cors', ''],
  ['hono', '/site'],
  ['fetch', ''],
  ['fetch-cors', ''],
]) {
  test(`the recipe for ${host}`, async (t) => {
    await assertServesSite(await launch(t, process.execPath, [`${host}-server.js`], hostProject(t)), prefix);
  });
}

test('under Express: nested mounts that the client chooses, later middleware and error middleware', async (t) => {
  const link = (_req, res, { reverse }) => res.json(reverse('home'));
  const handler = toNodeHandler(
    createRouter([url('^$', link, { name: 'home' }), url('^fail$', () => Promise.reject('route'))]),
  );
  const app = express()
    .use('/:tenant', express.Router().use('/in', handler))
    .use((_req, res) => res.send('later'))
    .use((error, _req, res, _next) => res.send(error.message));
  const ask = await serve(t, app);
  assert.deepEqual(
    await Promise.all(
      ['/a/IN/', '/\\other.test/in/', '/a/in/else', '/a/in/fail'].map(async (target) => (await ask(target)).body),
    ),
    ['"/a/IN/"', '"/%5Cother.test/in/"', 'later', 'a view threw "route"'],
  );
  assert.equal((await ask('/\\other.test/in')).headers.location, '/%5Cother.test/in/');
  assert.equal((await ask('http://other.test/a/in?q')).headers.location, '/a/in/?q');
});

const PREFLIGHT = {
  method: 'OPTIONS',
  headers: { origin: 'https://app.example.com', 'access-control-request-method': 'POST' },
};

/** A recipe with more code after its line `const app = …`. */
const extended = (name, code) => RECIPES[name].replace(/^const app = .*$/m, (line) => `${line}\n${code}`);

for (const server of ['cors-server.js', 'fetch-cors-server.js']) {
  test(`${server} answers a preflight for either spelling, and marks an error page`, async (t) => {
    const ask = await launch(t, process.execPath, [server], hostProject(t));
    const headers = { origin: PREFLIGHT.headers.origin };
    const all = [
      await ask('/page/3', PREFLIGHT),
      await ask('/page/3/', PREFLIGHT),
      await ask('/page/0/', { headers }),
      await ask('/nothing', { headers }),
    ];
    assert.deepEqual(
      all.map((answer) => `${answer.status} ${answer.headers['access-control-allow-origin']}`),
      [204, 204, 403, 404].map((status) => `${status} https://app.example.com`),
    );
    assert.match(all[0].headers['access-control-allow-methods'], /POST/);
    const foreign = await ask('/', { headers: { origin: 'https://other.test' } });
    assert.notEqual(foreign.headers['access-control-allow-origin'], 'https://other.test');
  });
}

test("the recipe for ws upgrades a request only behind its row's guard", async (t) => {
  const ask = await launch(t, process.execPath, ['ws-server.js'], hostProject(t));
  const open = (target, headers) => new WebSocket(`ws://127.0.0.1:${ask.port}${target}`, { headers });
  const member = { cookie: 'session=1f3a' };
  const socket = open('/chat/lobby/', member);
  await once(socket, 'open');
  socket.send('hello');
  assert.equal(String(await once(socket, 'message').then(([data]) => data)), 'lobby: hello');
  socket.close();
  await assert.rejects(once(open('/chat/lobby/'), 'open'), /403/);
  await assert.rejects(once(open('/nothing', member), 'open'), /404/);
  assert.equal((await ask('/chat/lobby/', { headers: member })).status, 426);
});

test('the recipe for ws serves other requests that offer an upgrade', async (t) => {
  const large = 'a'.repeat(300_000);
  const more = "path('echo', (req, res) => req.pipe(res)), staticFiles('', { root: 'files' }), ";
  const server = RECIPES['ws-server.js']
    .replace('createRouter([', `$&${more}`)
    .replace('{ toNodeHandler', '$&, staticFiles');
  const ask = await launch(t, process.execPath, ['a.js'], hostProject(t, { 'a.js': server, 'files/large.txt': large }));
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABk' };
  assert.ok((await ask('/echo', { method: 'POST', headers, body: large })).body === large);
  for (const upgrade of ['h2c', 'websocket']) {
    assert.equal((await ask('/large.txt', { headers: { ...headers, upgrade } })).body.length, large.length);
  }
  assert.equal((await ask('/chat/lobby/', { headers: { ...headers, cookie: 'session=1f3a' } })).status, 426);
});

test('under Express, half an answer that passes is cut and reported', async (t) => {
  const onError = t.mock.fn();
  const half = (_req, res, { pass }) => res.write('a') && pass();
  const ask = await serve(t, express().use(toNodeHandler(createRouter([url('', half)]), { onError })));
  await assert.rejects(ask('/'));
  assert.equal(onError.mock.callCount(), 1);
});

test('the recipe for Next, whose own tsconfig finds every entry point', async (t) => {
  const site = RECIPES['next-site.js'].replace(
    'const api = [',
    "$&host('<tenant>.test', [path('who/', (request, { kwargs }) => new Response(`${kwargs.tenant} ${request.url}`))]),",
  );
  const project = hostProject(t, {
    'app/all.ts': ALL_ENTRY_POINTS,
    'next-site.js': `import { host } from 'urls-sugar';\n${site}`,
  });
  symlinkSync(join(ROOT, 'node_modules/@types/node'), join(project, 'node_modules/@types/node'), 'junction');
  const next = join(MODULES, 'next/dist/bin/next');
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' };
  const built = spawnSync(process.execPath, [next, 'build', '--no-lint'], { cwd: project, env, encoding: 'utf8' });
  assert.equal(built.status, 0, built.stdout + built.stderr);
  assert.match(readFileSync(join(project, 'tsconfig.json'), 'utf8'), /"moduleResolution": "node"/);

  const ask = await launch(t, process.execPath, [next, 'start', '-H', '127.0.0.1', '-p', '$PORT'], project);
  assert.equal((await ask('/api/item/3/')).body, '{"pk":3}');
  assert.equal((await ask('/api/item/3')).headers.location, '/api/item/3/');
  assert.equal((await ask('/api/item/3/', { method: 'PUT', body: 'text' })).body, 'text');
  assert.equal((await ask('/api/item/3/', { method: 'DELETE' })).status, 405);
  assert.equal((await ask('/api/who/', { headers: { host: 'a.test' } })).body, 'a http://a.test/api/who/');
});

test('the recipe for middleware that needs the helpers of Express', async (t) => {
  const ask = await launch(t, process.execPath, ['limited-server.js'], hostProject(t));
  await assertServesSite(ask);
  assert.equal((await ask('/')).headers['x-ratelimit-limit'], '100');
});

test('the Fastify recipe beside its plugins for CORS and cookies', async (t) => {
  const plugins = `app.register(import('@fastify/cors'), { origin: 'https://app.example.com' }).register(import('@fastify/cookie'));
    app.addHook('onRequest', async (request, reply) => void reply.header('set-cookie', 'sent=1').setCookie('lost', '1'));`;
  const ask = await launch(
    t,
    process.execPath,
    ['server.js'],
    hostProject(t, { 'server.js': extended('fastify-server.js', plugins) }),
  );
  const { status, headers } = await ask('/page/3/');
  assert.deepEqual(
    [status, headers['access-control-allow-origin'], headers['set-cookie']],
    [200, 'https://app.example.com', ['sent=1']],
  );
  assert.equal((await ask('/page/3/', PREFLIGHT)).status, 204);
});

test('the Koa recipe under a logger', async (t) => {
  const files = {
    'server.js': extended(
      'koa-server.js',
      'app.use(async (ctx, next) => { await next(); console.log(ctx.url, ctx.status); });',
    ),
    'site.js': RECIPES['site.js'].replace(
      'function page(req, res, { kwargs }) {',
      'async $& await new Promise((resolve) => setTimeout(resolve, 100));',
    ),
  };
  const ask = await launch(t, process.execPath, ['server.js'], hostProject(t, files));
  await ask('/page/0/');
  await eventually(() => ask.output().includes('/page/0/'), ask.output);
  assert.match(ask.output(), /\/page\/0\/ 403/);
});

test('cors, helmet, morgan, compression and express.json() as use, on a bare server', async (t) => {
  const [lines, reported] = [[], []];
  const router = createRouter([
    path('echo/', (req, res) => res.setHeader('Content-Type', 'application/json').end(JSON.stringify(req.body)), {
      use: [express.json()],
    }),
    path('gone', () => Promise.reject(createError(404))),
    staticFiles('', { root: join(ROOT, 'spec/hosts') }),
  ]);
  const use = [
    morgan(':method :url :status', { stream: { write: (line) => lines.push(line.trim()) } }),
    cors(),
    helmet(),
    compression({ threshold: 0 }),
  ];
  const ask = await serve(
    t,
    toNodeHandler(router, { use, handler500: (_req, res) => res.end(), onError: (error) => reported.push(error) }),
  );
  const post = (body) =>
    ask('/echo/', { method: 'POST', body, headers: { 'content-type': 'application/json', 'accept-encoding': 'gzip' } });
  const all = [
    await post('{"a":1}'),
    await post('{'),
    await ask('/echo'),
    await ask('/gone'),
    await ask('/nothing'),
    await ask('/package-lock.json', { headers: { 'accept-encoding': 'gzip' } }),
  ];
  assert.equal(gunzipSync(all[0].bytes).toString(), '{"a":1}');
  assert.equal(JSON.parse(gunzipSync(all[5].bytes)).name, 'urls-sugar-hosts');
  for (const { headers } of all) {
    assert.ok(headers['access-control-allow-origin'] && headers['content-security-policy']);
  }
  await eventually(
    () => lines.length === all.length,
    () => lines,
  );
  assert.deepEqual(lines, [
    'POST /echo/ 200',
    'POST /echo/ 400',
    'GET /echo 308',
    'GET /gone 404',
    'GET /nothing 404',
    'GET /package-lock.json 200',
  ]);
  assert.deepEqual(reported, []);
});

test('behind compression, an answer that was whole before a throw arrives whole', async (t) => {
  const text = 'text '.repeat(1e6);
  const logged = t.mock.method(console, 'error', () => {});
  const view = (_req, res) => {
    res.send(text);
    throw new Error('late');
  };
  for (const options of [{}, { handler500: () => assert.fail() }]) {
    const ask = await serve(t, express().use(compression(), toNodeHandler(createRouter([url('', view)]), options)));
    assert.equal(gunzipSync((await ask('/', { headers: { 'accept-encoding': 'gzip' } })).bytes).length, text.length);
    assert.equal((await ask('/')).body.length, text.length);
  }
  await eventually(
    () => logged.mock.callCount() === 4,
    () => 'four reports',
  );
});

test("under Express: a later route behind static files, Connect's mount inside its own, and a rewrite", async (t) => {
  const handler = toNodeHandler(createRouter([path('page/<int:pk>/', () => {})]));
  const app = express()
    .use(toNodeHandler(createRouter([staticFiles('', { root: join(ROOT, 'spec/hosts') })])))
    .post('/login', (_req, res) => res.send('later'))
    .use('/c', connect().use('/in', handler))
    .use(connect().use('/top', handler))
    .use('/r', (req, _res, next) => next(void (req.url = req.url.replace('/old', ''))), handler);
  const ask = await serve(t, app);
  assert.equal((await ask('/login', { method: 'POST' })).body, 'later');
  const locations = await Promise.all(
    ['/c/in/page/3', '/top/page/3', '/r/old/page/3'].map(async (target) => (await ask(target)).headers.location),
  );
  assert.deepEqual(locations, ['/c/in/page/3/', '/top/page/3/', '/r/page/3/']);
});

test("an escape does not get around Express's guard in front", async (t) => {
  const handler = toNodeHandler(createRouter([path('@admin/', (_req, res) => res.end('secret'))]));
  const guard = (_req, res) => res.sendStatus(403);
  const ask = await serve(t, express().use('/@admin', guard).use(handler));
  const { status, headers } = await ask('/%40admin/');
  assert.deepEqual([status, (await ask(headers.location)).status], [308, 403]);
});
