import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, include, int, optional, rest, slug, str, url, urlSugar, uuid, variable } from 'urls-sugar';

const kwargsOf = (elements, target, options) =>
  createRouter([urlSugar(elements, 'v')], options).resolve(target)?.kwargs ?? null;

test('a match has a view, fresh kwargs, args, a name and its row', () => {
  const router = createRouter([
    urlSugar([optional(variable('tags', str, { separator: ',', default: ['all'] }))], 'v', { name: 'r' }),
  ]);
  const { resolve } = router;
  resolve('/').kwargs.tags.push('changed');
  assert.deepEqual(resolve('/'), {
    view: 'v',
    kwargs: { tags: ['all'] },
    args: [],
    name: 'r',
    route: router.routes[1],
  });
});

test('a target is cut and decoded once, and nothing else', async (t) => {
  const cases = {
    '/t/a/?b=/%': 'a',
    't/a/#b?': 'a',
    'HTTPS://user@host:1/t/a/?b': 'a',
    '/t/%2525/': '%25',
    '/t/a%2fb/': 'a/b',
    '/t/a+;/': 'a+;',
    '/t/../': '..',
    '/t/%00/': '\0',
    '/t/%F0%9F%8F%BF%2F/': '🏿/',
    '/t/🏿/': '🏿',
    '/t/%EF%BF%BF/': '\uffff',
    '/t/%ED%BF%BF/': null,
    '/t/\udfff/': null,
    '/t/\ud83c%2F/': null,
    '/t/%C0%AF/': null,
    '/t/%4/': null,
    '/t/%%2F/': null,
    '//t/a/': null,
    '/t/a': null,
    'http://t/a/': null,
  };
  for (const [target, value] of Object.entries(cases)) {
    await t.test(JSON.stringify(target), () => {
      assert.deepEqual(kwargsOf(['t', variable('v')], target), value && { v: value }, target);
    });
  }
});

test('a query or fragment ends the path where longer routes go on', () => {
  const router = createRouter([
    urlSugar(['a', variable('v')], 'longer'),
    url('^a/b', 'sibling'),
    urlSugar(['a'], 'short'),
  ]);
  assert.deepEqual(
    ['/a/?b/', '/a/#', '/a/?%', '/a/b?/', '/a?/'].map((target) => router.resolve(target)?.view),
    ['short', 'short', 'short', 'sibling', undefined],
  );
});

test('a constant may hold what a target must escape', () => {
  assert.deepEqual(kwargsOf(['5%?#'], '/5%25%3F%23/'), {});
  assert.equal(kwargsOf(['a?b'], '/a?b/'), null);
  assert.equal(kwargsOf(['%41'], '/%41/'), null);
});

test('maxPathLength counts the path as sent, without its query', () => {
  const options = { maxPathLength: 8 };
  assert.deepEqual(kwargsOf([variable('v')], '/123456/?a=long', options), { v: '123456' });
  assert.equal(kwargsOf([variable('v')], '/1234567/', options), null);
  assert.equal(kwargsOf([variable('v')], '/%31%32%33/', options), null);
  assert.equal(kwargsOf([variable('v')], `/${'a'.repeat(8191)}/`), null);
});

test('basePath may be written with or without slashes, encoded or not', () => {
  for (const basePath of ['my app', '/my app/', '/my%20app']) {
    const router = createRouter([url('^$', 'v', { name: 'r' })], { basePath });
    assert.equal(router.reverse('r'), '/my%20app/');
    assert.deepEqual(
      ['/my%20app/', '/my%20app', '/my%20app%2F', '/'].map((path) => router.resolve(path) !== null),
      [true, false, false, false],
    );
  }
  assert.deepEqual(kwargsOf([], '/%2541/', { basePath: '/%2541' }), {});
  assert.equal(kwargsOf([], '/%41/', { basePath: '/%2541' }), null);
});

test('a converter that refuses or throws passes the path on, and may call the router', () => {
  const router = createRouter([
    urlSugar([variable('a', { pattern: '\\w+', parse: () => assert.fail('refused') })], 'throws'),
    urlSugar([variable('a', { pattern: 'x', parse: () => router.resolve('/yy/').view }), variable('b')], 'nested'),
    urlSugar([variable('a', int, { separator: ',' })], 'numbers'),
    urlSugar([variable('a')], 'text'),
  ]);
  assert.deepEqual(router.resolve('/1,02/').kwargs, { a: [1, 2] });
  assert.equal(router.resolve('/9007199254740991/').view, 'numbers');
  assert.equal(router.resolve('/1,9007199254740992/?q').view, 'text');
  assert.deepEqual(router.resolve('/x/long/').kwargs, { a: 'text', b: 'long' });
});

test("a variable's pattern is sealed", () => {
  assert.deepEqual(
    kwargsOf([variable('a', '^x$|^(?P<inner>y)$'), variable('b', '(.)\\1', { separator: ',' })], '/y/aa,bb/'),
    { a: 'y', b: ['aa', 'bb'] },
  );
  assert.deepEqual(kwargsOf([variable('a', /x.y/is), 'z'], '/X%0Ay/z/'), { a: 'X\ny' });
  assert.equal(kwargsOf([variable('a', /x/i), 'z'], '/X/Z/'), null);
  assert.deepEqual(kwargsOf([variable('a', "\\A[\\-\\']\\Z")], "/'/"), { a: "'" });
  assert.deepEqual(kwargsOf([variable('a', /\bk\b/i)], '/K/'), { a: 'K' });
});

test('the built-in converters', () => {
  const id = '075194d3-6885-417e-a8a8-6c931e272f00';
  assert.deepEqual(kwargsOf([variable('id', uuid), variable('s', slug), variable('r', rest)], `/${id}/a-_/b/%0A/`), {
    id,
    s: 'a-_',
    r: 'b/\n',
  });
  assert.equal(kwargsOf([variable('id', uuid)], `/${id.toUpperCase()}/`), null);
});

test("an include's args go first only if nothing from it down gave kwargs", () => {
  const inner = include([
    url('^plain/(\\d)(x)?$', 'v'),
    url('^named/(?P<n>\\d)(\\d)$', 'v'),
    url('^extra/(\\d)$', 'v', { kwargs: { k: 1 } }),
  ]);
  const router = createRouter([url('^(\\d)/', inner), url('^(?P<outer>a)/', include([url('^(\\d)/', inner)]))]);
  assert.deepEqual(
    ['/1/plain/2', '/1/named/23', '/1/extra/2', '/a/1/plain/2'].map((path) => router.resolve(path).args),
    [['1', '2', undefined], [], ['2'], ['1', '2', undefined]],
  );
});

test('patterns that stall a backtracking engine finish', () => {
  const router = createRouter([url('^([a-z]+-?)+$', 'nested', { name: 'r' }), url('^(a|a)*(a*)*b$', 'forks')]);
  assert.equal(router.resolve(`/${'a'.repeat(8000)}-a--`), null);
  assert.throws(() => router.reverse('r', [`${'a'.repeat(8000)}--`]), { name: 'NoReverseMatch' });
});

test('a target that is no string is named as the fault', () => {
  assert.throws(() => createRouter([]).resolve(undefined), /takes a path or URL as a string, not undefined/);
});
