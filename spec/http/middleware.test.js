import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, test } from 'node:test';
import { createRouter, host, include, path, url } from 'urls-sugar';
import { byMethod, HttpError, toFetchHandler } from 'urls-sugar/http';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

for (const [name, { toHandler, view, middleware, site }] of Object.entries(HANDLERS)) {
  describe(`middleware under the ${name} handler`, () => {
    const mark = (word) => middleware(({ state }) => void (state.trail ??= []).push(word));
    const trail = view(({ state }) => `${state.trail}`);
    const passes = view(() => undefined);
    const deny = middleware(throwing(new HttpError(401, undefined, { headers: { 'WWW-Authenticate': 'Basic' } })));

    test('thousands of rows may pass, each behind middleware', async (t) => {
      const count = middleware(({ state }) => void (state.count = (state.count ?? 0) + 1));
      const rows = Array.from({ length: 3000 }, () => path('<slug>', passes, { use: [count] }));
      const ask = await site(t, [
        ...rows,
        path(
          'last',
          view(({ state }) => `${state.count}`),
        ),
      ]);
      assert.deepEqual(await answers(ask, ['/last', '/other']), ['200 3000', '404 404 Not Found']);
    });

    test('runs outermost first, with a fresh state for each request', async (t) => {
      const inner = [
        path('b/', trail, { use: [mark('row'), 'named.mark'] }),
        path('fail/', throwing(new HttpError(403))),
      ];
      const ask = await site(
        t,
        host('site.test', [path('a/', include(inner), { use: [mark('include')] })], { use: [mark('host')] }),
        {
          use: [mark('handler')],
          views: { named: { mark: mark('string') } },
          handler403: trail,
        },
      );
      assert.deepEqual(await answers(ask, ['/a/b/', '/a/b/', '/a/fail/'], { headers: { host: 'site.test' } }), [
        '200 handler,host,include,row,string',
        '200 handler,host,include,row,string',
        '403 handler,host,include',
      ]);
      assert.throws(
        () => toHandler(createRouter([path('', trail, { use: ['a.b'] })]), { views: {} }),
        /the route \/: the middleware "a.b" is missing/,
      );
      assert.throws(() => toHandler(createRouter([]), { use: trail }), /use must be a list/);
    });

    test('whatever is answered for a row is answered inside its middleware', async (t) => {
      const entries = (use) => [path('a/', byMethod({ GET: trail, PUT: throwing(new Error('bug')) }), { use })];
      const requests = [
        ['/a/', 'GET'],
        ['/a/', 'POST'],
        ['/a/', 'PUT'],
        ['/a', 'GET'],
        ['/a', 'OPTIONS'],
      ];
      const seen = async (use, trailingSlash, header) => {
        const ask = await site(t, entries(use), { trailingSlash, onError() {} });
        const all = await Promise.all(requests.map(([target, method]) => ask(target, { method })));
        return all.map(({ status, headers }) => `${status} ${headers[header]}`);
      };
      assert.deepEqual(await seen([middleware(() => ({ 'X-In': 'in' }))], 'redirect', 'x-in'), [
        '200 in',
        '405 in',
        '500 in',
        '308 in',
        '204 in',
      ]);
      for (const trailingSlash of ['redirect', 'ignore']) {
        assert.deepEqual(await seen([deny], trailingSlash, 'www-authenticate'), Array(5).fill('401 Basic'));
      }
    });

    test("the handler's own runs once for each request, and its context follows the search", async (t) => {
      const contexts = [];
      const ask = await site(t, [path('<a>/', passes), path('b/', trail)], {
        use: [middleware((context) => void contexts.push(context))],
      });
      assert.deepEqual(
        (await answers(ask, ['/b/', '/c/', '/c/d', '/%E0'])).map((text) => text.slice(0, 3)),
        ['200', '404', '404', '400'],
      );
      assert.deepEqual(
        contexts.map(({ route }) => route?.pattern),
        ['/b/', undefined, undefined, undefined],
      );
      assert.throws(() => contexts[0].pass(), /only the view or middleware of a route can pass/);
    });

    test('calling next or pass twice runs a view once', async (t) => {
      let calls = 0;
      const twice = (...given) => {
        const next = given.find((each) => typeof each === 'function');
        next();
        return next();
      };
      const passTwice = (...given) => given.at(-1).pass() ?? given.at(-1).pass();
      const ask = await site(
        t,
        [
          path('', passTwice),
          path(
            '',
            view(() => `${++calls}`),
            { use: [twice, twice] },
          ),
        ],
        { use: [twice] },
      );
      assert.deepEqual([summary(await ask('/')), calls], ['200 1', 1]);
    });

    test('pass goes to later entries, each with all its own middleware, and headers stay', async (t) => {
      const headers = { 'content-language': 'it', expires: '0' };
      const ask = await site(t, [
        path('', include([path('<a>/', passes, { use: [middleware(() => headers)] }), path('x/', trail)]), {
          use: [mark('shared')],
        }),
        path('secret/', trail, { use: [deny] }),
        path('twin', trail),
      ]);
      const answer = await ask('/x/');
      assert.deepEqual(
        [answer.body, answer.headers['content-language'], answer.headers.expires],
        ['shared,shared', 'it', '0'],
      );
      assert.deepEqual(await answers(ask, ['/secret/', '/y/', '/twin/']), [
        '401 401 Unauthorized',
        '404 404 Not Found',
        '200 shared',
      ]);
    });

    test('pass leads to the slash twin, but never in a circle', async (t) => {
      const ask = await site(t, [
        path('a/', trail),
        path('b', trail),
        path('c', passes),
        path('c/', passes),
        url('', passes),
      ]);
      assert.deepEqual(await answers(ask, ['/a', '/b/?q', '/c', '/c/', '/d', '/d/']), [
        '308 /a/',
        '308 /b?q',
        '308 /c/',
        ...Array(3).fill('404 404 Not Found'),
      ]);
    });
  });
}

test('Fetch: next gives a response whose headers can be changed, and a failure as its page', async () => {
  const reported = [];
  const stamp = HANDLERS.fetch.middleware(() => ({ 'X-In': 'in' }));
  const handler = toFetchHandler(
    createRouter([
      path('moved', () => Response.redirect('http://site.test/a')),
      path('fails', () => new Response(), { use: [() => Promise.reject(new HttpError(429))] }),
      path('forgets', () => new Response(), { use: [async (_request, next) => void (await next())] }),
      path('env', (_request, { env, executionCtx }) => new Response(env + executionCtx)),
    ]),
    { use: [stamp], onError: (error) => reported.push(error.message) },
  );
  const ask = (name) => handler(new Request(`http://site.test/${name}`), 'a', 'b');
  const all = await Promise.all(['moved', 'fails', 'forgets', 'env'].map(ask));
  assert.deepEqual(
    all.map(({ status, headers }) => `${status} ${headers.get('x-in')}`),
    ['302 in', '429 in', '500 in', '200 in'],
  );
  assert.equal(await all[3].text(), 'ab');
  assert.deepEqual(reported, ['a middleware for /forgets must return a Response, not undefined']);
});

test('Fetch: a response that could be sent again is never changed in place', async () => {
  const [empty, refusal] = [new Response(null, { status: 204 }), new Response('no', { status: 401 })];
  const cookieOf = (request) => `user=${request.headers.get('from')}`;
  const greet = async (request, next) => {
    const response = await next();
    response.headers.append('Set-Cookie', cookieOf(request));
    return response;
  };
  const refuse = (request) => Promise.reject(new HttpError(401, '', { headers: { 'Set-Cookie': cookieOf(request) } }));
  const handler = toFetchHandler(
    createRouter([
      path('view', () => empty, { use: [greet] }),
      path('middleware', assert.fail, { use: [greet, () => empty] }),
      path('error', refuse),
    ]),
    { handler401: () => refusal },
  );
  for (const name of ['view', 'middleware', 'error']) {
    const all = await Promise.all(
      ['a', 'b'].map((from) => handler(new Request(`http://a.test/${name}`, { headers: { from } }))),
    );
    assert.deepEqual(
      all.map(({ headers }) => headers.getSetCookie()),
      [['user=a'], ['user=b']],
      name,
    );
  }
  assert.deepEqual([empty.headers.has('set-cookie'), refusal.headers.has('set-cookie')], [false, false]);
});

test('Fetch: next takes another request, or an error', async () => {
  const echo = (request) => new Response(request.headers.get('x-user') ?? 'nobody');
  const clean = (request, next) => next(new Request(request, { headers: {} }));
  const uses = {
    clean: [clean],
    passed: [clean, (_request, _next, { pass }) => pass()],
    refused: [(_request, next) => next(new HttpError(403))],
    forgotten: [(_request, next) => void next(new HttpError(403))],
    foreign: [(_request, next) => next(Object.assign(new Error(), { statusCode: 429 }))],
    ignored: [(_request, next) => next('route')],
  };
  const entries = Object.entries(uses).map(([name, use]) => path(name, echo, { use }));
  const ask = await HANDLERS.fetch.site(undefined, [entries, url('', echo)]);
  assert.deepEqual(
    await answers(
      ask,
      Object.keys(uses).map((name) => `/${name}`),
      { headers: { 'x-user': 'forged' } },
    ),
    ['200 nobody', '200 forged', '403 403 Forbidden', '403 403 Forbidden', '429 429 Too Many Requests', '200 forged'],
  );
});

test("Fetch: another server's answer keeps a status that no constructor takes", async (t) => {
  const upstream = createServer((socket) =>
    socket.once('data', (sent) => {
      const line = sent.includes('/odd') ? '999 Denied' : '200 Всё хорошо';
      socket.end(`HTTP/1.1 ${line}\r\nConnection: close\r\nContent-Length: 2\r\n\r\nhi`);
    }),
  ).listen(0, '127.0.0.1');
  await once(upstream, 'listening');
  t.after(() => upstream.close());
  const proxy = (_request, { kwargs }) => fetch(`http://127.0.0.1:${upstream.address().port}/${kwargs.name}`);
  for (const use of [[], [HANDLERS.fetch.middleware(() => ({ 'X-In': 'in' }))]]) {
    const ask = await HANDLERS.fetch.site(t, [path('<name>', proxy, { use })]);
    assert.deepEqual(await answers(ask, ['/odd', '/phrase']), ['999 hi', '200 hi']);
    assert.deepEqual(await answers(ask, ['/odd', '/phrase'], { method: 'HEAD' }), ['999', '200']);
  }
});
