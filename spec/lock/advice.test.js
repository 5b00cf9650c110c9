// Advice is tested by applying it: the code in a message is run, and the lock must then find the old URLs kept.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compileFunction } from 'node:vm';
import * as sugar from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';
import { redirectTo } from 'urls-sugar/http';
import { changesOf, page } from '../support/lock.js';
import { rounds } from '../support/random.js';

const { createRouter, host, include, optional, path, url, urlSugar, variable } = sugar;

function evaluate(code) {
  const names = { ...sugar, redirectTo };
  return compileFunction(`return ${code}`, Object.keys(names))(...Object.values(names));
}

const aliasIn = (message) => /urlSugar\((\[.*\]), …, \{ canonical: true \}\)/.exec(message)?.[1];
const redirectIn = (message) => /redirectTo\('.*\}\)(?=\.|, since)/.exec(message)?.[0];
const errorsOf = (before, after) => changesOf(before, after).filter(({ severity }) => severity === 'error');

describe('an alias is the whole route of the entry that it replaces', () => {
  const inner = [page('', 'list'), page('<int:pk>/', 'item')];
  for (const [before, after, expected, target = 'view', around = (entry) => [entry]] of [
    ['shop/get_key/', 'shop/key/', "['shop', constant(['key', 'get_key'])]"],
    ['get_key/', 'key/', "[constant(['key', 'get_key'])]", 'view', (entry) => [path('shop/', include([entry]))]],
    [
      'u/<int:pk>/edit',
      'user/<int:pk>/edit',
      "[constant(['user', 'u']), variable('pk', int), constant('edit', { suffix: '' })]",
    ],
    ['a/<slug:s>', 'b/c/<slug:s>', "[constant(['b/c', 'a']), variable('s', slug, { suffix: '' })]"],
    ["it's/<path:p>/", 'its/<path:p>/', "[constant(['its', 'it\\'s']), variable('p', /[^\\u{a}]+/u)]"],
    ['<org>/old/x/', '<org>/new/x/', "[variable('org'), constant(['new', 'old']), 'x']", include(inner)],
  ]) {
    test(`${before} to ${after}`, () => {
      const old = around(path(before, target));
      const [{ message }, ...others] = changesOf(old, around(path(after, target)));
      assert.deepEqual([aliasIn(message), others], [expected, []]);
      const mended = around(urlSugar(evaluate(expected), target, { canonical: true }));
      assert.deepEqual(errorsOf(old, mended), []);
      assert.deepEqual(changesOf(around(path(after, target)), mended), []);
    });
  }
});

test('one alias moves an include whose prefix has no slash', () => {
  const inner = include([page('', 'index'), page('/a', 'a'), page('/<int:pk>/b', 'b')]);
  const [{ message }, ...others] = changesOf([path('api', inner)], [path('v2', inner)]);
  assert.deepEqual([aliasIn(message), others], ["[constant(['v2', 'api'], { suffix: '' })]", []]);
  assert.deepEqual(
    errorsOf([path('api', inner)], [urlSugar(evaluate(aliasIn(message)), inner, { canonical: true })]),
    [],
  );
});

for (const [old, moved] of [
  ['children/<int:pk>/', 'children/<slug:slug>/edit'],
  ['children/<pk>/', 'children/<slug:slug>/edit'],
  ['children/<int:pk>/', 'kids/<int:pk>/'],
]) {
  test(`no code is offered for ${old} to ${moved}, which would take a new page's URLs`, () => {
    const changes = changesOf([page(old, 'edit')], [page(moved, 'edit'), page('children/<slug:slug>/', 'show')]);
    assert.match(changes.at(-1).message, /(?:narrow the other route|would take them from \/children\/<slug>\/)/);
    for (const { message } of changes) {
      assert.deepEqual([redirectIn(message), aliasIn(message)], [undefined, undefined]);
    }
  });
}

test('a redirect goes after a new page that has taken only some of the old URLs', () => {
  const [before, after] = [[page('a/<x>/', 'p')], [page('b/<x>/', 'p'), page('a/new/', 'new')]];
  const [gone, taken] = changesOf(before, after);
  assert.match(gone.message, /as the last route/);
  assert.match(taken.message, /loses URLs to/);
  assert.deepEqual(errorsOf(before, [after, path('a/<x>/', evaluate(redirectIn(gone.message)))]), []);
});

describe('a redirect is offered only where the old values fit', () => {
  for (const [name, make, target, expected] of [
    [
      'the same keys',
      (view) => path('a/<int:pk>/x/', view),
      page('<int:pk>/b/', 'p'),
      "redirectTo('p', { status: 308 })",
    ],
    [
      'positional values',
      (view) => url('^a/(\\d+)/(\\w)$', view),
      page('<int:n>/<s>/b', 'p'),
      "redirectTo('p', { status: 308 })",
    ],
    [
      'a renamed key',
      (view) => path('a/<int:id>/x/', view),
      page('<int:pk>/b/', 'p'),
      "redirectTo('p', { status: 308, kwargs: (old) => ({ pk: old.id }) })",
    ],
    [
      'an extra kwarg that the target lacks',
      (view) => path('a/x/', view, { kwargs: { k: 1 } }),
      url('^b/?$', 'views.p', { name: 'p' }),
      "redirectTo('p', { status: 308, kwargs: () => ({}) })",
    ],
    [
      'another host',
      (view) => host('a.test', [path('a/', view)]),
      host('b.test', [page('a/', 'p')]),
      "redirectTo('p', { status: 308 })",
    ],
  ]) {
    test(name, () => {
      const [{ message }] = changesOf([make('views.p')], [target]);
      assert.equal(redirectIn(message), expected);
      assert.deepEqual(errorsOf([make('views.p')], [target, make(evaluate(expected))]), []);
    });
  }

  for (const [name, before, after, words] of [
    ['a missing key', 'add/', '<code>/add/', /the target needs "code"/],
    ['another kind of value', 'a/<int:pk>/', 'b/<slug:slug>/', /the target needs "slug" and does not take "pk"/],
    ['an extra key', '<user>/edit/', 'settings/x/y/', /the target does not take "user"/],
    ['a narrower pattern', 'a/<slug:s>/x/', '<int:s>/b/', /the values of \/a\/a\/x\/ do not fit/],
  ]) {
    test(`${name} is named instead`, () => {
      const [{ message }] = changesOf([page(before, 'p')], [page(after, 'p')]);
      assert.match(message, words);
      assert.deepEqual([redirectIn(message), aliasIn(message)], [undefined, undefined]);
    });
  }
});

describe('"is now at" is said only of a page that has moved', () => {
  const list = (...elements) => urlSugar(['list', ...elements], 'list', { name: 'list' });
  for (const [name, before, after, words] of [
    ['a narrowed route', [page('<slug:s>/', 'p')], [page('<int:s>/', 'p')], /Its route was narrowed/],
    ['a route with other values', [page('<int:s>/', 'p')], [page('<uuid:s>/', 'p')], /now takes other values/],
    ['a lost optional part', [list(optional(variable('n')))], [list()], /It is still at \/list\//],
    [
      'a deleted page whose generic view a new page has',
      [path('a/', 'generic'), path('b/', 'generic')],
      [path('b/', 'generic'), path('c/', 'generic')],
      /Restore the route/,
    ],
    [
      'deleted pages that resemble new ones',
      [page('a/', 'a'), page('a/x/', 'ax')],
      [page('b/', 'b'), page('b/x/', 'bx')],
      /Restore the route/,
    ],
  ]) {
    test(name, () => {
      const [{ message }] = changesOf(before, after);
      assert.match(message, words);
      assert.doesNotMatch(message, /is now (?:at|under)/);
    });
  }
});

test('for any moved page, the code that is offered keeps every old URL', () => {
  const offered = { alias: 0, redirect: 0 };
  for (const random of rounds(300)) {
    const segment = (at) => random.pick(['a', 'b', 'c', `<int:v${at}>`, `<slug:v${at}>`, `<v${at}>`, `<int:w${at}>`]);
    const route = () => random.list(1, 3, segment).join('/') + random.pick(['/', '/', '']);
    const [before, after] = [route(), route()];
    const lock = lockOf(createRouter([page(before, 'p')]));
    const added = random.list(0, 1, () => page(route(), 'added'));
    const [change] = changesSince(lock, createRouter([page(after, 'p'), added]));
    const [alias, redirect] = [aliasIn, redirectIn].map((find) => find(change?.message ?? ''));
    if (!alias && !redirect) continue;
    offered[alias ? 'alias' : 'redirect']++;
    const mended = alias
      ? [urlSugar(evaluate(alias), 'views.p', { name: 'p', canonical: true })]
      : [page(after, 'p'), path(before, evaluate(redirect))];
    const table = /as the last route/.test(change.message) ? [mended[0], added, mended[1]] : [mended, added];
    // The advice must keep the old URLs, and take none from a page that has been added.
    const left = [lock, lockOf(createRouter([page(after, 'p'), added]))]
      .flatMap((text) => changesSince(text, createRouter(table)))
      .filter(({ severity }) => severity === 'error');
    assert.deepEqual(left, [], `${before} to ${after}: ${change.message}`);
  }
  assert.ok(offered.alias > 3 && offered.redirect > 10, JSON.stringify(offered));
});
