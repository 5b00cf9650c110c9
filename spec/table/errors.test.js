import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  constant,
  createRouter,
  DefinitionError,
  i18nPatterns,
  include,
  optional,
  path,
  patterns,
  slug,
  str,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';

const sugar = (...elements) => [urlSugar(elements, 'v', { name: 'r' })];
const nested = (depth, wrap, inner) => Array.from({ length: depth }).reduce(wrap, inner);
const includes = (depth) => nested(depth, (inner) => [url('^a/', include(inner))], [url('^$', 'v')]);
const optionals = (count) => Array.from({ length: count }, (_, at) => optional(`o${at}`));
const loop = [];
loop.push(url('^a/', include(loop)));

const CASES = [
  [
    sugar(variable('a', '[a-')),
    /entry 1 "r" \(<a>\): variable "a": bad pattern "\[a-": a "\[" that is never closed at offset 0/,
  ],
  [[url('^a/', include([url('^$', 'v'), url('^ab(', 'v')]))], /entry 1 \(\^a\/\) > entry 2 \(\^ab\(\): .* at offset 3/],
  [[url('^(?i)a', 'v')], /for flags, pass a RegExp/],
  [[url('(?P<a>x)(?P<a>y)', 'v')], /"a" comes twice/],
  [[url('(?P<__proto__>x)', 'v')], /other than __proto__/],
  [[url(/a/m, 'v')], /flag "m"/],
  [[url(/(a)\1/i, 'v')], /cannot be used with flag i/],
  [[url('a{,3}', 'v')], /write \{0,n\}/],
  [[url('a{99999999999}', 'v')], /too large/],
  [[url('^((ab){100}){100}$', 'v')], /would unroll to more than 1024 steps/],
  [[url(['a'], 'v')], /use urlSugar\(\) for elements/],
  [[urlSugar('^a$', 'v')], /use url\(\) for a regex/],
  [sugar(variable('a-b')), /must be an identifier/],
  [sugar(variable('__proto__')), /other than __proto__/],
  [sugar(variable('a'), optional(variable('a'))), /"a" comes twice/],
  [sugar(variable('a', str, { separator: ',', min: 3, max: 2 })), /min \(3\) is above max \(2\)/],
  [sugar(variable('a', str, { separator: ',', min: 0 })), /wrap the variable in optional/],
  [sugar(variable('a', str, { separator: ',', max: 1.5 })), /max must be a whole number/],
  [sugar(variable('a', str, { max: 2 })), /need a separator/],
  [sugar(variable('a', str, { separator: '' })), /separator must not be empty/],
  [sugar(variable('a', str, { seperator: ',' })), /unknown option "seperator"; the options here are separator/],
  [sugar(variable('a', str, { unambiguous: 'yes' })), /true or false/],
  [sugar(variable('a', { separator: ',' })), /options come third/],
  [sugar(variable('a', { pattern: 'a', parse: 1 })), /parse must be a function/],
  [sugar(constant([])), /empty list of aliases/],
  [sugar(constant(/a/)), /a constant must be a string/],
  [sugar('\ud800'), /half a surrogate pair/],
  [sugar(7), /7 is not an element/],
  [sugar(constant({ en: 'a' })), /must be inside i18nPatterns/],
  [i18nPatterns({ languages: ['en', 'it'] }, sugar(constant({ en: 'a' }))), /"a" has no translation for "it"/],
  [i18nPatterns({ languages: ['constructor'] }, sugar(constant({ en: 'a' }))), /no translation/],
  [i18nPatterns({ languages: [] }, []), /at least one language/],
  [i18nPatterns({ languages: ['en', 'en'] }, []), /"en" comes twice/],
  [i18nPatterns({ languages: ['en'], prefix: true }, []), /one of "always", "except-default", "never"/],
  [i18nPatterns({ languages: ['en'] }, i18nPatterns({ languages: ['it'] }, [])), /cannot be inside another/],
  [[url('a', 'v', { name: 'a:b' })], /must not contain ":"/],
  [[url('a', include([], { namespace: 'a:b' }))], /namespace "a:b"/],
  [[url('a', 'v', 'name')], /options must be an object/],
  [[url('a', 'v', { kwargs: JSON.parse('{"__proto__":1}') })], /__proto__/],
  [[url('a', undefined)], /view is undefined/],
  [[url('a', include({ default: [] }))], /exports one as urlpatterns/],
  [[include([])], /is a target, not an entry/],
  [[['^a$', 'v']], /only inside patterns/],
  [[undefined], /undefined is not an entry/],
  [url('a', 'v'), /expected an array of entries/],
  [loop, /contains itself/],
  [includes(65), /nested more than 64 deep/],
  [sugar(nested(65, (inner) => optional(inner), 'a')), /nested more than 64 deep/],
  [sugar(nested(40, (inner) => optional(inner, inner), 'a')), /more than 4096 expansions/],
  [[url(`${'('.repeat(65)}${')'.repeat(65)}`, 'v')], /nested more than 64 deep/],
  [sugar(...optionals(13)), /more than 4096 expansions/],
  [[urlSugar(optionals(12), include(sugar(...optionals(12))))], /more than 1,000,000 rows/],
  [
    nested(60, (inner) => [url('a', include(inner)), url('b', include(inner))], [url('', 'v')]),
    /more than 1,000,000 rows/,
  ],
];

for (const [entries, message] of CASES) {
  test(`refuses with ${message}`, () => {
    assert.throws(
      () => createRouter(entries),
      (error) => error instanceof DefinitionError && assert.match(error.message, message) === undefined,
    );
  });
}

test('refuses bad router options, and bad arguments to patterns()', () => {
  for (const options of [
    { base: '/a' },
    { basePath: 1 },
    { basePath: '//host' },
    { basePath: 'http://host/a' },
    { basePath: '/a/..' },
    { basePath: '/%' },
    { basePath: '/a%2Fb' },
    { maxPathLength: 0 },
  ]) {
    assert.throws(() => createRouter([], options), DefinitionError, JSON.stringify(options));
  }
  assert.throws(() => patterns(url('a', 'v')), /view prefix first/);
  assert.throws(() => patterns('', ['a', 'v', {}, 'n', 'more']), /must be \[regex, target/);
});

test('takes what is just within the limits', () => {
  assert.equal(createRouter(includes(64)).resolve(`/${'a/'.repeat(64)}`).view, 'v');
  assert.equal(createRouter([url(`${'^'.repeat(20_000)}a${'$'.repeat(20_000)}`, 'v')]).routes[0].regex.source, '^a$');
  assert.equal(createRouter(sugar(...optionals(12))).routes.length, 4096);
  assert.equal(createRouter(sugar(nested(64, (inner) => optional(inner), 'a'))).routes.length, 65);
  assert.equal(createRouter([url(`^${'('.repeat(64)}a*${')*'.repeat(64)}$`, 'v')]).resolve('/aa').args.length, 64);
  assert.equal(
    createRouter(nested(60, (inner) => [url('a', include(inner)), url('b', include(inner))], [])).routes.length,
    0,
  );
});

test('handles large counts without unrolling them', () => {
  const router = createRouter([
    url('^a{5000}$', 'run'),
    url('^(?:ab){1,1000000}$', 'lifted'),
    urlSugar([variable('l', slug, { separator: ',', max: 2000 })], 'list'),
  ]);
  assert.equal(router.resolve(`/${'a'.repeat(5000)}`).view, 'run');
  assert.equal(router.resolve(`/${'ab'.repeat(4000)}`).view, 'lifted');
  assert.equal(router.resolve(`/${'a,'.repeat(1999)}a/`).kwargs.l.length, 2000);
  assert.equal(router.resolve(`/${'a,'.repeat(2000)}a/`), null);
});

test('too many languages are refused before the entries are read in each', () => {
  const languages = Array.from({ length: 200 }, (_, at) => `l${at}`);
  const asked = new Set();
  const word = constant('');
  const text = new Proxy(Object.fromEntries(languages.map((language) => [language, 'a'])), {
    get: (texts, language) => asked.add(language) && texts[language],
  });
  for (const entry of [path('a/', 'v'), urlSugar([{ ...word, text }], 'v')]) {
    const entries = i18nPatterns({ languages }, Array(10_000).fill(entry));
    assert.throws(() => createRouter(entries), { name: 'DefinitionError', message: /more than 1,000,000 rows/ });
  }
  assert.deepEqual([...asked], ['l0']);
});
