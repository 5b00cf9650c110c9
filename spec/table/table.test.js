import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  constant,
  createRouter,
  i18nPatterns,
  include,
  int,
  optional,
  patterns,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';

const patternsOf = (...entries) => createRouter(entries).routes.map(({ pattern }) => pattern);

test('expansions come in the order that a regex would try them', () => {
  assert.deepEqual(patternsOf(urlSugar([optional('a'), optional('b')], 'v')), ['/a/b/', '/a/', '/b/', '/']);
  assert.deepEqual(patternsOf(urlSugar([constant(['x', 'y']), optional('a', optional('b'))], 'v')), [
    '/x/a/b/',
    '/x/a/',
    '/x/',
    '/y/a/b/',
    '/y/a/',
    '/y/',
  ]);
  assert.deepEqual(patternsOf(urlSugar([optional('a')], include([url('^x$', 'v'), url('^y$', 'v')]))), [
    '/a/x',
    '/a/y',
    '/x',
    '/y',
  ]);
});

test('a file extension gets no slash only at the end of the whole URL', () => {
  const file = [variable('name', undefined, { suffix: '' }), variable('type', /\w+/, { prefix: '.' })];
  assert.deepEqual(patternsOf(urlSugar([...file, optional('raw')], 'v')), ['/<name>.<type>/raw/', '/<name>.<type>']);
  assert.deepEqual(patternsOf(urlSugar(file, include([url('^$', 'v'), urlSugar(['raw'], 'v')]))), [
    '/<name>.<type>',
    '/<name>.<type>/raw/',
  ]);
  assert.deepEqual(patternsOf(urlSugar([constant('json', { prefix: '.', suffix: '/' })], 'v')), ['/.json/']);
});

test('the pattern of a url() is readable', () => {
  assert.deepEqual(
    patternsOf(
      url('^a\\.b/(?P<x>\\d+)/(?:(?P<y>\\w+)/)?$', 'v'),
      url('^(?:a|b)/(\\d)-\\1(?!x)', 'v'),
      url('feed/?', 'v'),
    ),
    ['/a.b/<x>/(<y>/)?', '/(a|b)/<1>-<=1>(?!x)…', '/…feed/?…'],
  );
});

test('a row is frozen, prints as plain data, and has a regex with named groups', () => {
  const { routes } = createRouter([
    urlSugar(
      ['b'],
      include([urlSugar([variable('pk', int)], 'v', { name: 'post' })], { namespace: 'one', appName: 'blog' }),
    ),
  ]);
  assert.deepEqual(
    { ...routes[0] },
    { pattern: '/b/<pk>/', view: 'v', name: 'one:post', namespace: 'one', appName: 'blog', language: undefined },
  );
  assert.equal(routes[0].regex.exec('b/12/').groups.pk, '12');
  assert.equal(routes[0].regex, routes[0].regex);
  assert.ok(Object.isFrozen(routes) && Object.isFrozen(routes[0]));
});

test("a route may reuse its include's variable name, and wins", () => {
  const router = createRouter([urlSugar([variable('id')], include([urlSugar([variable('id')], 'v', { name: 'r' })]))]);
  assert.deepEqual(router.resolve('/a/b/').kwargs, { id: 'b' });
  assert.equal(router.routes[0].regex.exec('a/b/').groups.id, 'b');
  assert.equal(router.reverse('r', { id: 'c' }), '/c/c/');
});

test('definitions keep no link to the arrays and options that they were made from', () => {
  const [aliases, options, kwargs] = [['a'], { name: 'r' }, { n: 1 }];
  const elements = [constant(aliases)];
  const entry = urlSugar(elements, 'v', Object.assign(options, { kwargs }));
  aliases.push('b');
  elements.push('c');
  options.name = 'other';
  kwargs.n = 2;
  for (const router of [createRouter([entry]), createRouter([entry])]) {
    assert.deepEqual(
      router.routes.map(({ pattern, name }) => [pattern, name]),
      [['/a/', 'r']],
    );
    assert.deepEqual(router.resolve('/a/').kwargs, { n: 1 });
  }
  assert.ok(Object.isFrozen(entry));
});

test('an option set to undefined is an option left out', () => {
  const none = {
    prefix: undefined,
    suffix: undefined,
    separator: undefined,
    min: undefined,
    default: undefined,
    other: undefined,
  };
  const router = createRouter(
    [
      urlSugar(
        [variable('a', undefined, none)],
        include([url('^$', 'v', { name: undefined })], { namespace: undefined }),
      ),
    ],
    { basePath: undefined },
  );
  assert.deepEqual(router.resolve('/x/').kwargs, { a: 'x' });
});

test('patterns() prefixes string views, and takes tuples', () => {
  const view = () => {};
  const { routes } = createRouter(
    patterns(
      'news',
      ['^a$', 'a', null, 'first'],
      url('^b$', 'b'),
      [urlSugar(['c'], 'c')],
      ['^d$', view],
      ['^e/', include(patterns('', [/^f$/, 'f']))],
    ),
  );
  assert.deepEqual(
    routes.map((route) => route.view),
    ['news.a', 'news.b', 'news.c', view, 'f'],
  );
  assert.equal(routes[0].name, 'first');
});

test('include() takes a module, whose appName is the default namespace', () => {
  const module = { appName: 'polls', urlpatterns: [url('^$', 'v', { name: 'index' })] };
  const { routes } = createRouter([url('^a/', include(module)), url('^b/', include(module, { namespace: 'b' }))]);
  assert.deepEqual(
    routes.map(({ name, appName }) => [name, appName]),
    [
      ['polls:index', 'polls'],
      ['b:index', 'polls'],
    ],
  );
});

test('any value but undefined is a view', () => {
  for (const view of [null, 0, '', false, [], { kind: 'include' }]) {
    assert.equal(createRouter([url('', view)]).resolve('/').view, view);
  }
});

test('i18nPatterns() gives the entries once for each language', () => {
  const entries = [urlSugar([constant({ en: 'about', it: ['chi-siamo', 'info'] })], 'v')];
  const table = (prefix) => patternsOf(i18nPatterns({ languages: ['en', 'it'], prefix }, entries));
  assert.deepEqual(table(), ['/en/about/', '/it/chi-siamo/', '/it/info/']);
  assert.deepEqual(table('except-default'), ['/about/', '/it/chi-siamo/', '/it/info/']);
  assert.deepEqual(table('never'), ['/about/', '/chi-siamo/', '/info/']);
});

test("the unprefixed language does not take another language's paths", () => {
  const router = createRouter(
    i18nPatterns({ languages: ['en', 'it'], prefix: 'except-default' }, [
      urlSugar([], 'home'),
      urlSugar([variable('slug')], 'page', { name: 'page' }),
    ]),
  );
  assert.deepEqual([router.resolve('/it/').view, router.resolve('/it/').route.language], ['home', 'it']);
  assert.equal(router.resolve('/item/').route.language, 'en');
  assert.throws(() => router.reverse('page', { slug: 'it' }), { name: 'NoReverseMatch' });
  assert.equal(router.reverse('page', { slug: 'it' }, { language: 'it' }), '/it/it/');
});
