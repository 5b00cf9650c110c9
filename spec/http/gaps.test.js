// The exact answers to requests that try to get around a guard.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { createRouter, i18nPatterns, include, path, url } from 'urls-sugar';
import { byMethod, contextFor, HttpError, toFetchHandler } from 'urls-sugar/http';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

const MISS = '404 404 Not Found';
const DENIED = '401 401 Unauthorized';

for (const [name, { view, middleware, site }] of Object.entries(HANDLERS)) {
  describe(`gaps under the ${name} handler`, () => {
    const ok = view(() => 'ok');
    const deny = middleware(throwing(new HttpError(401)));

    for (const [target, underFetch] of [
      ['/files/./private/a', DENIED],
      ['/files/x/%2e%2E/private/a', DENIED],
      ['/files/private\\a', DENIED],
      ['/files/a/../b?q', '200 b'],
      ['/files/a/b/..', '200 a/'],
    ]) {
      test(`${target} is ${name === 'node' ? 'a miss' : 'routed as URL reads it'}`, async (t) => {
        const files = view(({ kwargs }) => kwargs.p);
        const ask = await site(t, [path('files/private/<path:p>', ok, { use: [deny] }), path('files/<path:p>', files)]);
        assert.equal(summary(await ask(target, { isRaw: true })), name === 'node' ? MISS : underFetch);
      });
    }

    test('dots and backslashes that make no segment, or stand in the query, are ordinary', async (t) => {
      const ask = await site(t, [path('<path:p>', ok)]);
      const targets = ['/.a/...', '/a%5Cb', '/a%2F..%2Fb', '/a?next=/../\\'];
      assert.deepEqual(await answers(ask, targets, { isRaw: true }), Array(4).fill('200 ok'));
    });

    test("every character that reverse writes plainly has one spelling in a row's own text", async (t) => {
      for (const char of '!$&()*+,;=:@') {
        const ask = await site(t, [path(`${char}team/<name>`, ok)]);
        const escape = `%${char.charCodeAt(0).toString(16)}`;
        assert.deepEqual(await answers(ask, [`/${escape}team/${escape}`, `/${char}team/${escape}`]), [
          `308 /${char}team/${escape}`,
          '200 ok',
        ]);
      }
    });

    for (const trailingSlash of ['redirect', 'ignore']) {
      test(`with '${trailingSlash}', OPTIONS for the other slash keeps its headers and loses its body`, async (t) => {
        const use = [middleware(() => ({ 'X-Seen': 'yes', 'Content-Length': '2' }))];
        const ask = await site(t, [path('admin/', ok, { use }), path('a', ok)], { trailingSlash });
        assert.deepEqual(await answers(ask, ['/admin', '/a/', '/admin/'], { method: 'OPTIONS' }), [
          '200',
          '200',
          '200 ok',
        ]);
        assert.equal((await ask('/admin', { method: 'OPTIONS' })).headers['x-seen'], 'yes');
      });
    }

    test("a canonical redirect happens inside GET's middleware, and not for a method that is not served", async (t) => {
      const stamp = middleware(() => ({ 'X-Seen': 'yes' }));
      const entries = [
        path('a/<int:pk>', byMethod({ GET: [deny, ok], HEAD: ok })),
        path('b/<int:pk>', 'inViews'),
        path('c/<int:pk>', byMethod({ POST: [deny, ok] })),
        path('d/<int:pk>', byMethod({ GET: [stamp, ok], POST: [deny, ok] })),
      ];
      const views = { inViews: byMethod({ GET: [deny, ok] }) };
      const ask = await site(t, [path('', include(entries), { canonical: true })], { views });
      assert.deepEqual(await answers(ask, ['/a/07', '/b/07', '/c/07', '/d/07']), [
        DENIED,
        DENIED,
        '405 405 Method Not Allowed',
        '301 /d/7',
      ]);
      assert.equal((await ask('/a/07', { method: 'HEAD' })).status, 401);
      assert.equal((await ask('/d/07')).headers['x-seen'], 'yes');
    });

    test('middleware that sets Vary does not erase that of a language redirect', async (t) => {
      const use = [middleware(() => ({ Vary: 'Origin' }))];
      const entries = i18nPatterns({ languages: ['en'] }, [
        path('a', ok, { use }),
        path('b', ok, { use: [...use, deny] }),
      ]);
      const ask = await site(t, entries, { chooseLanguage: true });
      for (const target of ['/a', '/b']) assert.match((await ask(target)).headers.vary, /^(Origin, )?Accept-Language$/);
      assert.equal((await ask('/a')).headers.vary, 'Origin, Accept-Language');
    });

    test('the bare prefix of an include gets its errorView, unless a row or a redirect takes it', async (t) => {
      const errorView = (text) => view(({ kwargs }) => `${text} ${kwargs.v ?? ''}`);
      const entries = [
        path('api/v<int:v>/', include([path('me', ok)]), { errorView: errorView('api') }),
        path('docs/', include([path('', ok)]), { errorView: errorView('docs') }),
      ];
      const ask = await site(t, [path('', include(entries), { errorView: errorView('site') })]);
      assert.deepEqual(await answers(ask, ['/api/v1', '/api/v1?q', '/api/v1x', '/api', '/docs']), [
        '404 api 1',
        '404 api 1',
        '404 site',
        '404 site',
        '308 /docs/',
      ]);
    });
  });
}

describe('on Node', () => {
  const { site } = HANDLERS.node;

  test('OPTIONS for the other slash loses a body that is written in pieces, with its announced length', async (t) => {
    const pieces = (_req, res) => {
      res.writeHead(200, 'Fine', ['Content-Length', '4', 'Set-Cookie', 'a=1', 'Set-Cookie', 'b=2']);
      res.write('ab', () => res.end('cd'));
    };
    const { status, headers, body } = await (await site(t, [path('a/', pieces)]))('/a', { method: 'OPTIONS' });
    assert.deepEqual([status, body, headers['set-cookie']], [200, '', ['a=1', 'b=2']]);
  });

  test('a Vary that is given to writeHead joins that of a language redirect', async (t) => {
    const login = (_req, res) => res.writeHead(401, { vary: 'Cookie' }).end();
    const entries = i18nPatterns({ languages: ['en'] }, [path('a', login, { use: [login] })]);
    const ask = await site(t, entries, { chooseLanguage: true });
    assert.equal((await ask('/a')).headers.vary, 'Cookie, Accept-Language');
  });
});

describe('under Fetch', () => {
  const { site, view } = HANDLERS.fetch;
  const ok = view(() => 'ok');
  const tagged = (request, tag) =>
    new Request(request, { headers: { trail: `${request.headers.get('trail') ?? ''}${tag}` } });

  for (const [kind, given, status] of [
    ['an error of another realm', runInNewContext('new RangeError()'), 500],
    ['an error of another realm with a status', runInNewContext('Object.assign(new Error(), { status: 403 })'), 403],
    ['an old-style error of another realm', runInNewContext('Object.create(Error.prototype)'), 500],
  ]) {
    test(`next() with ${kind} gives ${status}`, async (t) => {
      const ask = await site(t, [path('', ok, { use: [(_request, next) => next(given)] })], { onError() {} });
      assert.equal((await ask('/')).status, status);
    });
  }

  test("the request of next(request) lasts for one row, and that of the handler's middleware for all", async (t) => {
    const tag = (text) => (request, next) => next(tagged(request, text));
    const trail = (request, { status }) => new Response(request.headers.get('trail'), { status });
    const passes = byMethod({ GET: [tag(' method'), view(() => undefined)] });
    const entries = [path('', include([url('', passes), path('a', trail)]), { use: [tag(' row')] })];
    const ask = await site(t, entries, { use: [tag('handler')], handler404: trail });
    assert.deepEqual(await answers(ask, ['/a', '/b']), ['200 handler row', '404 handler']);
  });

  test('a request that is given to next after a pass reaches no later row', async (t) => {
    const late = (request, next, { pass }) => {
      const answer = pass();
      void next(tagged(request, 'late'));
      return answer;
    };
    const slow = async (_request, next) => next(await undefined);
    const trail = (request) => new Response(`${request.headers.get('trail')}`);
    const ask = await site(t, [url('', ok, { use: [late] }), url('', trail, { use: [slow] })]);
    assert.equal(summary(await ask('/')), '200 null');
  });

  test('a raw URL that cannot be parsed is a miss', async () => {
    const request = Object.defineProperty(new Request('http://a.test/'), 'url', { value: 'http://[/x/../a' });
    assert.equal((await toFetchHandler(createRouter([url('', ok)]))(request)).status, 404);
  });
});

describe("contextFor runs a byMethod's middleware as the handlers do", () => {
  for (const [name, leading] of [
    ['fetch', [new Request('http://localhost/')]],
    ['node', [{ method: 'GET' }, { writeHead() {} }]],
  ]) {
    const call = (act, view) => {
      const target = byMethod({ GET: [(...given) => act(...given.slice(leading.length)), view] });
      return target(...leading, contextFor(createRouter([path('', target, { name: 'a' })]), 'a'));
    };

    test(`${name}: a second next() does not run the view again`, async () => {
      let calls = 0;
      const twice = (next) => [next(), next()][1];
      assert.equal(await call(twice, () => ++calls), 1);
      assert.equal(calls, 1);
    });

    test(`${name}: next() after a pass does not run the view`, async () => {
      assert.equal((await call((next, { pass }) => pass() && next(), assert.fail)).status, 404);
    });

    test(`${name}: an error reaches the test, from any realm and from an async view`, async () => {
      const error = runInNewContext('new Error()');
      const isIt = (thrown) => thrown === error;
      await assert.rejects(async () => call((next) => next(error), assert.fail), isIt);
      const failing = () => Promise.reject(error);
      await assert.rejects(async () => call(async (next) => (name === 'node' ? void next() : next()), failing), isIt);
    });

    if (name === 'node') {
      test("node: next('route') passes", async () => {
        assert.equal((await call((next) => next('route'), assert.fail)).status, 404);
      });
    }
  }
});
