// Which calls are errors: those that must throw for every request and all data, and those with a key that no route takes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verify } from '../support/templates.js';

const faultIn = (call) =>
  verify('ejs', `<%= ${call} %>`)
    .errors.map(({ message }) => message)
    .join();

for (const call of [
  "url('home')",
  "url('pages.home')",
  "url('home', anything)",
  "url('home', a, b, c)",
  "url('home', null, { query: { a: [1, b] }, fragment })",
  "url('home', {}, { ...options })",
  "url('home', {}, { typo })",
  "url('item', 3)",
  "url('item', [3], options)",
  "url('item', item)",
  "url('item', values, options)",
  "url('item', { pk })",
  "url('item', { 'pk': item.pk + 1 }, undefined)",
  "url('item', { ...item })",
  "url('item', { pk: 'x', ...item })",
  "url('item', { [key]: 3 })",
  "url('item', ...values)",
  "url('item', 3, maybe)",
  "url('pair', a, 3)",
  "url('pair', a, b)",
  "url('pair', ['a', b])",
  "url('pair', [...both])",
  "url('feed', { tag })",
  "url('feed', { format: 'rss' })",
  "url('feed', { format, tag })",
  "url('diary', { on: new Date() })",
  "url('numbers', 1)",
  "url('numbers', 1, second)",
  "url('news', { tags: ['a', tag], page: null })",
  "url('two', { x, y: 'b' })",
  "url('org:member', { pk: 3 })",
  "url('org:member', 3)",
  "url('org:member', 'acme', 3)",
  "url('cart')",
  "url('polls:new')",
  "url('about', {}, { language })",
  'url(`item`, { pk: `${pk}` })',
]) {
  test(`${call} may work`, () =>
    assert.deepEqual(verify('ejs', `<%= ${call} %>`), { links: 1, unchecked: [], errors: [] }));
}

for (const [call, message] of [
  ["url('itme', values)", /^no route is named "itme"; the nearest name is "item"$/],
  ["url('itme', ...values)", /no route is named/],
  ["url('member', { ...values })", /the nearest name is "org:member"/],
  ["url('shop:item')", /in no known namespace/],
  ["url('a:new')", /no route is named "a:new"/],
  ["url('polls:new', {}, { currentApp: 'a' })", /no route is named/],
  ["url('item')", /^no URL for "item": missing "pk"\. Tried \/item\/<pk>\/$/],
  ["url('item', { pk: null })", /missing "pk"/],
  ["url('item', { id })", /missing "pk"; unknown key "id"/],
  ["url('item', { id }, options)", /unknown key "id"/],
  ["url('item', { pk, id: null })", /unknown key "id"/],
  ["url('item', { ...item, id })", /unknown key "id"/],
  ["url('item', { ...item, pk: 'x' })", /"x", does not match/],
  ["url('item', -1)", /"-1", does not match/],
  ["url('item', { pk: [pk] })", /no text or number/],
  ["url('item', 1, 2)", /takes 1 positional value, not 2/],
  ["url('item', a, b, 3)", /takes 1 positional value, not 3/],
  [
    "url('item', { pk, fragment: 'top' })",
    /Options come after the values: url\("item", \{ pk: … \}, \{ fragment: "top" \}\)/,
  ],
  ["url('item', { pk }, { fragmnet: 'top' })", /unknown option "fragmnet"/],
  ["url('item', { pk }, { qeury: { page } })", /unknown option "qeury"/],
  ["url('pair', 'a')", /takes 2 positional values, not 1/],
  ["url('pair', a, 'x')", /"x", does not match/],
  ["url('pair', { a: 'no slug', b })", /does not match/],
  ["url('feed', { format: 'atom' })", /format must be "rss"/],
  ["url('news', { tags: ['a+b', tag] })", /separator/],
  ["url('two', { y: 'b' })", /would be read back/],
  ["url('org:member')", /missing "pk"\./],
  ["url('org:member', { org: 'no slug', pk })", /does not match/],
  ["url('about', {}, { language: 'de' })", /no language "de"/],
]) {
  test(`${call} is an error`, () => assert.match(faultIn(call), message));
}

test('a call whose name is not a literal is not checked', () => {
  const calls = [
    'url(name)',
    "url('a' + b)",
    'url(`a${b}`)',
    'url(...all)',
    "url(a ? 'b' : 'c')",
    'url()',
    "url('\\x61')",
  ];
  const { links, unchecked, errors } = verify('ejs', calls.map((call) => `<%= ${call} %>`).join('\n'));
  assert.deepEqual([links, unchecked.map(({ line }) => line), errors], [0, [1, 2, 3, 4, 5, 6, 7], []]);
});

test('keywords are checked in the engines that have them', () => {
  for (const [engine, fine, wrong] of [
    [
      'nunjucks',
      '{{ url("item", pk=x) }}{{ url("pair", values, b=1) }}{{ url("news", page=none) }}',
      '{{ url("item", id=x) }}',
    ],
    [
      'handlebars',
      '{{url "item" pk=x}}{{url "item" this}}{{url "item" (hash pk=1) (hash query=q)}}',
      '{{url "item" id=(f x)}}',
    ],
    [
      'liquid',
      '{{ "item" | url: pk: x }}{{ "news" | url: page: nil }}{{ "item" | url: pk: a["b"] }}',
      '{{ "item" | url: id: x }}',
    ],
  ]) {
    assert.deepEqual(verify(engine, fine), { links: 3, unchecked: [], errors: [] });
    assert.match(verify(engine, wrong).errors[0].message, /missing "pk"; unknown key "id"/);
  }
});
