import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  createRouter,
  host,
  i18nPatterns,
  include,
  int,
  NoReverseMatch,
  optional,
  path,
  rest,
  slug,
  str,
  url,
  urlHelper,
  urlSugar,
  variable,
} from 'urls-sugar';

function reverserOf(pattern, options) {
  const { reverse } = createRouter([
    (Array.isArray(pattern) ? urlSugar : url)(pattern, 'v', { name: 'r', ...options }),
  ]);
  return (...given) => reverse('r', ...given);
}

const refuses = (action, message) =>
  assert.throws(
    action,
    (error) => error instanceof NoReverseMatch && assert.match(error.message, message) === undefined,
  );

test('encodes all but the characters that the contract lists', () => {
  const link = reverserOf([variable('v')]);
  assert.equal(link({ v: 'aZ9_.-~!$&()*+,;=:@' }), '/aZ9_.-~!$&()*+,;=:@/');
  assert.equal(
    link({ v: '\' "#?%[]^`{|}<>\\é🏿/' }),
    '/%27%20%22%23%3F%25%5B%5D%5E%60%7B%7C%7D%3C%3E%5C%C3%A9%F0%9F%8F%BF%2F/',
  );
  refuses(() => link({ v: '\udfff' }), /half a surrogate pair/);
});

test('a slash stays a slash only where that keeps the promise', () => {
  const link = reverserOf([variable('p', rest, { suffix: '' })]);
  assert.deepEqual(
    ['a/b/', '/a/b', 'x/a/../b', '../a'].map((p) => link({ p })),
    ['/a/b/', '/%2Fa/b', '/x/a%2F..%2Fb', '/..%2Fa'],
  );
  refuses(() => link({ p: '..' }), /a browser would not keep/);
  assert.equal(reverserOf([variable('a', rest), variable('b', rest)])({ a: 'w/x', b: 'y/z' }), '/w/x/y%2Fz/');
  assert.equal(
    reverserOf([...'abcde'].map((name) => variable(name, rest)))(['a/a', 'b/b', 'c/c', 'd/d', 'e/e']),
    '/a/a/b%2Fb/c%2Fc/d%2Fd/e%2Fe/',
  );
  assert.equal(reverserOf('^(?P<p>[^/]+/[^/]+)$')({ p: 'a/b/c' }), '/a/b%2Fc');
  refuses(() => reverserOf(['/about'])(), /without a leading slash/);
  refuses(() => reverserOf([variable('a', '.*'), 'host'])({ a: '' }), /a browser would not keep "\/\/host\/"/);
  refuses(() => reverserOf([variable('a', str, { prefix: '.', suffix: '/' })])({ a: '.' }), /a browser would not keep/);
});

test('only own keys count, and absent values are left out', () => {
  const link = reverserOf([optional(variable('a')), optional('b', variable('b', str, { separator: ',' }))]);
  assert.equal(link(Object.create({ a: 1, other: 2 })), '/');
  assert.equal(link({ b: [], a: undefined, other: null }), '/');
  assert.equal(link({ b: [0, false], a: 1n }), '/1/b/0,false/');
  refuses(() => link({ b: ['x', null] }), /null, is no text or number/);
});

test('a default is left out where an expansion allows it', () => {
  const link = reverserOf([
    'n',
    optional(variable('page', int, { default: 1 }), optional(variable('size', int, { default: 10 }))),
  ]);
  assert.deepEqual(
    [{ page: 1 }, { page: '1', size: 10 }, { page: 1, size: 5 }, { page: 2, size: 10 }].map((each) => link(each)),
    ['/n/', '/n/', '/n/1/5/', '/n/2/'],
  );
  assert.deepEqual(
    [[1], [1, 10], [2, 10], [1, 5]].map((each) => link(each)),
    ['/n/', '/n/', '/n/2/', '/n/1/5/'],
  );
});

test('a default is written where leaving it out would read back differently', () => {
  const link = reverserOf([
    optional(variable('language', /\w\w/, { default: 'en' })),
    optional(variable('filter', slug)),
  ]);
  assert.deepEqual(
    [link({ language: 'en', filter: 'it' }), link({ language: 'en', filter: 'news' })],
    ['/en/it/', '/news/'],
  );
});

test('positional values fill the slots in order, and an absent one keeps its place', () => {
  const link = reverserOf('^a/(?:x(\\d)/)?(?:y(\\d)/)?$');
  assert.deepEqual(
    [[], [1, 2], [undefined, 2], [1, null], [1, 2, null]].map((each) => link(each)),
    ['/a/', '/a/x1/y2/', '/a/y2/', '/a/x1/', '/a/x1/y2/'],
  );
  refuses(() => link([1, 2, 3]), /takes 0 or 1 or 2 positional values, not 3/);
  refuses(() => reverserOf('^(\\d)$')([null, 1]), /positional value 1 is absent/);
  assert.equal(reverserOf([optional(variable('n', int)), optional(variable('s', slug))])(['x']), '/x/');
});

test('the text outside the groups of a url() is the least that matches', () => {
  assert.equal(
    reverserOf('^\\d{2}\\w+.[b-d][^/]x*(?:ab){2}(?=e)(?:q|e)(?P<a>.)(?P=a)')({ a: 'z' }),
    '/00x.b%5Eababezz',
  );
  refuses(() => reverserOf('^[]')(), /no path can be written/);
});

test('a url() with more forms than are kept still finds the one that is meant', () => {
  const link = reverserOf(`^${[...'abcdefghijklmnop'].map((name) => `(?:${name}(?P<${name}>\\d)/)?`).join('')}$`);
  assert.equal(link({ a: 1, p: 2 }), '/a1/p2/');
  assert.equal(link([1, 2]), '/a1/b2/');
});

test('a converter must read back what it was given', () => {
  const day = {
    pattern: '[\\d-]{10}',
    parse: (text) => new Date(text),
    format: (date) => date.toISOString().slice(0, 10),
  };
  assert.equal(reverserOf([variable('d', day)])({ d: new Date(0) }), '/1970-01-01/');
  refuses(() => reverserOf([variable('d', day)])({ d: 1 }), /format throw/);
  const year = reverserOf([
    variable('y', { pattern: '\\d{4}', parse: Number, format: (value) => String(value).padStart(4, '0') }),
  ]);
  assert.deepEqual([year({ y: 33 }), year({ y: '0033' })], ['/0033/', '/0033/']);
  assert.equal(reverserOf([variable('u', { ...int, format: (user) => user.id })])({ u: { id: 7 } }), '/7/');
  refuses(
    () => reverserOf([variable('s', { pattern: '\\w+', parse: (text) => text.toLowerCase() })])({ s: 'A' }),
    /would be read back as "a"/,
  );
  assert.equal(reverserOf([variable('n', int)])({ n: '007' }), '/007/');
  for (const n of ['-1', '1e3', ' 1', '', 1.5, '9007199254740992']) {
    refuses(() => reverserOf([variable('n', int)])({ n }), /the value for n/);
  }
  refuses(() => reverserOf([variable('n', int)])({ n: 2 ** 53 }), /refused by its converter/);
});

test('an extra kwarg may be passed if it is equal', () => {
  const link = reverserOf([variable('a')], { kwargs: { tags: ['x', { y: 1 }], a: 'fixed' } });
  assert.equal(link({ a: 'fixed', tags: ['x', { y: 1 }] }), '/fixed/');
  refuses(() => link({ a: 'fixed', tags: ['x'] }), /tags must be/);
  refuses(() => link({ a: 'other' }), /would be read back as "fixed"/);
});

test('query and fragment', () => {
  const link = reverserOf(['s']);
  assert.equal(
    link(null, { query: { a: ["'", null, 0], b: undefined }, fragment: 'a b#\ud800' }),
    '/s/?a=%27&a=0#a%20b%23%EF%BF%BD',
  );
  assert.equal(link({}, { query: new URLSearchParams('a=1&a=2') }), '/s/?a=1&a=2');
  refuses(() => link({}, { query: { a: {} } }), /turn it into a string/);
  refuses(() => link({}, { query: new Map() }), /plain object or a URLSearchParams/);
  refuses(() => link({}, { fragment: {} }), /fragment must be a string/);
  refuses(() => link({}, { hash: 'a' }), /unknown option "hash"/);
});

test('by view, outside namespaces', () => {
  const [view, inner] = [function view() {}, function inner() {}];
  const { reverse } = createRouter([
    url('^a$', view),
    url('^b/(\\d)$', view),
    url('^c$', 'app.c'),
    url('^n/', include([url('^$', inner, { name: 'i' })], { namespace: 'n' })),
  ]);
  assert.deepEqual([reverse(view), reverse(view, [1]), reverse('app.c')], ['/a', '/b/1', '/c']);
  refuses(() => reverse(inner), /reverse it by name: "n:i"/);
  refuses(() => reverse(undefined), /no route has undefined as its view/);
});

test('namespaces: the current instance, else the default one, else the first', () => {
  const app = (namespace, appName, entries = [url('^$', 'v', { name: 'index' })]) =>
    url(`^${namespace}/`, include(entries, { namespace, appName }));
  const inner = [app('x', 'inner'), app('y', 'inner')];
  const { reverse } = createRouter([
    app('a', 'polls'),
    app('polls', 'polls'),
    app('p', 'outer', inner),
    app('q', 'outer', inner),
  ]);
  const link = (name, currentApp) => reverse(name, {}, { currentApp });
  assert.deepEqual(
    [link('polls:index'), link('polls:index', 'a'), link('polls:index', 'nope')],
    ['/polls/', '/a/', '/polls/'],
  );
  assert.deepEqual(
    [link('outer:inner:index'), link('outer:inner:index', 'q:y'), link('p:inner:index', 'q:y')],
    ['/p/x/', '/q/y/', '/p/x/'],
  );
});

test('a language matters only inside i18nPatterns', () => {
  const { reverse } = createRouter([
    url('^out$', 'v', { name: 'out' }),
    i18nPatterns({ languages: ['en', 'it'] }, [url('^in$', 'v', { name: 'in' })]),
  ]);
  assert.deepEqual(
    [reverse('in'), reverse('in', {}, { language: 'it' }), reverse('out', {}, { language: 'de' })],
    ['/en/in', '/it/in', '/out'],
  );
  refuses(() => reverse('in', {}, { language: 'de' }), /no language "de", only "en", "it"/);
});

test('NoReverseMatch says what was wrong, and what was tried', () => {
  const { reverse } = createRouter(
    [
      urlSugar(['page', variable('pk', int), variable('tags', /[a-z,]+/, { separator: ',', max: 2 })], 'v', {
        name: 'page',
      }),
      urlSugar(['b'], include([url('^(\\d)$', 'v', { name: 'post' })], { namespace: 'blog' })),
      urlSugar([optional(variable('a')), optional(variable('b'))], 'v', { name: 'two' }),
    ],
    { maxPathLength: 30 },
  );
  refuses(() => reverse('pgae'), /no route is named "pgae"; the nearest name is "page"/);
  refuses(
    () => createRouter(['home', 'item'].map((name) => path(name, 'v', { name }))).reverse('itme'),
    /nearest name is "item"/,
  );
  refuses(() => reverse('post'), /the nearest name is "blog:post"/);
  refuses(() => reverse('blg:post'), /no known namespace; the nearest name is "blog:post"/);
  refuses(() => reverse('page', { id: 1 }), /missing "pk", "tags"; unknown key "id". Tried \/page\/<pk>\/<tags>\//);
  refuses(() => reverse('page', { pk: 'x', tags: 'a' }), /the value for pk, "x", does not match \[0-9\]\+/);
  refuses(() => reverse('page', { pk: 1, tags: ['a', 'B'] }), /"B", does not match \[a-z,\]\+/);
  refuses(() => reverse('page', { pk: 1, tags: ['a,b'] }), /its separator ","/);
  refuses(() => reverse('page', { pk: 1, tags: [...'abc'] }), /at most 2 items, not 3/);
  refuses(() => reverse('page', 3), /as an object or an array, not 3/);
  refuses(() => reverse('blog:post', { n: 1 }), /pass its values as an array/);
  refuses(() => reverse('two', { b: 'x' }), /read back as \{ a: "x" \}; make its optional variables unambiguous/);
  refuses(() => reverse('two', { a: ' '.repeat(10) }), /longer than maxPathLength/);
});

test('a value that no link can hold is refused before it is matched or parsed', () => {
  const word = { pattern: '.+', parse: () => assert.fail('it was parsed') };
  const cut = { pattern: '[a-z]+', parse: (text) => text.repeat(100), format: (text) => text.slice(0, 3) };
  const { reverse } = createRouter(
    [
      path('str/<v>', 'v', { name: 'str' }),
      path('int/<int:v>', 'v', { name: 'int' }),
      path('word/<word:v>', 'v', { name: 'word', converters: { word } }),
      path('cut/<cut:v>', 'v', { name: 'cut', converters: { cut } }),
      url('^regex/(?<v>[a-z]+)$', 'v', { name: 'regex' }),
      urlSugar(['list', variable('v', slug, { separator: '+' })], 'v', { name: 'list' }),
      host('<v>.site.test', [path('', 'v', { name: 'host' })]),
    ],
    { maxPathLength: 20 },
  );
  for (const name of ['str', 'int', 'word', 'regex', 'list', 'host']) {
    for (const v of ['a/', '0', '?']) {
      refuses(() => reverse(name, { v: v.repeat(300) }), /longer than maxPathLength \(20\)/);
    }
  }
  const items = [...Array(300).fill('a'), {}];
  refuses(() => reverse('list', { v: items }), /longer than maxPathLength/);
  assert.equal(reverse('cut', { v: 'a'.repeat(300) }), '/cut/aaa');
  assert.equal(reverse('host', { v: 'a'.repeat(60) }), `https://${'a'.repeat(60)}.site.test/`);
});

test('a link may have maxPathLength characters, and not one more', () => {
  const { reverse, resolve } = createRouter([path('a/<v>/', 'v', { name: 'a' })], { maxPathLength: 10 });
  assert.equal(resolve(reverse('a', { v: '123456' })).kwargs.v, '123456');
  refuses(() => reverse('a', { v: '1234567' }), /longer than maxPathLength \(10\)/);
});

test('urlHelper takes kwargs, positional values, Nunjucks keywords and a Handlebars hash', () => {
  const router = createRouter(
    i18nPatterns({ languages: ['en', 'it'] }, [
      urlSugar([variable('hash'), optional(variable('b', str, { separator: ',' }))], 'v', { name: 'r' }),
    ]),
  );
  const link = urlHelper(router, { language: 'it' });
  const handlebars = (hash) => ({ hash, data: {}, name: 'url' });
  for (const given of [
    [{ hash: 1 }],
    [1],
    [[1]],
    [new String('1')],
    [{ hash: 1, __keywords: true }],
    [handlebars({ hash: 1 })],
    [1, handlebars({})],
    [{ hash: 1 }, handlebars({})],
  ]) {
    assert.equal(link('r', ...given), '/it/1/');
  }
  assert.equal(link('r', 1, ['x', 'y']), '/it/1/x,y/');
  assert.equal(link('r', { hash: 1 }, { language: 'en', query: { q: 1 } }), '/en/1/?q=1');
  refuses(() => link('r', null, { query: {} }), /missing "hash"/);
  refuses(() => link('r', 1, { b: 2, __keywords: true }), /not both/);
  refuses(() => link('r', [1, 2, 3]), /takes 1 or 2 positional values/);
});

test('urlHelper sees through safe text, and takes a class instance as a value or as kwargs', () => {
  class Post {
    pk = 3;
  }
  class SafeString {
    constructor(string) {
      this.string = string;
    }
    toString = () => this.string;
    toHTML = this.toString;
  }
  const link = urlHelper(
    createRouter([
      path('p/<int:pk>', 'v', { name: 'post' }),
      urlSugar(['l', variable('tags', str, { separator: ',' })], 'v', { name: 'list' }),
      urlSugar(['o', variable('post', { ...int, format: (post) => post.pk })], 'v', { name: 'object' }),
    ]),
  );
  for (const safe of [new String('a'), new SafeString('a')]) {
    assert.equal(
      link('list', { tags: [safe, 'b'] }, { query: { q: [safe], r: safe }, fragment: safe }),
      '/l/a,b/?q=a&r=a#a',
    );
    assert.deepEqual(
      [link('list', [safe]), link('list', safe), link('list', { hash: { tags: safe } })],
      Array(3).fill('/l/a/'),
    );
  }
  assert.deepEqual(
    [link('post', new Post()), link('object', new Post()), link('post', new Post(), { fragment: 'f' })],
    ['/p/3', '/o/3/', '/p/3#f'],
  );
  refuses(() => link('list', new Post()), /missing "tags"; unknown key "pk"/);
  refuses(
    () => link('post', { pk: 1, language: 'it', __keywords: true }),
    /unknown key "language".* url\("post", \{ pk: 1 \}, \{ language: "it" \}\)$/,
  );
  assert.equal(
    urlHelper(createRouter([path('', 'v', { name: 'r' })]), { origin: 'https://a.test' })('r'),
    'https://a.test/',
  );
});

test('urlHelper takes options that were left out, and advises a call that Handlebars can parse', () => {
  const link = urlHelper(
    createRouter([
      path('p/<int:pk>', 'v', { name: 'page' }),
      urlSugar(['o', variable('post', { ...int, format: (post) => post.pk }), optional(variable('tab'))], 'v', {
        name: 'object',
      }),
    ]),
  );
  for (const options of [undefined, null]) {
    for (const values of [{ pk: 3 }, [3], 3]) assert.equal(link('page', values, options), '/p/3');
    assert.equal(link('object', { pk: 3 }, options), '/o/3/');
    refuses(() => link('page', { id: 3 }, options), /missing "pk"; unknown key "id"/);
  }
  assert.equal(link('page', [3], { fragment: 'top' }), '/p/3#top');
  refuses(() => link('page', { hash: { pk: 3, fragment: 'top' }, data: {} }), /: \{\{url "page" pk=3\}\}#top$/);
  refuses(
    () => link('page', { hash: { pk: 3, language: 'it' }, data: {} }),
    /: \{\{url "page" \(hash pk=3\) \(hash language="it"\)\}\}$/,
  );
});

test('a row reverses its own entry, in its own language unless another is asked for', () => {
  const entries = i18nPatterns({ languages: ['en', 'it'] }, [path('a/<x>', 'page'), path('b/<x>', 'page')]);
  const router = createRouter(entries);
  const { route, kwargs } = router.resolve('/it/a/1');
  assert.deepEqual(
    [router.reverse(route, kwargs, { language: 'en' }), router.reverse(route, kwargs)],
    ['/en/a/1', '/it/a/1'],
  );
  refuses(() => router.reverse(route), /no URL for "\/it\/a\/<x>": missing "x"/);
  refuses(() => router.reverse({ ...route }, kwargs), /or is that very row/);
  refuses(() => createRouter(entries).reverse(route, kwargs), /or is that very row/);
});

test('origin makes a link absolute', () => {
  const link = reverserOf(['a']);
  assert.equal(
    link({}, { origin: new URL('http://u:p@LOCALHOST:3000/else?q'), query: { b: 1 } }),
    'http://localhost:3000/a/?b=1',
  );
  assert.deepEqual([link({}, { origin: 'https://[::1]' }), link({}, { origin: null })], ['https://[::1]/a/', '/a/']);
  for (const origin of ['', 'localhost:3000', '//a.test', 'javascript:1', {}, 1]) {
    refuses(() => link({}, { origin }), /origin must be an absolute URL/);
  }
});

test('a name that several namespaces have gets them all as advice', () => {
  const app = (namespace) => path(`${namespace}/`, include([path('', 'v', { name: 'product' })], { namespace }));
  refuses(
    () => createRouter([app('api'), app('shop')]).reverse('product'),
    /the nearest names are "api:product", "shop:product"/,
  );
});

test('keys in any order pick their form, also among more than fit the bits of a number', () => {
  const names = Array.from({ length: 40 }, (_, at) => `v${at}`);
  const many = reverserOf([
    ...names.slice(2).map((name) => variable(name)),
    ...names.slice(0, 2).map((name) => optional(variable(name, str, { unambiguous: true }))),
  ]);
  const kwargs = Object.fromEntries(
    names
      .slice(2)
      .toReversed()
      .map((name) => [name, 'x']),
  );
  assert.deepEqual(
    [{}, { v1: 'b' }, { v1: 'b', v0: 'a' }, {}].map((more) => many({ ...more, ...kwargs }).slice(77)),
    ['', 'v1:b/', 'v0:a/v1:b/', ''],
  );
});

test('a group inside another may be given, if it reads back the same', () => {
  const router = createRouter([url('^blog/(?P<p>page-(?P<num>\\d+)/)?$', 'v', { name: 'r' })]);
  const { route, kwargs } = router.resolve('/blog/page-2/');
  assert.equal(router.reverse(route, kwargs), '/blog/page-2/');
  assert.equal(router.reverse('r', { p: 'page-2/', num: 2 }), '/blog/page-2/');
  refuses(() => router.reverse('r', { p: 'page-2/', num: 3 }), /num would be read back as "2"/);
  refuses(() => router.reverse('r', { num: 2 }), /num would be read back as undefined/);
});

test('a group inside another does not override a variable unnoticed', () => {
  const inner = [url('^(?P<file>(?P<id>\\d+)\\.png)$', 'v', { name: 'r' })];
  const links = { '/2/2.png': path('<int:id>/', include(inner)), 'https://2.a.com/2.png': host('<id>.a.com', inner) };
  for (const [link, entry] of Object.entries(links)) {
    const { reverse } = createRouter([entry]);
    assert.equal(reverse('r', { id: 2, file: '2.png' }), link);
    refuses(() => reverse('r', { id: 1, file: '2.png' }), /id would be read back as "2"/);
  }
  const { reverse } = createRouter([url('^(?P<a>x(?P<id>\\d))/', include([path('<int:id>', 'v', { name: 'r' })]))]);
  assert.equal(reverse('r', { a: 'x1', id: 2 }), '/x1/2');
});

test("positional values reach an include's variable that the route's own hides", () => {
  const { reverse } = createRouter([path('<id>/', include([path('<id>/', 'v', { name: 'r' })]))]);
  assert.equal(reverse('r', ['a', 'b']), '/a/b/');
  refuses(() => reverse('r', Array(30).fill('a')), /it takes 2 positional values, not 30/);
});

test('a separator or a host name that a browser would change is refused', () => {
  const list = reverserOf([variable('a', slug, { separator: '/../', suffix: '' })]);
  assert.equal(list({ a: ['p'] }), '/p');
  refuses(() => list({ a: ['p', 'q'] }), /a browser would not keep/);
  const on = (pattern, kwargs) => createRouter(host(pattern, [path('', 'v', { name: 'r' })])).reverse('r', kwargs);
  for (const pattern of ['10.0.0.010', 'example.123']) refuses(() => on(pattern), /is no host that/);
  refuses(() => on('10.0.0.<n>', { n: '010' }), /is no host that/);
  assert.deepEqual([on('10.0.0.10'), on('10.0.0.<n>', { n: 8 })], ['https://10.0.0.10/', 'https://10.0.0.8/']);
});

test('a value is judged once, however many forms and entries have its variable', () => {
  let calls = 0;
  const picky = { pattern: '\\w+', parse: (text) => (calls++, text === 'bad' ? undefined : text) };
  const defaults = [...'abcdefgh'].map((name) => optional(variable(name, int, { default: 1, unambiguous: true })));
  const entries = [...'abcdefgh'].map((word) =>
    urlSugar([word, variable('v', picky), ...defaults], 'v', { name: 'r' }),
  );
  const { reverse } = createRouter(entries);
  for (const values of [{ v: 'bad', a: 1, b: 1, c: 1 }, ['bad', 1, 1, 1]]) {
    calls = 0;
    refuses(() => reverse('r', values), /refused by its converter/);
    // Once for the shortcut, and once for the rule.
    assert.ok(calls <= 2, `${calls} calls`);
  }
});

test('a url() with more choices of groups than can be listed writes each of them', () => {
  const names = Array.from({ length: 40 }, (_, at) => `f${at}`);
  const link = reverserOf(`^${names.map((name) => `(?:${name}-(?P<${name}>[a-z]+)/)?`).join('')}$`);
  for (const step of [1, 3, 39]) {
    const given = names.filter((_, at) => at % step === 0);
    assert.equal(link(Object.fromEntries(given.map((name) => [name, 'a']))), `/${given.join('-a/')}-a/`);
  }
});
