// What an API needs: error pages for a whole prefix, meta, middleware for one method, and contexts for tests.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createRouter, host, i18nPatterns, include, path, url } from 'urls-sugar';
import { byMethod, contextFor, HttpError, redirectTo } from 'urls-sugar/http';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

for (const [name, { toHandler, view, middleware, site }] of Object.entries(HANDLERS)) {
  describe(`an API under the ${name} handler`, () => {
    const ok = view(() => 'ok');
    const saying = (word) => view(({ status }) => `${word} ${status}`);
    const fail = view(({ kwargs }) => throwing(new HttpError(kwargs.status))());
    const deny = middleware(throwing(new HttpError(401)));

    test("the handler's errorView comes after a status's own handler, and before the fallbacks", async (t) => {
      const ask = await site(t, [path('get', byMethod({ GET: ok })), path('<int:status>', fail)], {
        errorView: 'any',
        views: { any: saying('any') },
        handler400: saying('own'),
        handler500: saying('own'),
      });
      assert.deepEqual(await answers(ask, ['/400', '/410', '/503', '/500', '/nope']), [
        '400 own 400',
        '410 any 410',
        '503 any 503',
        '500 own 500',
        '404 any 404',
      ]);
      const refused = await ask('/get', { method: 'PUT' });
      assert.deepEqual([summary(refused), refused.headers.allow], ['405 any 405', 'GET, HEAD, OPTIONS']);
    });

    test("an entry's errorView wins, innermost first, and its failure goes to the handler's", async (t) => {
      const reported = [];
      const api = [
        path('own/<int:status>', fail, { errorView: saying('row') }),
        path('broken', throwing(new HttpError(403)), { errorView: throwing(new Error('bug')) }),
        path('guarded', ok, { use: [deny] }),
        path('old/<pk>', redirectTo('status', { kwargs: ({ pk }) => ({ status: pk }) })),
        path('<int:status>', fail, { name: 'status' }),
      ];
      const ask = await site(t, [path('api/', include(api), { errorView: 'json' })], {
        views: { json: saying('api') },
        handler403: saying('site'),
        handler500: saying('site'),
        use: [middleware(({ kwargs }) => kwargs.status === 1 && throwing(new HttpError(413))())],
        onError: (error) => reported.push(error.message),
      });
      assert.deepEqual(
        await answers(
          ask,
          ['own/403', '403', 'broken', 'guarded', 'old/x', '1', 'x/%E0'].map((each) => `/api/${each}`),
        ),
        ['403 row 403', '403 api 403', '500 site 500', '401 api 401', '404 api 404', '413 api 413', '400 api 400'],
      );
      assert.deepEqual(reported, ['bug']);
      assert.throws(() => toHandler(createRouter([path('', ok, { errorView: 'a' })]), { views: {} }), /"a" is missing/);
    });

    test('a prefix without a slash takes the misses of its own segment, unless a route goes on with that', async (t) => {
      const below = (prefix, ...routes) =>
        path(prefix, include(routes.map((route) => path(route, ok))), { errorView: saying(prefix) });
      const ask = await site(t, [below('admin', '/a'), below('u/<int:pk>', '', '/a'), below('v', '<int:n>/', '/a')], {
        handler404: saying('site'),
      });
      const owners = {
        '/admin': 'admin',
        '/admin/': 'admin',
        '/admin/x': 'admin',
        '/administrators': 'site',
        '/u/7/x': 'u/<int:pk>',
        '/u/7x': 'site',
        '/v2/x': 'v',
      };
      assert.deepEqual(
        await answers(ask, Object.keys(owners)),
        Object.values(owners).map((owner) => `404 ${owner} 404`),
      );
    });

    test('it answers the misses below its prefix, inside its middleware, when all else has had its turn', async (t) => {
      const stamp = middleware(({ kwargs }) =>
        kwargs.org === 'closed' ? throwing(new HttpError(401))() : { 'X-In': 'in' },
      );
      const lost = view(({ status, route, language, reverse }) => `${status} ${route} ${language} ${reverse('a')}`);
      const entries = [
        path('', include([path('page/', ok)]), { errorView: saying('site') }),
        i18nPatterns({ languages: ['en', 'it'] }, [
          path(
            '<org>/api/',
            include([path('a/', ok, { name: 'a' }), path('v2/', include([]), { errorView: saying('v2') })]),
            {
              errorView: lost,
              use: [stamp],
            },
          ),
        ]),
        path('en/x/api/later', ok),
        host('<t>.test', [], { errorView: saying('host') }),
      ];
      const ask = await site(t, entries, { chooseLanguage: true, handler404: saying('unused') });
      assert.deepEqual(
        await answers(
          ask,
          [
            '/it/x/api/nope',
            '/en/closed/api/nope',
            '/en/x/api/v2/',
            '/en/x/api/a',
            '/x/api/a/',
            '/en/x/api/later',
            '/en/x/api',
          ],
          { headers: { host: 'example.com' } },
        ),
        [
          '404 404 undefined it /it/x/api/a/',
          '401 401 undefined en /en/closed/api/a/',
          '404 v2 404',
          '308 /en/x/api/a/',
          '302 /en/x/api/a/',
          '200 ok',
          '404 404 undefined en /en/x/api/a/',
        ],
      );
      assert.equal((await ask('/en/x/api/v2/')).headers['x-in'], 'in');
      const hosted = await site(t, entries.slice(1));
      assert.deepEqual(
        [
          summary(await hosted('/', { headers: { host: 'a.test' } })),
          summary(await hosted('/', { headers: { host: 'a.b' } })),
        ],
        ['404 host 404', '404 404 Not Found'],
      );
    });

    test('middleware for one method runs inside that of the row', async (t) => {
      const mark = (word) => middleware(({ state }) => void (state.trail ??= []).push(word));
      const trail = view(({ state }) => `${state.trail}`);
      const methods = { GET: [mark('a'), mark('b'), trail], POST: trail, PUT: [deny, ok] };
      const ask = await site(
        t,
        [path('a', byMethod(methods), { use: [mark('row')] }), path('b', byMethod({ GET: [deny, ok] }))],
        {
          handler404: byMethod({ GET: [mark('lost'), trail], POST: [middleware(throwing(new HttpError(404))), ok] }),
          onError() {},
        },
      );
      const tried = [
        ['/a', 'GET'],
        ['/a', 'POST'],
        ['/a', 'PUT'],
        ['/b', 'HEAD'],
        ['/b', 'OPTIONS'],
        ['/c', 'GET'],
        ['/c', 'POST'],
      ];
      assert.deepEqual((await Promise.all(tried.map(([target, method]) => ask(target, { method })))).map(summary), [
        '200 row,a,b',
        '200 row',
        '401 401 Unauthorized',
        '401',
        '204',
        '404 lost',
        '500 500 Internal Server Error',
      ]);
    });
  });
}

test("a row's meta merges those around it, and is not among a copy's keys", () => {
  const inner = [path('a', 'v', { meta: { role: 'own' } }), path('b', 'v')];
  const { routes } = createRouter([
    host('a.test', [path('', include(inner), { meta: { role: 'staff' } })], { meta: { site: 1 } }),
    path('c', 'v'),
  ]);
  assert.deepEqual(
    routes.map(({ meta }) => meta),
    [{ site: 1, role: 'own' }, { site: 1, role: 'staff' }, undefined],
  );
  assert.ok(!('meta' in { ...routes[0] }) && Object.isFrozen(routes[0].meta));
  for (const [options, message] of [
    [{ meta: 1 }, /meta must be an object/],
    [{ errorView: {} }, /errorView must be a function or a string/],
    [{ canonical: 1 }, /true or false/],
  ]) {
    assert.throws(() => createRouter([path('', 'v', options)]), message);
  }
  assert.throws(() => createRouter([path('', include([], { meta: {} }))]), /meta belongs on the entry/);
});

test('byMethod refuses a list without a view, and never skips its middleware', () => {
  assert.throws(() => byMethod({ GET: [] }), /the view for GET must be a function/);
  assert.throws(() => byMethod({ GET: [1, () => {}] }), /middleware for GET must be a function/);
  assert.throws(
    () => byMethod({ GET: [() => {}, assert.fail] })(new Request('http://a.test/'), {}),
    /needs the context/,
  );
});

test('contextFor gives the context of a request for a link', async () => {
  const app = {
    appName: 'app',
    urlpatterns: [path('<int:pk>/', 'v', { name: 'item', meta: { a: 1 } }), path('', 'v', { name: 'list' })],
  };
  const router = createRouter([
    url('', 'first'),
    host(
      '<t>.test',
      i18nPatterns(
        { languages: ['en', 'it'] },
        ['a', 'b'].map((namespace) => path(`${namespace}/<org>/`, include(app, { namespace }))),
      ),
    ),
  ]);
  const state = { user: 'ada' };
  const options = { language: 'it', currentApp: 'b', query: { q: 1 }, state, env: 1, executionCtx: 2 };
  const context = contextFor(router, 'app:item', { t: 'x', org: 'o', pk: '03' }, options);
  assert.deepEqual(
    [
      context.name,
      context.kwargs,
      context.language,
      context.route.meta,
      context.env,
      context.executionCtx,
      context.reverse('app:list'),
    ],
    ['b:item', { t: 'x', org: 'o', pk: 3 }, 'it', { a: 1 }, 1, 2, '/it/b/o/'],
  );
  assert.equal(context.state, state);
  assert.equal((await context.pass()).status, 404);
  assert.throws(() => contextFor(router, 'app:item', {}), { name: 'NoReverseMatch' });

  const request = new Request('http://x.test/');
  assert.equal(
    redirectTo('app:list', { kwargs: { pk: null } })(request, context).headers.get('location'),
    '/it/b/o/?q=1',
  );
  assert.throws(() => redirectTo('app:list')(request, context), { status: 404 });
  assert.equal(byMethod({ PUT: assert.fail })(request, context).status, 405);
  const renamed = (given, next) => next(new Request('http://other.test/', given));
  assert.equal(
    await (await byMethod({ GET: [renamed, ({ url: href }) => new Response(href)] })(request, context)).text(),
    'http://other.test/',
  );
  const refusing = byMethod({ GET: [(_req, _res, next) => next(new HttpError(403)), assert.fail] });
  assert.throws(() => refusing({ method: 'GET' }, { writeHead() {} }, context), { status: 403 });
});
