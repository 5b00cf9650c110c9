import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  optional,
  path,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';
import { byMethod, redirectTo } from 'urls-sugar/http';
import { shrinkBudget } from '../support/budget.js';
import { staticFiles } from 'urls-sugar/node';
import { brief, changesOf, page, summary } from '../support/lock.js';
import { entries as siteEntries, router as site } from './site.js';

const VERSION_1 = readFileSync(new URL('version-1.lock', import.meta.url), 'utf8');

test('a file of version 1 is read whole', () => {
  assert.deepEqual(changesSince(VERSION_1, site), []);
  assert.deepEqual(
    changesSince(VERSION_1, createRouter([siteEntries, page('new/page', 'new')], { basePath: '/app' })),
    [],
  );
  assert.deepEqual(changesSince(VERSION_1, createRouter([])).map(brief), [
    'error gone /static/<path> /app/static/a',
    'error gone /cases/page/<page>/ https://a.example.com/app/cases/page/1/',
    'error gone /cases/<pk>/ https://a.example.com/app/cases/1/',
    'error gone / /app/',
    'error gone /about/ /app/about/',
    'error gone /<tags>/feed/ /app/a/feed/',
    'error gone /even/<n> /app/even/1',
    'error gone /start/ /app/start/',
    'info unchecked /<1><=1>/…',
  ]);
});

test('a rewrite that changes no answer is no change', () => {
  const before = [
    url('^a/(?P<id>\\d+)/$', () => {}),
    url('^b/(?P<s>[a-z]+)/$', 'b'),
    path('c/<x>/', () => {}),
    path('d/e/', () => {}),
  ];
  const after = [
    path('d/', include([path('e/', () => {})])),
    path('a/<int:pk>/', () => {}),
    path('b/<slug:s>/', 'b'),
    path('c/<y>/', () => {}),
  ];
  assert.deepEqual(summary(before, after), []);
});

test('gone: a miss, a redirect that leads nowhere, or a lost method', () => {
  const old = [page('old/<slug:s>/', 'item')];
  const moved = (target, options) => [page(target, 'item'), path('old/<slug:s>/', redirectTo('item', options))];
  assert.deepEqual(summary(old, [page('old/<int:s>/', 'item')]), ['error gone /old/<s>/ /old/a/']);
  assert.deepEqual(summary([url('^(\\d{18})$', 'v')], [path('<int:id>', 'v')]), [
    'error gone /<1> /111111111111111111',
  ]);
  assert.deepEqual(summary(old, moved('new/<id>/')), ['error gone /old/<s>/ /old/a/']);
  for (const options of [undefined, { kwargs: ({ s }) => [s] }]) {
    const narrow = [url('^new/(?P<s>[a-z]+)/$', 'views.item', { name: 'item' }), moved('', options)[1]];
    assert.deepEqual(summary(old, narrow), ['error gone /old/<s>/ /old/1/', 'info moved /old/<s>/ /old/a/']);
  }
  assert.match(changesOf(old, [path('old/<slug:s>/', redirectTo('self'), { name: 'self' })])[0].message, /never end/);
  assert.deepEqual(summary(moved('new/<s>/'), moved('new/<s>/').slice(1)), [
    'error gone /new/<s>/ /new/a/',
    'error gone /old/<s>/ /old/a/',
  ]);
  const view = () => {};
  const [lost] = changesOf([path('a', byMethod({ GET: view, POST: view }))], [path('a', byMethod({ POST: view }))]);
  assert.match(`${brief(lost)} ${lost.message}`, /^error gone \/a \/a \/a has lost GET\./);
});

test('taken: a warning, or an error if the page keeps none of its URLs', () => {
  const [article, billing] = [page('help/<slug:s>/', 'article'), page('help/billing/', 'billing')];
  const [change] = changesOf([article], [billing, article]);
  assert.deepEqual([brief(change), change.after.name], ['warning taken /help/<s>/ /help/billing/', 'billing']);
  assert.deepEqual(change.before, { pattern: '/help/<s>/', name: 'article', host: undefined, language: undefined });
  assert.deepEqual(summary([billing, article], [article, billing]), ['error taken /help/billing/ /help/billing/']);
  assert.deepEqual(summary([article], [page('help/<slug:other>/', 'other'), article]), [
    'error taken /help/<s>/ /help/a/',
  ]);
  const many = changesOf([article], [[...'abcde'].map((name) => page(`help/${name}/`, name)), article]);
  assert.deepEqual([many.length, /and 4 more routes/.test(many[0].message)], [1, true]);
});

test('unguarded: middleware is known by its name, or counted', () => {
  const guard = () => {};
  const view = () => {};
  const using = (...use) => [page('a/', 'a', { use })];
  assert.deepEqual(
    summary(
      using(guard, 'b', () => {}),
      using('new', () => {}, 'b', guard),
    ),
    [],
  );
  assert.match(
    changesOf(
      using(guard, 'b', () => {}),
      using('b'),
    )[0].message,
    /middleware: "guard" and 1 without a name/,
  );
  const posting = (post, use) => [path('a/', byMethod({ GET: view, POST: post }), { use })];
  assert.deepEqual(summary(posting([guard, view]), posting(view, [guard])), []);
  for (const after of [posting(view), [path('a/', view)]]) {
    assert.deepEqual(summary(posting([guard, view]), after), ['error unguarded /a/ /a/']);
  }
  assert.deepEqual(summary(posting(view, [guard]), posting([guard, view])), ['error unguarded /a/ /a/']);
  const odd = (use) => [url('^(?!.*\\.js)(\\w+)/$', 'v', { use })];
  assert.deepEqual(summary(odd([guard]), odd([])), ['error unguarded /(?!.*.js)<1>/ /a/']);
});

test('moved: by redirectTo, canonical or the slash redirect', () => {
  const old = [page('old/', 'a')];
  for (const after of [
    [page('new/', 'a'), path('old/', redirectTo('a'))],
    [path('old/', redirectTo('https://docs.example.com/'))],
    [urlSugar([constant(['new', 'old'])], 'views.a', { canonical: true })],
    [page('old', 'a')],
  ]) {
    assert.deepEqual(summary(old, after), ['info moved /old/ /old/']);
    assert.deepEqual(summary(after, [after, page('more/', 'more')]), []);
  }
});

test('a renamed include is one finding, for all its languages and expansions', () => {
  const inner = (view) => [
    path('', view('list')),
    path('<int:pk>/', view('item')),
    urlSugar(['by', optional(variable('tag'))], view('by')),
  ];
  for (const view of [(name) => name, () => () => {}]) {
    const under = (prefix, options) => [
      host(
        '<t>.test',
        i18nPatterns({ languages: ['en', 'it'] }, [
          urlSugar([variable('org'), constant(prefix)], include(inner(view)), options),
        ]),
      ),
    ];
    const [change, ...others] = changesOf(under('tickets'), under('cases'));
    assert.deepEqual([brief(change), others], ['error gone /en/<org>/tickets/ https://a.test/en/a/tickets/', []]);
    assert.match(change.message, /2 more routes.*constant\(\['cases', 'tickets'\]\)\], …, \{ canonical: true/);
  }
  const list = inner((name) => name);
  const withRest = (prefix) => [path(prefix, include(list)), url('', 'rest')];
  assert.deepEqual(summary(withRest('tickets/'), withRest('cases/')), ['error taken /tickets/ /tickets/']);
  const aliased = [urlSugar([constant(['cases', 'tickets'])], include(list), { canonical: true })];
  assert.deepEqual(summary([path('tickets/', include(list))], aliased), ['info moved /tickets/ /tickets/']);
});

test('what one language loses is found, also where the others are alike', () => {
  const languages = ['en', 'it', 'de', 'fr'];
  const about = (list) => i18nPatterns({ languages: list }, [page('about/', 'about'), page('<slug:s>/x/', 'x')]);
  assert.deepEqual(summary(about(languages), [url('^d./a', 'v'), about(languages)]), [
    'warning taken /de/about/ /de/about/',
    'warning taken /de/<s>/x/ /de/a/x/',
  ]);
  assert.deepEqual(summary(about(languages), about(languages.slice(0, 3))), [
    'error gone /fr/about/ /fr/about/',
    'error gone /fr/<s>/x/ /fr/a/x/',
  ]);
});

test('static files hide no later route', () => {
  const files = staticFiles('', { root: '.' });
  assert.deepEqual(summary([files, page('a/', 'a')], [files]), ['error gone /a/ /a/']);
  assert.deepEqual(summary([page('a/', 'a')], [files, page('a/', 'a')]), []);
});

test('when very many renamed rows all overlap, the loss is still an error, and the rest is unchecked', () => {
  const table = (letter) =>
    Array.from({ length: 70 }, (_, at) => page(`<path:p>/${letter}${at}/<path:q>/e/`, `n${at}`));
  const changes = changesOf(table('r'), table('s'));
  assert.match(changes.find(({ kind }) => kind === 'gone').message, /The same holds for 69 more routes/);
  const unchecked = changes.filter(({ kind }) => kind === 'unchecked');
  assert.equal(unchecked.length, 1);
  assert.match(unchecked[0].message, /reached its budget. The same holds for \d+ more routes/);
});

test('what cannot be judged is said', (t) => {
  shrinkBudget(t);
  const converters = { picky: { pattern: '\\w+', parse: (text) => (text === 'b' ? undefined : text) } };
  assert.match(
    changesOf([page('<slug:s>/', 'a')], [page('<picky:s>/', 'a', { converters }), page('<slug:s>/', 'a')]).at(-1)
      .message,
    /converter's parse/,
  );
  const [change] = changesOf([url('^[ab]*a[ab]{24}$', 'v')], [url('^[ab]*a[ab]{23}[abc]$', 'v')]);
  assert.match(`${change.kind} ${change.message}`, /^unchecked .*budget/);
  assert.match(
    changesSince(lockOf(site), createRouter(siteEntries, { basePath: '/app', maxPathLength: 100 }))[0].message,
    /maxPathLength, 100/,
  );
});

test('adding a route adds only its lines, and languages that are alike are not repeated', () => {
  const languages = Array.from({ length: 77 }, (_, at) => `l${at}`);
  const linesOf = (...more) =>
    lockOf(createRouter(i18nPatterns({ languages }, [page('a/', 'a'), more, page('b/', 'b')]))).split('\n');
  assert.equal(linesOf().length, 12);
  const translated = constant(
    Object.fromEntries(languages.map((language) => [language, language === 'l5' ? 'y' : 'x'])),
  );
  assert.deepEqual(linesOf(urlSugar([translated], 'v')).toSpliced(7, 2), linesOf());
});

test('how a file was saved changes nothing', () => {
  const after = createRouter(siteEntries.slice(1), { basePath: '/app' });
  const expected = changesSince(VERSION_1, after);
  assert.equal(brief(expected[0]), 'error gone /static/<path> /app/static/a');
  for (const text of [
    `\ufeff${VERSION_1}`,
    VERSION_1.replaceAll('\n', '\r\n'),
    VERSION_1.replaceAll('\n', '\r'),
    VERSION_1.replaceAll('\n', ' \t\n\n'),
    VERSION_1.replace(/^ +/gm, '\t').trimEnd(),
    `${VERSION_1}\x1a`,
  ]) {
    assert.deepEqual(changesSince(text, after), expected);
  }
});

test('a damaged file is refused with its line and the cause', async (t) => {
  const withLine = (line) => `urls-sugar lock 1\n${line}\nend\n`;
  const cases = [
    ['', /empty/],
    ['{ "name": "site" }', /line 1 .* must be "urls-sugar lock 1"/],
    ['urls-sugar lock 3\nend', /version 3, which is later/],
    [withLine('basePath /a/\nbasePath /b/'), /line 3 .* second basePath/],
    [withLine('/a host=a.test regex=a'), /has no host.regex/],
    [withLine('/a shiny regex=a'), /unknown word, "shiny"/],
    [VERSION_1.replace('/start/', '<<<<<<< HEAD\n/start/'), /line \d+ .* conflict marker/],
    [VERSION_1.slice(0, VERSION_1.indexOf('/start/')), /cut short/],
    [VERSION_1 + VERSION_1, /follows its end/],
    [Buffer.from(VERSION_1, 'utf16le').toString(), /line 1 .* not text in UTF-8/],
    [withLine('/a name=a'), /line 2 .* has no regex/],
    [withLine('/a regex=a regex=b'), /regex twice/],
    [withLine('/a regex=a colour=red'), /unknown field, "colour"/],
    [withLine('/a regex=a only=it'), /unknown language, "it"/],
    [withLine('/a int=x regex=a'), /no group's number/],
    [withLine('/a name="a regex=a'), /broken quote/],
    [withLine('/a regex=('), /line 2 .* broken regex/],
    [withLine('languages always en'), /line 3 .* can stand there/],
    [withLine(`/${'a'.repeat(2 ** 20)}`), /more than 1048576 characters/],
    [
      withLine(`languages always ${[...Array(2000).keys()].join(' ')}\n${'/a regex=a\n'.repeat(600)}end languages`),
      /more rows than any table/,
    ],
  ];
  for (const [text, message] of cases) {
    await t.test(message.source, () => {
      assert.throws(() => changesSince(text, site), { name: 'SyntaxError', message });
    });
  }
  assert.throws(() => changesSince(site), /takes the text of a lock first/);
  // Such a regex could stall the native engine, so it is never run.
  assert.deepEqual(changesSince(withLine('/a regex=(?=(a|a)*b)a{90}'), site).map(brief), ['info unchecked /a']);
});

test('the advice minds the methods of a byMethod', () => {
  const { view, csrf } = { view() {}, csrf() {} };
  const form = (route, POST) => path(route, byMethod({ GET: view, POST }), { name: 'form' });
  const moved = (status) =>
    changesOf([form('a/', view)], [form('b/', view), path('a/', redirectTo('form', { status }))]);
  assert.match(moved(301)[0].message, /a POST there as a GET/);
  assert.doesNotMatch(moved(308)[0].message, /POST/);
  assert.match(
    changesOf([form('a/', [csrf, view])], [form('a/', view)])[0].message,
    /in byMethod, if it was only for POST/,
  );
});
