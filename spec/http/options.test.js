import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  optional,
  path,
  url,
  urlHelper,
  urlSugar,
  variable,
} from 'urls-sugar';
import { byMethod, HttpError, redirectTo } from 'urls-sugar/http';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

const MISS = '404 404 Not Found';

for (const [name, { toHandler, view, header, site }] of Object.entries(HANDLERS)) {
  describe(`options and links under the ${name} handler`, () => {
    const ok = view(() => 'ok');
    const saying = (word) => view(({ status }) => `${word} ${status}`);
    const links = (...calls) =>
      view(({ reverse }) =>
        calls
          .map((call) => {
            try {
              return reverse(...call);
            } catch (error) {
              return /: ([^.]*)/.exec(error.message)[1];
            }
          })
          .join(' '),
      );

    test('any status may have a handler, and an error brings its headers', async (t) => {
      const headers = { 'Retry-After': 5, 'Set-Cookie': ['a=1', 'b=2'] };
      const fail = view(({ kwargs }) => throwing(new HttpError(kwargs.status, undefined, { headers }))());
      const entries = [path('get', byMethod({ GET: ok })), path('<int:status>', fail)];
      const ask = await site(t, entries, {
        handler400: saying('any'),
        handler401: saying('own'),
        handler503: throwing(1),
        handler500: saying('last'),
        onError() {},
      });
      assert.deepEqual(await answers(ask, ['/401', '/405', '/403', '/502', '/503']), [
        '401 own 401',
        '405 any 405',
        '403 403 Forbidden',
        '502 last 502',
        '500 last 500',
      ]);
      for (const target of ['/401', '/403']) assert.equal((await ask(target)).headers['retry-after'], '5');
      assert.equal(summary(await ask('/get', { method: 'PUT' })), '405 405 Method Not Allowed');
      const own = await (await site(t, entries, { handler405: saying('own') }))('/get', { method: 'PUT' });
      assert.deepEqual([summary(own), own.headers.allow], ['405 own 405', 'GET, HEAD, OPTIONS']);
      assert.equal(summary(await (await site(t, entries))('/416')), '416 416 Range Not Satisfiable');
    });

    test('an exposed 4xx counts as an HttpError, and a bare status does not', async (t) => {
      const errors = [
        { status: 404, expose: true, headers: { 'X-Why': 'gone' } },
        { status: 404 },
        { status: 503, expose: true },
        { status: 400, expose: true, headers: { 'a b': 1 } },
      ];
      const reported = [];
      const ask = await site(
        t,
        [
          path(
            '<int:at>',
            view(({ kwargs }) => throwing(errors[kwargs.at])()),
          ),
        ],
        { handler500: saying('bug'), onError: (error) => reported.push(error) },
      );
      assert.deepEqual(await answers(ask, ['/0', '/1', '/2', '/3']), [
        MISS,
        '500 bug 500',
        '500 bug 500',
        '400 400 Bad Request',
      ]);
      assert.deepEqual([reported, (await ask('/0')).headers['x-why']], [errors.slice(1, 3), 'gone']);
    });

    test('mount goes before links and redirects, as text', async (t) => {
      const entries = [path('a/', links(['a'], ['a', {}, { origin: 'https://x.test' }]), { name: 'a' })];
      assert.deepEqual(await answers(await site(t, entries, { mount: 'my app/' }), ['/a/', '/a?q']), [
        '200 /my%20app/a/ https://x.test/my%20app/a/',
        '308 /my%20app/a/?q',
      ]);
      const ask = await site(t, entries, { mount: (request) => header(request, 'x-prefix') });
      const cases = {
        '/p': '308 /p/a/',
        '//other.test': '308 /%2Fother.test/a/',
        'https://o.test': '308 /https://o.test/a/',
        '/\\o?"#%': '308 /%5Co%3F%22%23%25/a/',
        '/%2e.': '400 400 Bad Request',
      };
      for (const [prefix, expected] of Object.entries(cases)) {
        await t.test(`the mount ${prefix}`, async () => {
          assert.equal(summary(await ask('/a', { headers: { 'x-prefix': prefix } })), expected);
        });
      }
      assert.equal(summary(await ask('/a')), '308 /a/');
      assert.equal((await (await site(t, entries, { mount: () => 1, onError() {} }))('/a/')).status, 500);
      for (const mount of ['//host', '/a?b', '/..', 1]) {
        assert.throws(() => toHandler(createRouter([]), { mount }), /mount must be a plain path/);
      }
    });

    const translated = (prefix) =>
      i18nPatterns({ languages: ['en', 'it', 'pt-BR', 'zh-Hant', 'zh-Hans'], prefix }, [
        path('', ok, { name: 'home' }),
        path('a/', ok),
        urlSugar([constant({ en: 'x', it: 'solo', 'pt-BR': 'x', 'zh-Hant': 'x', 'zh-Hans': 'x' })], ok),
        path(
          'pass/<path:p>',
          view(() => undefined),
        ),
      ]);

    test('where no row matched, the language is that of the prefix', async (t) => {
      const home = view(({ language, reverse }) => `${language} ${reverse('home')}`);
      const entries = [
        path('v<int:v>/', include(i18nPatterns({ languages: ['en', 'it'] }, [path('a', ok)]))),
        translated(),
      ];
      const ask = await site(t, entries, { handler404: home, handler400: home }, { basePath: '/b' });
      assert.deepEqual(
        await answers(ask, ['/b/it/nope/', '/b/%69t/%E0', '/b/it/pass/on', '/b/v2/it/nope', '/b/italy/', '/it/']),
        [
          '404 it /b/it/',
          '400 it /b/it/',
          '404 it /b/it/',
          '404 it /b/it/',
          '404 undefined /b/en/',
          '404 undefined /b/en/',
        ],
      );
    });

    test('a language that only the request implies gives way where the route lacks it', async (t) => {
      const entries = [
        i18nPatterns({ languages: ['en', 'it'] }, [path('', links(['help'], ['own']))]),
        i18nPatterns({ languages: ['it'] }, [path('mio/', ok, { name: 'own' })]),
        i18nPatterns({ languages: ['en'] }, [path('help/', ok, { name: 'help' }), path('own/', ok, { name: 'own' })]),
      ];
      const ask = await site(t, entries, { handler404: links(['help'], ['help', {}, { language: 'it' }]) });
      assert.deepEqual(await answers(ask, ['/it/nothing', '/it/']), [
        '404 /en/help/ it has no language "it", only "en"',
        '200 /en/help/ /it/mio/',
      ]);
    });

    test('redirectTo passes on args beside kwargs', async (t) => {
      const entries = [
        host('<t>.test', [
          url('^old/(\\d+)/$', redirectTo('new')),
          url('^away/(\\d+)/$', redirectTo('away')),
          url('^gone/(\\d+)/$', redirectTo('home')),
          url('^new/(?:(\\d+)/)?$', ok, { name: 'new' }),
          path('', ok, { name: 'home' }),
        ]),
        host('<t>.other', [path('<int:pk>', ok, { name: 'away' })]),
      ];
      assert.deepEqual(
        await answers(await site(t, entries), ['/old/3/', '/away/3/', '/gone/3/'], { headers: { host: 'a.test' } }),
        ['302 /new/3/', '302 //a.other/3', '302 /'],
      );
    });

    test('chooseLanguage', async (t) => {
      const ask = await site(t, translated(), { chooseLanguage: true });
      const cases = {
        '': 'en',
        it: 'it',
        'IT-ch': 'it',
        pt: 'pt-BR',
        'pt-PT': 'pt-BR',
        'de, it;q=0.5, pt;q=0.8': 'pt-BR',
        'it;q=0, *': 'en',
        'zh-Hans-CN': 'zh-Hans',
        '<b>;;q=x': 'en',
      };
      for (const [accepted, language] of Object.entries(cases)) {
        await t.test(`"${accepted}" gets ${language}`, async () => {
          const { status, headers } = await ask('/a/?q=1', { headers: { 'accept-language': accepted } });
          assert.deepEqual(
            [status, headers.location, headers.vary],
            [302, `/${language}/a/?q=1`, 'Accept-Language'],
            accepted,
          );
        });
      }
      assert.deepEqual(
        await answers(ask, ['/', '/a', '/solo/', '/nope/', '/it/a', '/it/en/a/', '/pass/on', '/en/pass/on']),
        ['302 /en/', '302 /en/a/', '302 /it/solo/', MISS, '308 /it/a/', MISS, '302 /en/pass/on', MISS],
      );
      assert.deepEqual(
        [(await ask('/a/', { method: 'POST' })).status, (await ask('/a/', { method: 'HEAD' })).status],
        [404, 302],
      );

      const behindFiles = await site(
        t,
        [
          url(
            '',
            view(() => undefined),
          ),
          translated(),
        ],
        { chooseLanguage: true },
      );
      assert.deepEqual(await answers(behindFiles, ['/', '/a', '/nope']), ['302 /en/', '302 /en/a/', MISS]);
      const byCookie = await site(
        t,
        translated('except-default'),
        { chooseLanguage: (request) => header(request, 'cookie'), mount: '/m' },
        { basePath: '/b' },
      );
      assert.deepEqual(await answers(byCookie, ['/b/a/', '/b/solo/'], { headers: { cookie: 'it' } }), [
        '200 ok',
        '302 /m/b/it/solo/',
      ]);
      const named = await site(
        t,
        translated(),
        { chooseLanguage: (request) => header(request, 'cookie') },
        { basePath: '/b' },
      );
      for (const [cookie, expected] of [
        ['it', '302 /b/it/'],
        ['//other.test', '302 /b/pt-BR/'],
      ]) {
        assert.equal(summary(await named('/b', { headers: { cookie, 'accept-language': 'pt' } })), expected);
      }
      assert.equal(
        (await (await site(t, translated(), { chooseLanguage: async () => 'it', onError() {} }))('/')).status,
        500,
      );
    });

    test('chooseLanguage knows scripts, later ranges and refusals, and whatever answers varies', async (t) => {
      const cases = [
        ['zh zh-Hans zh-Hant', 'zh-TW', 'zh-Hant'],
        ['zh-CN zh-TW', 'zh-HK', 'zh-TW'],
        ['sr-Cyrl sr-Latn', 'sr-ME', 'sr-Latn'],
        ['en-us en-gb', 'en-AU, en-GB;q=0.9', 'en-gb'],
        ['pt-PT pt', 'pt-BR', 'pt'],
        ['en it', 'en;q=0, *', 'it'],
        ['en-us it en-gb', 'en;q=0, en-gb;q=0.1', 'en-gb'],
        ['en it', '*, en;q=0.5', 'it'],
        ['de en-US', 'en-GB, de;q=0.9, en-US;q=0.1', 'de'],
        ['en de', 'en-GB, de;q=0.9, en;q=0.1', 'de'],
        ['de en-US', 'en-GB, de;q=0.9', 'en-US'],
        ['en-AU en-US', 'en-GB, en-US;q=0.9', 'en-US'],
        ['zh-Hans zh-Hant', 'zh-TW, zh;q=0.9', 'zh-Hant'],
        ['zh-CN zh-Hant', 'zh-TW, zh-CN;q=0.5', 'zh-Hant'],
        ['x_1 x_2', 'x-3', 'x_1'],
      ];
      for (const [offered, accepted, chosen] of cases) {
        await t.test(`of ${offered}, "${accepted}" gets ${chosen}`, async () => {
          const ask = await site(t, i18nPatterns({ languages: offered.split(' ') }, [path('', ok)]), {
            chooseLanguage: true,
          });
          assert.equal(
            summary(await ask('/', { headers: { 'accept-language': accepted } })),
            `302 /${chosen}/`,
            accepted,
          );
        });
      }
      const deny = () => Promise.reject(new HttpError(401));
      for (const [inner, use] of [
        [[deny], []],
        [[], [deny]],
      ]) {
        const entries = i18nPatterns({ languages: ['en'] }, [path('', ok, { use: inner })]);
        const { status, headers } = await (await site(t, entries, { chooseLanguage: true, use }))('/');
        assert.deepEqual([status, headers.vary], [401, 'Accept-Language']);
      }
    });

    test('a promise from a converter or an option never goes unhandled', async (t) => {
      const reject = () => Promise.reject(new Error('no such user'));
      const converters = { user: { pattern: '\\w+', parse: reject, format: reject } };
      const entries = [path('<user:u>', links(['r', { u: 1 }]), { name: 'r', converters }), translated()];
      assert.match((await (await site(t, entries))('/a')).body, /was formatted as an object/);
      for (const option of ['mount', 'chooseLanguage']) {
        assert.equal((await (await site(t, entries, { [option]: reject, onError() {} }))('/')).status, 500);
      }
      await new Promise(setImmediate);
    });

    test('redirectTo', async (t) => {
      const entries = [
        path('item/<int:pk>/', ok, { name: 'item' }),
        path('old/<pk>/<slug>/', redirectTo('item', { status: 301, kwargs: { slug: null } })),
        url('^n/(\\d+)$', byMethod({ GET: redirectTo('item') })),
        path('first', 'first'),
        path('<pk>/locked', throwing(new HttpError(401))),
      ];
      const options = { views: { first: redirectTo('item', { kwargs: { pk: 1 } }) }, handler401: 'first' };
      const ask = await site(t, entries, options);
      assert.deepEqual(await answers(ask, ['/old/3/a/?q=%2F', '/old/x/a/', '/n/4', '/first', '/x/locked']), [
        '301 /item/3/?q=%2F',
        MISS,
        '302 /item/4/',
        '302 /item/1/',
        '302 /item/1/',
      ]);
      assert.equal(summary(await ask('/first', { method: 'OPTIONS' })), '204');
      for (const target of [redirectTo('itme'), byMethod({ GET: redirectTo('itme') })]) {
        assert.throws(
          () => toHandler(createRouter([entries[0], path('x', target)])),
          /the route \/x: redirectTo\(\): no route is named "itme"/,
        );
      }
      assert.throws(() => redirectTo('a', { status: 200 }), /status must be one of 302/);
    });

    test('reverse takes from the request what an enclosing include has captured, and no more', async (t) => {
      const inner = [
        path(
          'a/',
          links(['b'], ['b', { org: 'other' }], ['item', [3]], ['item', { pk: 3 }], ['item'], ['far'], ['own']),
          { name: 'a' },
        ),
        path(
          'b/',
          view((context) => urlHelper(context)('item', 4)),
          { name: 'b' },
        ),
        path('item/<int:pk>/', links(['item']), { name: 'item' }),
        path('own/<org>/', links(['b']), { name: 'own' }),
      ];
      const ask = await site(t, [
        path('far/<org>/', ok, { name: 'far' }),
        urlSugar(
          ['o', optional(variable('tags', undefined, { separator: ',' }))],
          include([path('c', links(['c']), { name: 'c' })]),
        ),
        path('<org>/', include(inner)),
      ]);
      assert.deepEqual(await answers(ask, ['/a%2Fb/a/', '/acme/b/', '/acme/item/1/', '/acme/own/inner/', '/o/x,y/c']), [
        '200 /a%2Fb/b/ /other/b/ /a%2Fb/item/3/ /a%2Fb/item/3/ missing "pk" missing "org" missing "org"',
        '200 /acme/item/4/',
        '200 missing "pk"',
        '200 /acme/b/',
        '200 /o/c',
      ]);
    });

    test("where no row matched, the request's host still lends its variables", async (t) => {
      const entries = host('<tenant>.site.test', [
        path('', ok, { name: 'home' }),
        path('<org>/', include([path('a', ok, { name: 'a' })])),
      ]);
      const ask = await site(t, entries, { handler404: links(['home'], ['a']) });
      assert.equal(summary(await ask('/o/nope', { headers: { host: 'x.site.test' } })), '404 / missing "org"');
      assert.equal(
        summary(await ask('/', { headers: { host: 'other.test' } })),
        '404 missing "tenant" missing "tenant", "org"',
      );
    });

    test("a host's errorView is lent its variables, whether or not the host's list is spread", async (t) => {
      const lists = [
        host('<tenant>.site.test', [], { errorView: links(['home']) }),
        host('<tenant>.site.test', [path('', ok, { name: 'home' })]),
      ];
      for (const entries of [lists, lists.flat()]) {
        const ask = await site(t, entries);
        assert.equal(summary(await ask('/nope', { headers: { host: 'x.site.test' } })), '404 /');
      }
    });

    test("links between hosts, and the request's own host first", async (t) => {
      const all = links(
        ['home'],
        ['item', { pk: 1 }],
        ['item', { tenant: 'b', pk: 1 }],
        ['pricing'],
        ['health'],
        ['pricing', {}, { origin: 'https://x.test' }],
      );
      const ask = await site(t, [
        host('www.site.test', [path('', all, { name: 'home' }), path('pricing/', ok, { name: 'pricing' })]),
        host('<tenant>.site.test', [path('', all, { name: 'home' }), path('<int:pk>/', ok, { name: 'item' })]),
        host('last.test', [path('', ok, { name: 'home' })]),
        path('health/', links(['home']), { name: 'health' }),
      ]);
      const on = async (own, target) => summary(await ask(target, { headers: { host: own } }));
      assert.equal(
        await on('A.site.test.:81', '/'),
        '200 / /1/ //b.site.test:81/1/ //www.site.test:81/pricing/ /health/ https://www.site.test/pricing/',
      );
      assert.equal(
        await on('www.site.test', '/'),
        '200 / missing "tenant" //b.site.test/1/ /pricing/ /health/ https://www.site.test/pricing/',
      );
      assert.deepEqual(
        [await on('www.site.test', '/health/'), await on('[::1]:81', '/health/'), await on('a.site.test', '/1')],
        ['200 /', '200 //last.test:81/', '308 /1/'],
      );
    });
  });
}

test('HttpError refuses a header that HTTP cannot carry', () => {
  assert.throws(
    () => new HttpError(400, '', { headers: { A: 'b\r\nC: d' } }),
    /the header "A" has a name or value that HTTP cannot carry/,
  );
  assert.deepEqual(new HttpError(400, '', { headers: new Headers({ A: 'b' }) }).headers, { a: 'b' });
});
