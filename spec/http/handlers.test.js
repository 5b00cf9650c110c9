// One suite for both handlers: they carry out the same decisions.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createRouter, i18nPatterns, include, int, rest, url, urlSugar, variable } from 'urls-sugar';
import { byMethod, HttpError, toFetchHandler } from 'urls-sugar/http';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

for (const [name, { toHandler, view, site }] of Object.entries(HANDLERS)) {
  describe(`the ${name} handler`, () => {
    const echo = view(({ kwargs }) => JSON.stringify(kwargs));

    test('gives a view the match, and a reverse bound to its instance and language', async (t) => {
      const links = view(({ name: own, kwargs, reverse }) =>
        [
          own,
          kwargs.pk,
          reverse('app:item', { pk: 2 }),
          reverse('app:item', [2], { language: 'en', currentApp: 'a' }),
        ].join(),
      );
      const app = { appName: 'app', urlpatterns: [urlSugar([variable('pk', int)], links, { name: 'item' })] };
      const ask = await site(
        t,
        i18nPatterns(
          { languages: ['en', 'it'] },
          ['a', 'b'].map((namespace) => urlSugar([namespace], include(app, { namespace }))),
        ),
      );
      assert.equal((await ask('/it/b/1/?x')).body, 'b:item,1,/it/b/2/,/en/a/2/');
    });

    test('has plain default errors, which never show the text of a throw', async (t) => {
      const reported = [];
      const secret = new Error('secret');
      const ask = await site(
        t,
        [
          url('^403$', throwing(new HttpError(403, 'secret'))),
          url('^429$', throwing(new HttpError(429))),
          url('^throw$', throwing(secret)),
          url('^reject$', () => Promise.reject(secret)),
          url('^nothing$', throwing(undefined)),
        ],
        { onError: (error, request) => reported.push([error, request.method]) },
      );
      assert.deepEqual(
        await answers(ask, ['/%E0', `/${'a'.repeat(9000)}`, '/miss', '/403', '/429', '/throw', '/reject', '/nothing']),
        [
          '400 400 Bad Request',
          '414 414 URI Too Long',
          '404 404 Not Found',
          '403 403 Forbidden',
          '429 429 Too Many Requests',
          ...Array(3).fill('500 500 Internal Server Error'),
        ],
      );
      assert.deepEqual(reported.map(([error, method]) => `${error?.message} ${method}`).toSorted(), [
        'secret GET',
        'secret GET',
        'undefined GET',
      ]);
    });

    test('calls the error handlers like views, with the error', async (t) => {
      const handlers = Object.fromEntries(
        [400, 403, 404, 500].map((status) => [
          `handler${status}`,
          view(({ error, route, reverse }) => `${status} ${error.message} ${route?.pattern} ${reverse('home')}`),
        ]),
      );
      const fail = view(({ kwargs }) =>
        throwing(kwargs.status > 0 ? new HttpError(kwargs.status, 'why') : new Error('bug'))(),
      );
      const ask = await site(t, [url('^$', echo, { name: 'home' }), urlSugar([variable('status', int)], fail)], {
        ...handlers,
        onError() {},
      });
      assert.deepEqual(
        await answers(ask, ['/%', `/${'a'.repeat(9000)}`, '/x', '/403/', '/404/', '/410/', '/503/', '/0/']),
        [
          '400 400 Bad Request undefined /',
          '414 400 URI Too Long undefined /',
          '404 404 Not Found undefined /',
          '403 403 why /<status>/ /',
          '404 404 why /<status>/ /',
          '410 400 why /<status>/ /',
          '503 500 why /<status>/ /',
          '500 500 bug /<status>/ /',
        ],
      );
    });

    test('survives failing error handlers and a failing onError', async (t) => {
      const logged = t.mock.method(console, 'error', () => {});
      const broken = { handler404: throwing(new HttpError(404)), handler500: () => Promise.reject(new Error('worse')) };
      for (const onError of [undefined, throwing(new Error('worst')), () => Promise.reject(new Error('worst'))]) {
        assert.deepEqual(await answers(await site(t, [], { ...broken, onError }), ['/']), [
          '500 500 Internal Server Error',
        ]);
      }
      await new Promise(setImmediate);
      assert.equal(logged.mock.callCount(), 6);
    });

    test('looks up string views, and fails early for a missing one', async (t) => {
      class Pages {
        text = 'page';
        show(...given) {
          return view(() => this.text)(...given);
        }
      }
      const views = { news: { views: { year: echo } }, pages: new Pages(), 'flat.name': echo };
      const ask = await site(t, [url('^a$', 'news.views.year'), url('^b$', 'flat.name')], {
        views,
        handler404: 'pages.show',
      });
      assert.deepEqual(await answers(ask, ['/a', '/b', '/c']), ['200 {}', '200 {}', '404 page']);

      const refuses = (target, options, message) =>
        assert.throws(() => toHandler(createRouter([url('^a$', target)]), options), {
          name: 'DefinitionError',
          message,
        });
      refuses(
        'news.views.month',
        { views },
        /the route \/a: the view "news.views.month" is missing: views.news.views has no "month"/,
      );
      refuses('news.constructor', { views }, /is missing/);
      refuses('news', { views }, /must be a function/);
      refuses('news', {}, /pass the option views/);
      refuses(7, {}, /must be a function, or a string/);
      refuses(echo, { views, handler500: 'oops' }, /handler500: the view "oops"/);
      refuses(echo, { handler302: echo }, /unknown option/);
      refuses(echo, { trailingSlash: true }, /one of "redirect"/);
      assert.throws(() => toHandler([]), /expected a router/);
    });

    test('trailingSlash', async (t) => {
      const entries = [url('^$', echo), urlSugar(['a', variable('v')], echo), url('^b$', echo)];
      const paths = ['/app/a/%c3%a9%2F?q=%2F+', '/app/b/', '/app?x', '/app/c', '/ap'];
      const under = async (trailingSlash) =>
        answers(await site(t, entries, { trailingSlash }, { basePath: '/app' }), paths);
      const miss = '404 404 Not Found';
      assert.deepEqual(await under(), ['308 /app/a/%c3%a9%2F/?q=%2F+', '308 /app/b', '308 /app/?x', miss, miss]);
      assert.deepEqual(await under('ignore'), ['200 {"v":"é/"}', '200 {}', '200 {}', miss, miss]);
      assert.deepEqual(await under('strict'), Array(5).fill(miss));
    });

    test('never redirects to another host', async (t) => {
      const ask = await site(t, [urlSugar([variable('path', rest)], echo)]);
      for (const path of [
        '//other.test',
        '///other.test',
        '/\\other.test',
        '/%5Cother.test',
        '/%2Fother.test',
        '/.//other.test',
        '/a/%2e%2e//other.test',
        '/http://other.test',
      ]) {
        const { location = '/' } = (await ask(path)).headers;
        assert.equal(new URL(location, 'http://site.test').host, 'site.test', path);
      }
    });

    test('byMethod', async (t) => {
      const ask = await site(t, [
        url('^$', byMethod({ GET: view(() => 'got'), POST: view(() => 'posted'), PUT: undefined })),
        url('^p$', byMethod({ POST: echo })),
      ]);
      const tried = await Promise.all(['GET', 'POST', 'HEAD', 'OPTIONS', 'PUT'].map((method) => ask('/', { method })));
      assert.deepEqual(tried.map(summary), ['200 got', '200 posted', '200', '204', '405 405 Method Not Allowed']);
      assert.deepEqual(
        tried.slice(3).map(({ headers }) => headers.allow),
        Array(2).fill('GET, HEAD, POST, OPTIONS'),
      );
      assert.equal(tried[3].headers['content-length'], undefined);
      assert.equal((await ask('/p', { method: 'HEAD' })).headers.allow, 'POST, OPTIONS');
    });

    test('debug explains a miss, escaped', async (t) => {
      const entries = [urlSugar(['page', variable('pk', int)], echo)];
      const { status, headers, body } = await (await site(t, entries, { debug: true }))('/page/%3Cscript%3E/');
      assert.deepEqual([status, headers['content-type']], [404, 'text/html; charset=utf-8']);
      assert.match(body, /\/page\/&lt;pk&gt;\/: &quot;&lt;script&gt;&quot; does not match/);
      assert.doesNotMatch((await (await site(t, entries))('/page/x/')).body, /page/);
    });
  });
}

test('a Fetch view that returns no Response is an error that names its route', async () => {
  const reported = [];
  const handler = toFetchHandler(createRouter([url('^a$', () => 'text')]), {
    onError: (error) => reported.push(error.message),
  });
  assert.equal((await handler(new Request('http://site.test/a'))).status, 500);
  assert.deepEqual(reported, ['the view for /a must return a Response, not "text"']);
});

test('byMethod and HttpError refuse bad arguments', () => {
  assert.throws(() => byMethod({ get() {} }), /write it in capitals/);
  assert.throws(() => byMethod({ GET: 1 }), /must be a function/);
  assert.throws(() => new HttpError(302), /from 400 to 599/);
});
