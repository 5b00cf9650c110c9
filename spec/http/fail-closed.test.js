// A guard with an ordinary slip refuses the visitor, or says that it has not.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { constant, createRouter, host, i18nPatterns, include, int, path, url, urlSugar, variable } from 'urls-sugar';
import { byMethod, contextFor, redirectTo, toFetchHandler } from 'urls-sugar/http';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { asView } from '#dist/node/as-view.js';
import { HANDLERS, summary } from '../support/handlers.js';
import { serve } from '../support/http.js';

/** Each place where middleware can stand, as the entries and the handler's options around a view. */
const PLACES = {
  "an entry's use": (guard, view) => [[path('', view, { use: [guard] })], {}],
  "the handler's use": (guard, view) => [[path('', view)], { use: [guard] }],
  'a byMethod': (guard, view) => [[path('', byMethod({ DELETE: [guard, view] }))], {}],
};

describe('under Fetch, next refuses', () => {
  const redirect = () => Response.redirect('http://site.test/login');
  for (const [place, siteOf] of Object.entries(PLACES)) {
    for (const [kind, guard, expected] of [
      ['an object with a status', (_request, next) => next({ status: 403 }), '403 403 Forbidden'],
      ['an object with a statusCode', (_request, next) => next({ statusCode: 503 }), '503 503 Service Unavailable'],
      ['a rejection', (_request, next) => Promise.reject({ status: 401 }).catch(next), '401 401 Unauthorized'],
      ['a Response', (_request, next) => next(new Response('no', { status: 401 })), '401 no'],
      ['a redirect that is not returned', (_request, next) => void next(redirect()), '302 http://site.test/login'],
      ['a Response, and then nothing', (_request, next) => [next(redirect()), next()][1], '302 http://site.test/login'],
      [
        'a Response, and then a pass',
        (_request, next, { pass }) =>
          [next(new Response('no', { status: 401 })), place === "the handler's use" || pass()][0],
        '401 no',
      ],
    ]) {
      test(`with ${kind}, in ${place}`, async (t) => {
        const view = t.mock.fn(() => new Response('secret'));
        const [entries, options] = siteOf(guard, view);
        const ask = HANDLERS.fetch.site(t, [entries, path('', view)], { ...options, onError() {} });
        assert.deepEqual([summary(await ask('/', { method: 'DELETE' })), view.mock.callCount()], [expected, 0]);
      });
    }
  }

  test('with a Response whose headers outer middleware can change', async (t) => {
    const use = [HANDLERS.fetch.middleware(() => ({ 'X-Outer': '1' })), (_request, next) => next(redirect())];
    assert.equal((await HANDLERS.fetch.site(t, [path('', assert.fail, { use })])('/')).headers['x-outer'], '1');
  });

  test('under contextFor too', async () => {
    const call = async (given) => {
      const view = byMethod({ GET: [(_request, next) => next(given), assert.fail] });
      return view(new Request('http://a.test/'), contextFor(createRouter([path('', view, { name: 'a' })]), 'a'));
    };
    assert.equal((await call(redirect())).status, 302);
    await assert.rejects(call({ status: 403 }), { status: 403 });
  });
});

test('under Fetch, any other truthy value goes on, with one warning for each middleware', async (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  const going = [undefined, null, false, 0, '', new Request('http://a.test/')];
  for (const given of [...going, { message: 'secret' }, { status: 200 }, 'secret', true, [], new Response()]) {
    warn.mock.resetCalls();
    const views = { verify: (_request, next) => next(given), ok: () => new Response('ok') };
    const ask = HANDLERS.fetch.site(t, [path('<a>', 'ok', { use: ['verify'] })], { views });
    assert.deepEqual([summary(await ask('/a')), summary(await ask('/b'))], ['200 ok', '200 ok']);
    const warnings = warn.mock.calls.map(({ arguments: [text] }) => text);
    assert.equal(warnings.length, going.includes(given) ? 0 : 1);
    for (const text of warnings) assert.match(text, /^(?!.*secret).*middleware verify .*did not refuse.*throw/);
  }
});

describe('on Node, middleware that answers and then goes on', () => {
  const attempt = async (t, siteOf, guard, next) => {
    const [view, onError] = [t.mock.fn(), t.mock.fn()];
    const [entries, options] = siteOf(guard, () => view());
    const handler = toNodeHandler(createRouter([entries, path('', () => view())]), { ...options, onError });
    const ask = await serve(t, (req, res) => handler(req, res, next));
    return [(await ask('/', { method: 'DELETE' })).status, view.mock.callCount(), onError.mock.callCount()];
  };

  for (const [place, siteOf] of Object.entries(PLACES)) {
    for (const status of [200, 204, 302, 401, 500]) {
      test(`with ${status} in ${place} ${status < 300 ? 'lets the view run' : 'is reported'}`, async (t) => {
        const guard = (_req, res, next) => res.writeHead(status).end() && next();
        assert.deepEqual(await attempt(t, siteOf, guard), status < 300 ? [status, 1, 0] : [status, 0, 1]);
      });
    }
    for (const way of ['route', 'router']) {
      test(`by next('${way}') in ${place} reaches neither a later row nor the framework`, async (t) => {
        const framework = t.mock.fn();
        const guard = (_req, res, next) => res.writeHead(401).end() && next(way);
        assert.deepEqual([await attempt(t, siteOf, guard, framework), framework.mock.callCount()], [[401, 0, 1], 0]);
      });
    }
  }

  test('is noticed when other middleware has made the end asynchronous', async (t) => {
    const deferring = (_req, res, next) => {
      const { end } = res;
      res.end = () => setImmediate(() => end.call(res));
      next();
    };
    const siteOf = (guard, view) => [[path('', view, { use: [deferring, guard] })], {}];
    const guard = (_req, res, next) => Object.assign(res, { statusCode: 403 }).end() && next();
    assert.deepEqual(await attempt(t, siteOf, guard), [403, 0, 1]);
  });

  test('throws under contextFor', () => {
    const view = byMethod({ GET: [(_req, _res, next) => next(), assert.fail] });
    const context = contextFor(createRouter([path('', view, { name: 'a' })]), 'a');
    const res = { writeHead() {}, writableEnded: true, statusCode: 401 };
    assert.throws(() => view({ method: 'GET' }, res, context), /answered "\/" with 401 and then went on/);
  });
});

describe('use in an argument that is ignored', () => {
  const view = () => {};
  const router = createRouter([]);
  for (const [make, ...given] of [
    [path, 'a', view, { name: 'a' }],
    [path, 'a', view, undefined, undefined],
    [url, '^a', view, {}],
    [urlSugar, ['a'], view, {}],
    [constant, 'a', {}],
    [variable, 'a', int, {}],
    [include, [], {}],
    [host, 'a.test', [], {}],
    [i18nPatterns, { languages: ['en'] }, []],
    [createRouter, [], {}],
    [byMethod, { GET: view }],
    [redirectTo, 'a', {}],
    [asView, view],
    [staticFiles, 'a', { root: '.' }],
    [toFetchHandler, router, {}],
    [toNodeHandler, router, {}],
  ]) {
    test(`of ${make.name} is refused, and other spare arguments are not`, () => {
      assert.throws(() => make(...given, { use: [view] }), {
        name: 'DefinitionError',
        message: new RegExp(`^${make.name}\\(.*would never run; write .*use }\\)`),
      });
      assert.ok(make(...given, 0, [{ use: [view] }], { use: undefined }, { other: 1 }, null));
    });
  }
});

test("an included module's list of middleware is refused, and a function that it calls use is not", () => {
  const routerOf = (use) => createRouter([path('', include({ urlpatterns: [path('a', 'v')], use }))]);
  assert.throws(() => routerOf(['auth']), { name: 'DefinitionError', message: /would never run; write path\(/ });
  assert.equal(routerOf(() => {}).routes.length, 1);
});
