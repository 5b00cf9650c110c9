import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { constant, createRouter, host, i18nPatterns, include, path, url, urlSugar } from 'urls-sugar';
import { explain } from 'urls-sugar/check';
import { HttpError } from 'urls-sugar/http';
import { respellingsOf } from '../../dist/resolve/letter-case.js';
import { internalsOf } from '../../dist/router.js';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';
import { textsOver } from '../support/random-regex.js';
import { rounds } from '../support/random.js';

const MISS = '404 404 Not Found';

for (const [name, { view, middleware, site }] of Object.entries(HANDLERS)) {
  describe(`letterCase under the ${name} handler`, () => {
    const ok = view(({ route, kwargs }) => `${route.pattern} ${Object.values(kwargs)}`.trim());
    const passes = view(() => undefined);
    const assertAnswers = async (ask, cases, options) =>
      assert.deepEqual(await answers(ask, Object.keys(cases), options), Object.values(cases));
    const entries = [
      path('reset/<token>/', ok),
      path('API/v1/<int:pk>.JSON', ok),
      url('^code/(?P<code>[A-Z]+)x(?P<rest>[a-z]+)$', ok),
      url('^(?:staff|Crew)/(?:page/)?$', ok),
      url('^index\\.html?$', ok),
      path('é/', ok),
      path('locked/', ok, { use: [middleware(throwing(new HttpError(401)))] }),
      host('a.test', [path('own', ok)]),
    ];

    test("'redirect' respells a row's own text, and leaves values, escapes and the query", async (t) => {
      await assertAnswers(await site(t, entries, { letterCase: 'redirect', mount: '/M' }), {
        '/Reset/AbC/?Q=A': '308 /M/reset/AbC/?Q=A',
        '/RESET/%41%2f%C3%89': '308 /M/reset/%41%2f%C3%89/',
        '/INDEX.HTML': '308 /M/index.html',
        '/INDEX.HTM': '308 /M/index.htm',
        '/%52eset/A/': '308 /M/reset/A/',
        '/api/V1/7.json': '308 /M/API/v1/7.JSON',
        '/api/V1/99999999999999999999.json': MISS,
        '/CODE/AXXb': '308 /M/code/AXxb',
        '/CODE/axb': MISS,
        '/crew/PAGE/': '308 /M/Crew/page/',
        '/%C3%89/': MISS,
        '/Locked/': '401 401 Unauthorized',
        '/Own': MISS,
        '/reset/A/': '200 /reset/<token>/ A',
      });
      const onHost = await site(t, entries, { letterCase: 'redirect' });
      await assertAnswers(onHost, { '/Own': '308 /own' }, { method: 'POST', headers: { host: 'a.test' } });
    });

    for (const [letterCase, trailingSlash, ofCase, ofBoth] of [
      ['strict', 'redirect', MISS, MISS],
      ['redirect', 'redirect', '308 /reset/A/', '308 /reset/A/'],
      ['redirect', 'ignore', '308 /reset/A/', '308 /reset/A'],
      ['redirect', 'strict', '308 /reset/A/', MISS],
      ['ignore', 'redirect', '200 /reset/<token>/ A', '308 /reset/A/'],
      ['ignore', 'ignore', '200 /reset/<token>/ A', '200 /reset/<token>/ A'],
    ]) {
      test(`'${letterCase}' with the trailingSlash '${trailingSlash}' costs at most one redirect`, async (t) => {
        await assertAnswers(await site(t, entries, { letterCase, trailingSlash }), {
          '/Reset/A/': ofCase,
          '/Reset/A': ofBoth,
        });
      });
    }

    test("an escaped letter is redirected even under 'ignore', and OPTIONS gets no body", async (t) => {
      await assertAnswers(await site(t, entries, { letterCase: 'ignore' }), { '/%52eset/A/': '308 /reset/A/' });
      const ask = await site(t, entries, { letterCase: 'redirect' });
      await assertAnswers(ask, { '/Reset/A/': '200', '/Reset/A': '200', '/%52eset/A/': '404' }, { method: 'OPTIONS' });
    });

    test('a row that matches as sent comes first, and one that passes lets the request on', async (t) => {
      const options = { letterCase: 'redirect' };
      await assertAnswers(await site(t, [path('about', ok), path('<page>', ok)], options), {
        '/About': '200 /<page> About',
      });
      await assertAnswers(await site(t, [url('', passes), path('about', ok)], options), { '/About': '308 /about' });
      await assertAnswers(await site(t, [path('a', passes), path('A', passes)], options), { '/a': MISS, '/A': MISS });
    });

    test("basePath, a language's prefix and an include's errorView take any case too", async (t) => {
      const pages = [
        urlSugar([constant({ en: 'about', it: 'chi-siamo' })], ok),
        path('<x>/info/', ok),
        path('info/', ok),
      ];
      const errorView = view(({ language }) => `shop ${language}`);
      const shop = [
        path('shop/', include(i18nPatterns({ languages: ['en', 'it'] }, pages.slice(0, 1))), { errorView }),
      ];
      const all = [shop, i18nPatterns({ languages: ['en', 'it'], prefix: 'except-default' }, pages)];
      await assertAnswers(await site(t, all, { letterCase: 'redirect', chooseLanguage: true }, { basePath: '/App' }), {
        '/app/IT/Chi-Siamo': '308 /App/it/chi-siamo/',
        '/App/IT/Info/': '308 /App/it/info/',
        '/APP/Shop/About': '302 /App/shop/en/about/',
        '/APP/Shop/IT/nothing': '404 shop it',
      });
    });

    test('canonical sends another case to the link', async (t) => {
      const ask = await site(t, [path('item/<int:pk>/', ok, { canonical: true })], { letterCase: 'ignore' });
      assert.equal(summary(await ask('/Item/03/')), '301 /item/3/');
    });

    test('a wrong value of the option is refused', async (t) => {
      await assert.rejects(async () => site(t, [], { letterCase: true }), /letterCase must be one of "strict"/);
    });
  });
}

test('resolve stays exact, and explain says when only the letter case is wrong', () => {
  const router = createRouter([path('reset/<token>/', 'v')]);
  assert.equal(router.resolve('/Reset/A/'), null);
  assert.match(
    explain(router, '/Reset/A/'),
    /As "\/reset\/A\/" it would match .*: only its letter case is wrong.*letterCase/,
  );
  assert.match(explain(router, '/Reset/A'), /its letter case and its trailing slash are wrong/);
});

test("the respellings are those of each row's regex with [aA] for its own letters", () => {
  const texts = textsOver(['a', 'A', 'b', '/'], 4);
  let count = 0;
  for (const random of rounds(40)) {
    const piece = () => random.pick(['a', 'A', 'b', 'B', '/', 'a', '(a+)', '([A-Z]+)', '([^/]+)', '(.*)', '(A|b)']);
    const rows = random.list(1, 4, () => random.list(1, 3, piece));
    const { resolver } = internalsOf(createRouter(rows.map((pieces) => url(`^${pieces.join('')}$`, 'v'))));
    const loose = (own) => (own[0] === '(' ? own : `([${own.toLowerCase()}${own.toUpperCase()}])`);
    const regexes = rows.map((pieces) => new RegExp(`^${pieces.map(loose).join('')}$`));
    for (const text of texts) {
      const expected = regexes.flatMap((regex, row) => {
        const groups = regex.exec(text)?.slice(1);
        return groups
          ? `/${groups.map((group, at) => (rows[row][at][0] === '(' ? group : rows[row][at])).join('')}`
          : [];
      });
      const others = [...new Set(expected)].filter((each) => each !== `/${text}`);
      assert.deepEqual([...respellingsOf(resolver, `/${text}`, undefined)], others, `${text} ${regexes}`);
      count += others.length;
    }
  }
  assert.ok(count > 100, `${count}`);
});
