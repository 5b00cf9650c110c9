import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import cors from 'cors';
import { buildSync } from 'esbuild';
import workerd from 'workerd';
import { createRouter, path, url } from '../../dist/index.js';
import { staticFiles, toNodeHandler } from '../../dist/node/index.js';
import { ROOT, scratchProject } from '../support/compile.js';
import { eventually, launch, serve } from '../support/http.js';
import { assertServesSite, examplesOf } from '../support/manual.js';
import { CHROMIUM, chromiumFlags, hostProject, MODULES } from './project.js';

const RUNTIMES = {
  bun: ['run'],
  deno: ['run', '--allow-net=127.0.0.1', '--allow-env=PORT', '--allow-read', '--node-modules-dir=manual'],
};

/** `/plain` is answered without the package, and `/routed` through it and a middleware. */
const PROBE_SITE = `import { createRouter, path } from 'urls-sugar';
  import { toFetchHandler } from 'urls-sugar/http';
  const hello = () => new Response('hello');
  const urlpatterns = [path('routed', hello)];
  function probe() {
    const routed = toFetchHandler(createRouter(urlpatterns), { use: [(request, next) => next()] });
    return (request, ...more) => (request.url.endsWith('/plain') ? hello() : routed(request, ...more));
  }`;

async function assertHeadIsPlain(ask) {
  const [plain, routed] = await Promise.all(['/plain', '/routed'].map((target) => ask(target, { method: 'HEAD' })));
  assert.deepEqual([routed.headers['content-length'], routed.body], [plain.headers['content-length'], '']);
  assert.equal(plain.headers['content-length'], '5');
}

const GUARDED_SITE = `import { createRouter, path } from 'urls-sugar';
  import { HttpError, toFetchHandler } from 'urls-sugar/http';
  const seen = [];
  const watch = (view) => async (request) => {
    seen.push('start');
    try { return await view(request); } finally { seen.push('end'); }
  };
  const wait = ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  export const handler = toFetchHandler(createRouter([
    path('files/private/<path:p>', () => new Response('secret'), { use: [(request, next) => next(new HttpError(403))] }),
    path('files/<path:p>', (request, { kwargs }) => new Response(kwargs.p)),
    path('admin/', () => new Response('secret')),
    path('upload', watch(async (request) => new Response(await request.text()))),
    path('wait', watch(wait)),
    path('seen', () => new Response(seen.join(' '))),
  ]), { onError: () => seen.push('onError'), handler500: () => seen.push('handler500') && new Response() });`;

async function assertHasNoGaps(ask) {
  for (const target of ['/files/./private/a', '/files/x/%2e%2e/private/a', '/files/private\\a']) {
    // `@hono/node-server` refuses an escaped dot segment itself, with a 400.
    assert.ok([400, 403].includes((await ask(target)).status), target);
  }
  assert.equal((await ask('/files/a/../b')).body, 'b');
  const { status, body } = await ask('/admin', { method: 'OPTIONS' });
  assert.deepEqual([status, body], [200, '']);
}

async function assertLeavingIsQuiet(ask) {
  const seen = async () => (await ask('/seen')).body;
  for (const head of ['POST /upload HTTP/1.1\r\nContent-Length: 9', 'GET /wait HTTP/1.1']) {
    const socket = connect(ask.port, '127.0.0.1');
    socket.write(`${head}\r\nHost: a\r\n\r\n`);
    await eventually(async () => (await seen()).endsWith('start'), ask.output);
    socket.destroy();
    await eventually(async () => !(await seen()).endsWith('start'), ask.output);
  }
  assert.equal(await seen(), 'start end start end');
}

test('guards and leaving clients under @hono/node-server', async (t) => {
  const project = hostProject(t, { 'fetch-site.js': GUARDED_SITE });
  const ask = await launch(t, process.execPath, ['fetch-server.js'], project);
  await assertHasNoGaps(ask);
  await assertLeavingIsQuiet(ask);
});

for (const [runtime, args] of Object.entries(RUNTIMES)) {
  const command = join(MODULES, '.bin', runtime);

  test(`the core under ${runtime}`, (t) => {
    for (const page of ['README.md', 'lib/define/README.md', 'lib/check/README.md']) {
      const { files, scripts } = examplesOf(page);
      const cwd = scratchProject(t, files);
      for (const script of scripts) {
        const { status, stderr } = spawnSync(command, [...args, script], {
          cwd,
          encoding: 'utf8',
          env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
        });
        assert.equal(status, 0, stderr);
      }
    }
  });

  test(`the Fetch handler under ${runtime}`, async (t) => {
    await assertServesSite(await launch(t, command, [...args, `${runtime}-server.js`], hostProject(t)));
  });

  test(`guards and leaving clients under ${runtime}`, async (t) => {
    const project = hostProject(t, { 'fetch-site.js': GUARDED_SITE });
    const ask = await launch(t, command, [...args, `${runtime}-server.js`], project);
    await assertHasNoGaps(ask);
    await assertLeavingIsQuiet(ask);
  });

  test(`behind middleware under ${runtime}, a constant answer keeps no cookie, and a text keeps its length`, async (t) => {
    const site = `import { createRouter, path } from 'urls-sugar';
      import { toFetchHandler } from 'urls-sugar/http';
      const empty = new Response(null, { headers: { 'Content-Type': 'text/plain' } });
      async function stamp(request, next) {
        const response = await next();
        response.headers.append('Set-Cookie', new URL(request.url).search.slice(1));
        return response;
      }
      const entries = [path('empty', () => empty), path('text', () => new Response('hello'))];
      export const handler = toFetchHandler(createRouter(entries), { use: [stamp] });`;
    const ask = await launch(t, command, [...args, `${runtime}-server.js`], hostProject(t, { 'fetch-site.js': site }));
    for (const cookie of ['a=1', 'b=2']) {
      assert.deepEqual((await ask(`/empty?${cookie}`)).headers['set-cookie'], [cookie]);
    }
    assert.equal((await ask('/text?a=1')).headers['content-length'], '5');
  });

  test(`HEAD and static files under ${runtime}`, async (t) => {
    const site = `${PROBE_SITE}
      import { staticFiles } from 'urls-sugar/node';
      urlpatterns.push(staticFiles('files', { root: ${JSON.stringify(join(ROOT, 'spec/hosts'))} }));
      export const handler = probe();`;
    const ask = await launch(t, command, [...args, `${runtime}-server.js`], hostProject(t, { 'fetch-site.js': site }));
    await assertHeadIsPlain(ask);
    for (const name of ['package.json', 'package-lock.json']) {
      assert.equal(JSON.parse((await ask(`/files/${name}`)).body).name, 'urls-sugar-hosts');
    }
    assert.equal((await ask('/files/package.json', { headers: { range: 'bytes=0-0' } })).body, '{');
  });
}

test('a WebSocket upgrade from a view on Bun, inside middleware', async (t) => {
  const server = `import { createRouter, path } from 'urls-sugar';
    import { toFetchHandler } from 'urls-sugar/http';
    const open = (request, { env, kwargs }) => env.upgrade(request, { data: kwargs });
    const router = createRouter([
      path('a/<room>', (request, context) => void open(request, context)),
      path('b/<room>', (request, context) => open(request, context) && new Response(null, { status: 101 })),
    ]);
    const stamp = async (request, next) => { const response = await next(); response.headers.set('X-In', '1'); return response; };
    const websocket = { open: (socket) => socket.send(socket.data.room), message() {} };
    Bun.serve({ fetch: toFetchHandler(router, { use: [stamp] }), websocket, port: process.env.PORT, hostname: '127.0.0.1' });`;
  const ask = await launch(t, join(MODULES, '.bin/bun'), ['run', 'server.js'], hostProject(t, { 'server.js': server }));
  const headers = {
    connection: 'Upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': '13',
    'sec-websocket-key': 'AAAAAAAAAAAAAAAAAAAAAA==',
  };
  for (const target of ['/a/lobby', '/b/lobby']) {
    const [, socket, head] = await once(
      request({ host: '127.0.0.1', port: ask.port, path: target, headers }).end(),
      'upgrade',
    );
    const [frame] = head.length > 0 ? [head] : await once(socket, 'data');
    socket.destroy();
    assert.equal(frame.subarray(2).toString(), 'lobby');
  }
  assert.deepEqual([(await ask('/nothing')).status, ask.output()], [404, '']);
});

const bundle = (folder, file) =>
  buildSync({ entryPoints: [join(folder, file)], bundle: true, format: 'esm', write: false }).outputFiles[0].text;

async function launchWorker(t, files) {
  // Its only network allows no address, so it can make no outbound request.
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "site", worker = (modules = [(name = "site", esModule = embed "site.js")], compatibilityDate = "2026-01-01", bindings = [(name = "WORD", text = "bound")])),
        (name = "internet", network = (allow = [])),
      ],
      sockets = [(name = "http", http = (), service = "site")],
    );`;
  const folder = scratchProject(t, { 'config.capnp': config, 'site.js': bundle(hostProject(t, files), 'worker.js') });
  return launch(t, workerd.default, ['serve', 'config.capnp', '--socket-addr', 'http=127.0.0.1:$PORT'], folder);
}

test('the Worker of the manual, and one with a binding, in workerd', async (t) => {
  await assertServesSite(await launchWorker(t));
  const site = `${PROBE_SITE}
    urlpatterns.push(path('env', (request, { env, executionCtx }) => new Response(env.WORD + typeof executionCtx.waitUntil)));
    export const handler = probe();`;
  const ask = await launchWorker(t, { 'fetch-site.js': site });
  assert.equal((await ask('/env')).body, 'boundfunction');
  await assertHeadIsPlain(ask);
});

test('guards in workerd', async (t) => {
  await assertHasNoGaps(await launchWorker(t, { 'fetch-site.js': GUARDED_SITE }));
});

const BROWSER_SCRIPT = `
  import { createRouter, int, urlSugar, variable } from '/dist/index.js';
  import { check } from '/dist/check.js';
  let canEval = true;
  try { eval('1'); } catch { canEval = false; }
  const router = createRouter([urlSugar([variable('w', /\\p{L}+/iu), variable('n', int, { separator: ',' })], 'v', { name: 'r' }), urlSugar(['a', '1'], 'v')]);
  const link = router.reverse('r', { w: 'é', n: [1, 2] });
  document.body.textContent = JSON.stringify([canEval, link, router.resolve(new URL(link, location).href).kwargs, check(router)[0].kind]);`;

const text =
  (type, body, policy = "default-src 'self'") =>
  (_req, res) =>
    res.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': policy }).end(body);

/** The body of a page with a link and this script, once Chromium has run it. */
async function bodyAfter(t, script, policy) {
  const html = '<!doctype html><script type="module" src="/main.js"></script><a></a>';
  const entries = [
    url('^$', text('text/html; charset=utf-8', html, policy)),
    url('^main.js$', text('text/javascript', script)),
    staticFiles('dist', { root: join(ROOT, 'dist') }),
  ];
  const { port } = await serve(t, toNodeHandler(createRouter(entries)));
  const { stdout } = await promisify(execFile)(
    CHROMIUM,
    [...chromiumFlags(t, 'MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'), '--dump-dom', `http://127.0.0.1:${port}/`],
    { timeout: 120_000 },
  );
  return /<body>(.*)<\/body>/s.exec(stdout)[1];
}

test('the core in Chromium, under a policy that forbids eval', async (t) => {
  assert.deepEqual(JSON.parse(await bodyAfter(t, BROWSER_SCRIPT)), [
    false,
    '/%C3%A9/1,2/',
    { w: 'é', n: [1, 2] },
    'unreachable',
  ]);
});

test("the manual's table without views, bundled for Chromium", async (t) => {
  assert.equal(await bodyAfter(t, bundle(hostProject(t), 'browser.js')), '<a>about</a>');
});

test('a preflight from Chromium for the slash twin of a route', async (t) => {
  const methods = [];
  const use = [(req, _res, next) => methods.push(req.method) && next(), cors()];
  const api = await serve(
    t,
    toNodeHandler(createRouter([path('api/items/', (_req, res) => res.end('items'), { use })])),
  );
  // Synchronous, so that it has ended when the page is dumped.
  const script = `const request = new XMLHttpRequest();
    request.open('PUT', 'http://127.0.0.1:${api.port}/api/items', false);
    request.send();
    document.body.textContent = request.responseText;`;
  assert.equal(await bodyAfter(t, script, "default-src 'self' http://127.0.0.1:*"), 'items');
  assert.deepEqual(methods, ['OPTIONS', 'PUT', 'OPTIONS', 'PUT']);
});
