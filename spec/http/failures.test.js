// A failure gets a whole answer that is not cached, whatever was thrown and whatever the view had done before.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { inspect } from 'node:util';
import { createRouter, include, path, url } from 'urls-sugar';
import { HttpError } from 'urls-sugar/http';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { scratchProject } from '../support/compile.js';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';
import { serve } from '../support/http.js';
import { serveHttp2 } from '../support/http2.js';

const fail = throwing(new Error('no'));

for (const [header, value, kept] of [
  ['Cache-Control', 'private, max-age=3600', 'private'],
  ['Cache-Control', 'no-cache, s-maxage=3600, stale-if-error=60', 'no-cache'],
  ['Cache-Control', 'no-store, must-revalidate, max-age=0', 'no-store, must-revalidate, max-age=0'],
  ['Cache-Control', ['no-cache="Set-Cookie"', 'max-age=3600'], undefined],
  ['CDN-Cache-Control', 'max-age=3600', undefined],
  ['CDN-Cache-Control', 'no-store', 'no-store'],
  ['Cloudflare-CDN-Cache-Control', 'max-age=3600', undefined],
  ['Surrogate-Control', 'max-age=3600', undefined],
  ['Edge-Control', 'cache-maxage=1h', undefined],
  ['X-Accel-Expires', '3600', undefined],
]) {
  test(`on Node, a failed view's ${header}: ${value} ${kept ? `becomes ${kept}` : 'is dropped'}`, async (t) => {
    const view = (_req, res) => res.setHeader(header, value) && fail();
    for (const handler500 of [undefined, (_req, res) => res.end()]) {
      const { status, headers } = await (
        await HANDLERS.node.site(t, [url('', view)], { handler500, onError() {} })
      )('/');
      assert.deepEqual([status, headers[header.toLowerCase()]], [500, kept]);
    }
  });
}

test('on HTTP/2, headers about the connection are left out of every page', async (t) => {
  const warnings = t.mock.method(process, 'emitWarning');
  const headers = { Upgrade: 'websocket', Connection: 'Upgrade', 'Transfer-Encoding': 'chunked', 'X-Kept': '1' };
  const keepAlive = (res) => {
    res.setHeader('Keep-Alive', 'timeout=5');
    res.setHeader('X-Kept', '1');
    return res;
  };
  const entries = [
    path('upgrade', throwing(new HttpError(426, 'x', { headers }))),
    path('throw', (_req, res) => keepAlive(res) && fail()),
    path('send', (_req, res) => keepAlive(res).end('text')),
    path('pass', (_req, res, { pass }) => keepAlive(res) && pass()),
  ];
  for (const errorView of [undefined, (_req, res) => res.end('own')]) {
    const ask = await serveHttp2(t, toNodeHandler(createRouter(entries), { errorView, onError() {} }));
    for (const [target, expected] of Object.entries({ '/upgrade': 426, '/throw': 500, '/send': 500, '/pass': 404 })) {
      const { status, headers: got, body } = await ask(target);
      assert.deepEqual([status, body.slice(0, 3)], [expected, errorView ? 'own' : `${expected}`]);
      // Node itself forgets the headers of an answer that it has refused to send.
      if (target !== '/send') assert.equal(got['x-kept'], '1');
    }
  }
  assert.equal(warnings.mock.callCount(), 0);
});

function revoked(target) {
  const { proxy, revoke } = Proxy.revocable(target, {});
  revoke();
  return proxy;
}

const unreadable = (object, key) => Object.defineProperty(object, key, { get: fail });
const ODD = {
  'a name that is no text': { name: { toString: 1 } },
  'an object without a prototype': Object.create(null),
  'a symbol': Symbol('no'),
  'a revoked proxy': revoked({}),
  'a revoked proxy of a function': revoked(() => {}),
  'an object that cannot be inspected': { [inspect.custom]: fail },
  'an HttpError whose status was changed': Object.assign(new HttpError(404), { status: 99 }),
  ...Object.fromEntries(
    ['name', 'message', 'stack', 'cause', 'expose', 'status'].map((key) => [
      `an error whose ${key} throws`,
      unreadable(new Error('no'), key),
    ]),
  ),
};

describe('whatever is thrown gives a 500', () => {
  for (const [kind, thrown] of Object.entries(ODD)) {
    for (const [name, { site, view }] of Object.entries(HANDLERS)) {
      test(`under the ${name} handler: ${kind}`, async (t) => {
        const logged = t.mock.method(console, 'error', (given) => void inspect(given));
        const entries = [
          path('throw', throwing(thrown)),
          path('reject', () => Promise.reject(thrown)),
          path('use', view(assert.fail), { use: [throwing(thrown)] }),
        ];
        for (const options of [{}, { onError: throwing(thrown), errorView: throwing(thrown) }]) {
          const all = await answers(await site(t, entries, options), ['/throw', '/reject', '/use']);
          assert.deepEqual(all, Array(3).fill('500 500 Internal Server Error'));
        }
        assert.ok(logged.mock.callCount() >= 6);
      });
    }

    test(`a framework can print what it gets for ${kind}`, async (t) => {
      const handler = toNodeHandler(createRouter([url('', throwing(thrown))]));
      const print = (res) => (error) => res.end(`printed ${error.status} ${error.stack || error.toString()}`);
      assert.match((await (await serve(t, (req, res) => handler(req, res, print(res))))('/')).body, /^printed/);
    });
  }
});

test('half an answer that passes is cut and reported, under a framework too', async (t) => {
  const [onError, next] = [t.mock.fn(), t.mock.fn()];
  const half = (_req, res, { pass }) => res.write('a') && pass();
  const handler = toNodeHandler(createRouter([path('half', half)]), { onError });
  await assert.rejects((await serve(t, (req, res) => handler(req, res, next)))('/half'));
  assert.deepEqual([onError.mock.callCount(), next.mock.callCount()], [1, 0]);

  const begunInFront = (req, res) => res.write('a') && handler(req, res, () => res.end('b'));
  assert.equal(summary(await (await serve(t, begunInFront))('/other')), '200 ab');
});

for (const [name, { site, view }] of Object.entries(HANDLERS)) {
  test(`under the ${name} handler, a folder is redirected only to a path that names it too`, async (t) => {
    const root = scratchProject(t, { 'a/index.html': 'index' });
    const inner = include([
      staticFiles('', { root, index: 'index.html' }),
      path(
        '<s>',
        view(() => 'view'),
      ),
    ]);
    for (const [prefix, expected] of [
      ['<path:p>', ['200 index', '308 /x/a']],
      ['<p>/', ['308 /x/a/', '200 index']],
    ]) {
      assert.deepEqual(await answers(await site(t, [path(prefix, inner)]), ['/x/a', '/x/a/']), expected);
    }
  });
}
