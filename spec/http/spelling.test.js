// Requests that are sent to another spelling, and pages that have moved.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { HttpError, redirectTo } from 'urls-sugar/http';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

const MISS = '404 404 Not Found';

for (const [name, { toHandler, view, middleware, site }] of Object.entries(HANDLERS)) {
  describe(`spellings under the ${name} handler`, () => {
    const ok = view(() => 'ok');
    const passes = view(() => undefined);
    const deny = middleware(throwing(new HttpError(401)));
    const assertAnswers = async (ask, cases, options) =>
      assert.deepEqual(await answers(ask, Object.keys(cases), options), Object.values(cases));

    test('a slash is not added by a redirect that a canonical row would undo', async (t) => {
      const entries = [url('^a/?$', passes, { canonical: true }), path('a/', ok)];
      await assertAnswers(await site(t, entries), { '/a/': '301 /a', '/a': '200 ok' });
    });

    test("a row's own text has one spelling, and escapes in values stay", async (t) => {
      const entries = [
        path('admin/<name>/é-x/', ok),
        url('^(?:staff|crew)/(\\w)\\1/a.b/', ok),
        url(/^case\/.*$/i, ok),
        path('locked/', ok, { use: [deny] }),
        urlSugar([variable('a', '.*'), constant('..', { suffix: '/' })], ok),
      ];
      const ask = await site(t, entries, {}, { basePath: '/b' });
      await assertAnswers(ask, {
        '/b/%61dmin/%61%2F%F0%9F%98%80/%C3%A9%2Dx/?q=%61': '308 /b/admin/%61%2F%F0%9F%98%80/%C3%A9-x/?q=%61',
        '/b/admin/%61/%c3%a9-x/': '200 ok',
        '/%62/admin/a/%C3%A9-x': '308 /b/admin/a/%C3%A9-x/',
        '/b/cr%65w/%61a/a%2eb/%61': '308 /b/crew/%61a/a.b/%61',
        '/b/crew/aa/a.b/%61': '200 ok',
        '/b/C%41se/%61': '308 /b/CAse/%61',
        '/b/l%6Fcked/': '401 401 Unauthorized',
        '/b/x/%2e%2e/': MISS,
      });
      assert.deepEqual(await answers(ask, ['/b/c%61se/', '/b/case/'], { method: 'OPTIONS' }), [MISS, '200 ok']);
      assert.equal(summary(await ask('/b/c%61se/', { method: 'POST' })), '308 /b/case/');
      assert.equal(summary(await (await site(t, entries, { trailingSlash: 'ignore' }))('/c%61se')), '308 /case');
    });

    test('canonical sends any other spelling to the link', async (t) => {
      const cases = [
        urlSugar([variable('pk', int), optional('page', variable('page', int, { default: 1 }))], ok),
        path('own/', ok, { canonical: false }),
        path('locked/', ok, { use: [deny] }),
        url('^app/', ok),
        path('file/<path:p>', ok),
        path('taken/', ok),
      ];
      const entries = [
        url('', passes),
        path('en/cases/taken/', ok),
        i18nPatterns({ languages: ['en', 'it'] }, [
          urlSugar([constant({ en: ['cases', 'tickets'], it: ['casi', 'cases'] })], include(cases), {
            canonical: true,
          }),
        ]),
        host('n<int:n>.test', [path('<int:pk>', ok)], { canonical: true }),
      ];
      const ask = await site(t, entries, { mount: '/m' });
      await assertAnswers(ask, {
        '/en/cases/7/': '200 ok',
        '/en/tickets/007/page/1/?q=%2F': '301 /m/en/cases/7/?q=%2F',
        '/en/cases/%37/': '301 /m/en/cases/7/',
        '/it/cases/7/page/2/': '301 /m/it/casi/7/page/2/',
        '/en/tickets/own/': '200 ok',
        '/en/tickets/locked/': '401 401 Unauthorized',
        '/en/tickets/app/': '301 /m/en/cases/app/',
        '/en/tickets/app/more': '200 ok',
        '/en/cases/file/a%2Fb': '301 /m/en/cases/file/a/b',
        '/en/cases/file/a%2Cb%c3%a9': '200 ok',
        '/en/tickets/taken/': '200 ok',
      });
      assert.deepEqual(await answers(ask, ['/07', '/7'], { headers: { host: 'n01.test' } }), ['301 /m/7', '200 ok']);
      assert.equal(summary(await ask('/en/tickets/7/', { method: 'POST' })), '200 ok');
      assert.equal(
        summary(await (await site(t, entries, { trailingSlash: 'ignore' }))('/en/cases/7')),
        '301 /en/cases/7/',
      );
    });

    test('redirectTo takes a language, a fragment, a function or an absolute URL', async (t) => {
      const entries = [
        i18nPatterns({ languages: ['en', 'it'] }, [path('item/<int:pk>/', ok, { name: 'item' })]),
        path('a/<id>', redirectTo('item', { kwargs: (old) => ({ pk: old.id }), language: 'it', fragment: 'to p' })),
        url('^b/(\\d)', redirectTo('item', { kwargs: (_old, args) => args })),
        path('docs', redirectTo('https://docs.example.com/', { status: 301 })),
        path('more', redirectTo('HTTP://example.com/?a=1#top')),
        path('async', redirectTo('item', { kwargs: () => Promise.reject(new Error()) })),
      ];
      await assertAnswers(await site(t, entries, { onError() {} }), {
        '/a/3?q': '302 /it/item/3/?q#to%20p',
        '/a/x': MISS,
        '/b/4': '302 /en/item/4/',
        '/docs?q=1': '301 https://docs.example.com/?q=1',
        '/more?b=2': '302 HTTP://example.com/?a=1&b=2#top',
        '/async': '500 500 Internal Server Error',
      });
      assert.match(
        (await (await site(t, entries, { debug: true }))('/a/x')).body,
        /redirectTo\(\) leads nowhere.*does not match/,
      );
      assert.throws(() => redirectTo('https://a.test/\r\nA: b'), /no URL that a header can carry/);
      assert.throws(() => redirectTo('https://a.test/', { kwargs: {} }), /takes no kwargs/);
      assert.throws(() => redirectTo('a', { language: 1 }), /language must be a string/);
      assert.throws(() => toHandler(createRouter([path('', redirectTo('//a.test/'))])), /no route is named/);
    });
  });
}
