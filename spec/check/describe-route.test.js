import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  createRouter,
  host,
  include,
  int,
  optional,
  path,
  rest,
  slug,
  unicodeSlug,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { describeRoute } from '#dist/check/describe-route.js';
import { byMethod } from 'urls-sugar/http';

const describeAll = (...entries) => createRouter(entries).routes.map(describeRoute);
const variablesOf = (entry, key) => describeAll(entry).map(({ variables }) => variables.map((each) => each[key]));

test('methods are those that were given, with their own middleware', () => {
  const methodsOf = (view) => describeAll(path('', view, { use: ['outer'] }))[0].methods;
  const [show, GET] = [
    { use: [], view: 'show' },
    { use: ['a', 'b'], view: 'show' },
  ];
  assert.equal(methodsOf('show'), undefined);
  assert.deepEqual(methodsOf(byMethod({ GET: ['a', 'b', 'show'], PUT: assert.ok })), {
    GET,
    PUT: { use: [], view: assert.ok },
  });
  assert.deepEqual(methodsOf(byMethod({ GET: 'show', HEAD: 'show' })), { GET: show, HEAD: show });
  assert.deepEqual(methodsOf(byMethod({ HEAD: 'show' })), { HEAD: show });
  assert.deepEqual(methodsOf(byMethod({ GET: ['a', byMethod({ GET: ['b', 'show'] })] })), { GET });
});

test("variables are the row's own, in the order of an array for reverse", () => {
  const inner = urlSugar([variable('pk', int), optional(variable('tags', slug, { separator: '+', max: 3 }))], 'v', {
    name: 'r',
  });
  const entry = host('<tenant>.test', [url('^(\\d)/', include([inner]))]);
  assert.deepEqual(variablesOf(entry, 'name'), [
    ['tenant', undefined, 'pk', 'tags'],
    ['tenant', undefined, 'pk'],
  ]);
  assert.deepEqual(variablesOf(entry, 'in')[1], ['host', 'path', 'path']);
  const { regex, ...others } = describeAll(entry)[0].variables[3];
  assert.deepEqual(others, {
    name: 'tags',
    in: 'path',
    converter: 'slug',
    list: { separator: '+', min: 1, max: 3 },
    isOptional: false,
  });
  assert.deepEqual(
    ['a-b', 'a+b'].map((text) => regex.test(text)),
    [true, false],
  );
});

test('a converter has its built-in name, or its key', () => {
  const converters = { word: unicodeSlug, same: '[^\\n]+' };
  assert.deepEqual(variablesOf(path('<a>/<uuid:b>/<word:c>/<path:d>', 'v', { converters }), 'converter'), [
    ['str', 'uuid', 'word', 'path'],
  ]);
  const patterns = [undefined, rest, unicodeSlug, { ...int, pattern: '\\d{4}' }, '[0-9]+'];
  const sugar = urlSugar(
    patterns.map((pattern, at) => variable(`v${at}`, pattern)),
    'v',
  );
  assert.deepEqual(variablesOf(sugar, 'converter'), [['str', 'rest', 'unicodeSlug', undefined, undefined]]);
  const alike = [
    path('a/<path:p>', 'v'),
    path('b/<same:p>', 'v', { converters }),
    urlSugar([variable('p', '[^\\n]+')], 'v'),
  ];
  assert.deepEqual(variablesOf(alike, 'converter'), [['path'], ['same'], [undefined]]);
});

test('a regex takes one whole value, with its flags and without its surroundings', () => {
  for (const [entry, good, bad] of [
    [urlSugar([variable('a', /ab|c/i)], 'v'), 'AB', 'abc'],
    [url('^(?P<date>(?P<year>\\d{4})-\\d\\d)$', 'v'), '2024-02', '2024'],
    [url('^(\\d+(?=/edit))/edit$', 'v'), '12', '12/edit'],
    [url('^((?!new)[a-z]+)$', 'v'), 'old', 'new'],
    [url('^(a)/(-\\1)$', 'v'), '-a', 'a'],
  ]) {
    const { regex } = describeAll(entry)[0].variables.at(-1);
    assert.deepEqual([regex.test(good), regex.test(good), regex.test(bad)], [true, true, false], String(regex));
  }
});

test('a variable is optional if its row can match without it', () => {
  assert.deepEqual(variablesOf(url('^(a*)/(\\d+)?(?:(b)|(c))$', 'v'), 'isOptional'), [[false, true, true, true]]);
});

test('anything but a row is refused', () => {
  const [row] = createRouter([path('', 'v')]).routes;
  for (const given of [undefined, 'a', { ...row }]) {
    assert.throws(() => describeRoute(given), /takes a row of router\.routes/);
  }
});
