// path(), host(), and what else a table from Django needs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  createRouter,
  DefinitionError,
  host,
  include,
  int,
  NoReverseMatch,
  path,
  patterns,
  unicodeSlug,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { explain } from 'urls-sugar/check';
import { rounds } from '../support/random.js';

const named = (route, options) => path(route, 'v', { name: 'r', ...options });
const refused = (entries, message, options) =>
  assert.throws(() => createRouter(entries, options), { name: 'DefinitionError', message });

test('path: text is literal, no slash is added, and converters convert', () => {
  const id = '075194d3-6885-417e-a8a8-6c931e272f00';
  const router = createRouter([
    named('a.b/<s>/<int:n>-<slug:t>/<uuid:id>/<year:y>/<path:p>', {
      converters: { year: { ...int, pattern: /\d{4}/ } },
    }),
  ]);
  const kwargs = { s: 'é', n: 1, t: 'x-y', id, y: 2024, p: 'c/d\r' };
  assert.equal(router.routes[0].pattern, '/a.b/<s>/<n>-<t>/<id>/<y>/<p>');
  assert.equal(router.reverse('r', kwargs), `/a.b/%C3%A9/1-x-y/${id}/2024/c/d%0D`);
  assert.deepEqual(router.resolve(router.reverse('r', kwargs)).kwargs, kwargs);
  assert.equal(router.resolve(`/a.b/s/1-x/${id}/2024/c%0A`), null);
  assert.throws(() => router.reverse('r', { ...kwargs, y: '05' }), /"05", does not match/);
});

test('path and host name the entry and the fault', () => {
  refused(
    [named('<nope:x>')],
    /entry 1 "r" \(<nope:x>\): unknown converter "nope"; use one of str, int, slug, uuid, path/,
  );
  refused([named('<constructor:x>')], /unknown converter/);
  refused([named('<a')], /a "<" has no partner/);
  refused([named('<a<b>>')], /has no partner/);
  refused([named('<a>/<a>')], /comes twice/);
  refused([named('<int: a>')], /must be an identifier/);
  refused([named(/a/)], /use url\(\) for a regex/);
  refused([named('a', { converters: [] })], /converters must be an object/);
  refused([named('/a')], /would give "\/\/a"; drop its leading slash/);
  refused([path('a/', include([path('', include([named('/b')]))]))], /would give "\/a\/\/b"/);
  assert.equal(createRouter([path('a', include([named('/b')]))]).reverse('r'), '/a/b');
  for (const pattern of ['', 'https://a.test', 'a.test:80', '*.a.test', 'a..test', 'é.test', 1]) {
    refused(host(pattern, []), /host name/);
  }
  refused(host('<path:p>.test', []), /unknown converter "path"/);
  refused(host('a.test', [path('', include(host('b.test', [])))]), /cannot be inside another host/);
  refused([path('', include([], { use: [] }))], /use belongs on the entry/);
  refused([named('', { use: () => {} })], /use must be a list/);
  refused([named('', { use: [undefined] })], /must be a function or a string, not undefined/);
  refused([named('', { allow: ['overlaps'] })], /each kind in allow must be one of/);
  refused([], /dialect must be one of/, { dialect: 'perl' });
});

test('any text gives a route or a DefinitionError, and a route reads its own links back', () => {
  const tokens = [
    ...'<>:/a.b-_1 é\\^$(%\n',
    '<a>',
    '<int:b>',
    '<path:c>',
    'int',
    '<__proto__>',
    '<toString:d>',
    '\ud800',
    '😀',
    '.test',
  ];
  const seen = { links: 0, refused: 0 };
  for (const random of rounds(4000)) {
    const text = random.list(0, 6, () => random.pick(tokens)).join('');
    const kwargs = Object.fromEntries(Array.from(text.matchAll(/([^<:]+)>/g), ([, name]) => [name, '1']));
    try {
      const router = createRouter(random.chance(0.5) ? [named(text)] : host(text, [named('')]));
      assert.deepEqual(
        Object.values(router.resolve(router.reverse('r', kwargs)).kwargs).map(String),
        Object.values(kwargs),
        text,
      );
      seen.links++;
    } catch (error) {
      if (!(error instanceof DefinitionError || error instanceof NoReverseMatch)) throw error;
      seen.refused++;
    }
  }
  assert.ok(seen.links > 500 && seen.refused > 500);
});

test("a host's variables are the weakest kwargs, and a row tells its host and middleware", () => {
  const guard = () => {};
  const router = createRouter([
    path('<a>/', include(host('<a>.<b>.<c>.Test', [named('<int:n>', { use: [guard] })], { use: ['inner'] })), {
      kwargs: { b: 'extra' },
      use: ['outer'],
    }),
  ]);
  const [row] = router.routes;
  assert.deepEqual(router.resolve('http://x.y.z.test/p/1').kwargs, { a: 'p', b: 'extra', c: 'z', n: 1 });
  assert.equal(router.reverse('r', ['x', 'extra', 'z', 'p', 1]), 'https://x.extra.z.test/p/1');
  assert.throws(() => router.reverse('r', { a: 'p', b: 'y', c: 'z', n: 1 }), /b would be read back as "extra"/);
  assert.deepEqual([row.host, row.pattern, row.use], ['<a>.<b>.<c>.Test', '/<a>/<n>', ['outer', 'inner', guard]]);
  assert.deepEqual(Object.keys({ ...row }), ['pattern', 'view', 'name', 'namespace', 'appName', 'language']);
  assert.ok(Object.isFrozen(row.use));
});

test('hosts that are spelled alike keep their own converters', () => {
  const on = (own, view) => host('<own:t>.test', [path('', view)], { converters: { own } });
  const { resolve } = createRouter([on('[0-9]+', 'digits'), on('[a-z]+', 'letters')]);
  assert.equal(resolve('http://12.test/').view, 'digits');
  assert.equal(resolve('http://ab.test/').view, 'letters');
});

test('a host that a browser would read otherwise is neither matched nor written', () => {
  const router = createRouter([host('<a>-<b>.test', [named('')]), host('<name>', [path('', 'v', { name: 'bare' })])]);
  for (const target of [
    'http://other.test\\@a-b.test/',
    'http://a-b.test:x/',
    'http://a-%62.test/',
    `http://a-${'b'.repeat(300)}.test/`,
  ]) {
    assert.equal(router.resolve(target), null, target);
  }
  assert.throws(
    () => router.reverse('r', { a: 'x', b: 'y-z' }),
    /"x-y-z.test" is no host that <a>-<b>.test would read back the same/,
  );
  // Newer URL parsers take broken punycode as it is.
  for (const name of ['123', '0x7f', ...(URL.canParse('http://xn--0') ? [] : ['xn--0'])]) {
    assert.throws(() => router.reverse('bare', { name }), NoReverseMatch, name);
  }
  assert.equal(router.reverse('bare', { name: '1a' }), 'https://1a/');
});

test("dialect 'python' reads strings as Python does, and leaves a RegExp alone", async (t) => {
  const cases = [
    ['[\\w-]+', 'münchen', true],
    ['\\w+', '𝒳', true],
    ['\\d+', '٣', true],
    ['a\\sb', 'a\x1cb', true],
    ['.*', 'a\rb', true],
    ['\\b𝒳\\b', '𝒳', true],
    ['[^\\W\\d]', 'é', true],
    ['\\W', 'é', false],
    ['[\\S]', '\x85', false],
  ];
  for (const [source, value, inPython] of cases) {
    await t.test(source, () => {
      const target = `/${encodeURIComponent(value)}`;
      for (const entry of [
        url(`^(?P<v>${source})$`, 'v', { name: 'r' }),
        urlSugar([variable('v', source, { suffix: '' })], 'v', { name: 'r' }),
      ]) {
        const [taking, refusing] = inPython ? ['python', 'javascript'] : ['javascript', 'python'];
        const [good, bad] = [taking, refusing].map((dialect) => createRouter([entry], { dialect }));
        assert.deepEqual(
          [
            good.resolve(target).kwargs.v,
            good.reverse('r', [value]),
            good.routes[0].regex.test(value),
            bad.resolve(target),
          ],
          [value, target, true, null],
          source,
        );
        assert.throws(() => bad.reverse('r', [value]), new RegExp(`dialect: '${taking}'`), source);
        assert.match(explain(bad, target), new RegExp(`dialect: '${taking}'`), source);
      }
    });
  }
  const python = (regex) => createRouter([url(regex, 'v', { name: 'r' })], { dialect: 'python' });
  assert.equal(python(/^\w$/).resolve('/é'), null);
  assert.doesNotMatch(explain(createRouter([url(/^\w$/, 'v')]), '/é'), /dialect/);
  assert.throws(
    () => createRouter([url('^(\\w+)$', 'v', { name: 'r' })]).reverse('r', ['é!']),
    /does not match \\w\+\. Tried/,
  );
  assert.deepEqual(
    [python('^a{,2}{x}][]a]$').resolve('/aa{x}]]').view, python('^a.\\w$').routes[0].pattern],
    ['v', '/a.\\w'],
  );
});

test('unicodeSlug takes marks too', () => {
  const router = createRouter([named('<word:w>', { converters: { word: unicodeSlug } })]);
  assert.equal(router.resolve(router.reverse('r', { w: 'हिंदी-١_a' })).kwargs.w, 'हिंदी-١_a');
  assert.equal(router.resolve('/a%20b'), null);
});

test("each of Python's other groups gets a hint of its own", () => {
  const hints = {
    '(?x)a': /verbose flag/,
    '(?#note)': /a comment/,
    '(?u)a': /dialect: 'python'/,
    '(?i:a)': /pass a RegExp/,
    '(?>a)': /atomic/,
    '(?(1)a)': /unknown kind of group/,
    '(?Z)': /unknown kind of group at/,
  };
  for (const [regex, hint] of Object.entries(hints)) refused([url(regex, 'v')], hint);
});

test("url() takes a prefix, and include() takes Django's tuples", () => {
  const inner = [named('')];
  const { routes } = createRouter([
    patterns('site', url('^a$', 'view', { prefix: 'news' })),
    path('b/', include([inner, 'app'])),
    path('c/', include([{ urlpatterns: inner }, 'app', 'one'])),
    path('d/', include([inner, null, 'two'])),
    path('e/', include([inner, 'app'], { namespace: 'three' })),
  ]);
  assert.deepEqual(
    routes.map(({ view, name, appName }) => `${view} ${name} ${appName}`),
    ['site.news.view undefined undefined', 'v app:r app', 'v one:r app', 'v two:r undefined', 'v three:r app'],
  );
  refused([url('', 'v', { prefix: 1 })], /prefix must be a string/);
});
