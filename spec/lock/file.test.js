// The versions of the file, and what merges and editors do to it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { constant, createRouter, i18nPatterns, path, urlSugar } from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';
import { answerKeyOf } from '#dist/lock/file/fields.js';
import { printLock } from '#dist/lock/file/print.js';
import { readLock } from '#dist/lock/file/read.js';
import { brief, page } from '../support/lock.js';
import { entries, router } from './site-2.js';

const [VERSION_1, VERSION_2] = [1, 2].map((version) =>
  readFileSync(new URL(`version-${version}.lock`, import.meta.url), 'utf8').replaceAll('\r\n', '\n'),
);
const lockFor = (list) => lockOf(createRouter(list));
const since = (text, list, options) => changesSince(text, createRouter(list, options)).map(brief);

test('a file of version 2 is read whole, and is what this table gives on any machine', () => {
  assert.equal(lockOf(router), VERSION_2);
  assert.deepEqual(since(VERSION_2, [entries, page('new/x/y/z', 'new')], { basePath: '/app' }), []);
  assert.doesNotMatch(VERSION_2, /SECRET/);
});

test('each version prints as it was read', () => {
  for (const text of [VERSION_1, VERSION_2]) assert.equal(printLock(readLock(text)), text);
});

describe('each field that decides an answer is compared', () => {
  const keyOf = (words) =>
    answerKeyOf(readLock(`urls-sugar lock 2\n/a ${words} regex=a\nend`).sections[0].lines[0].line, 2);
  const all = 'name=a view=a redirect=a use=a GET=a meta=a:1 default=a:1 kwarg=a:1 canonical alias passes broken fails';
  for (const word of all.split(' ')) test(word, () => assert.notEqual(keyOf(word), keyOf('')));
});

test('a file of version 1 is judged only on what it holds', () => {
  const lock = 'urls-sugar lock 1\n/a/ view=v use=guard regex=a/\nend';
  const more = { meta: { isPublic: true }, kwargs: { k: 1 } };
  assert.deepEqual(since(lock, [path('a/', 'v', { ...more, use: ['guard'] }), page('b/', 'b')]), []);
  assert.deepEqual(since(lock, [path('a/', 'v', more)]), ['error unguarded /a/ /a/']);
});

test('names are equal in any normal form of Unicode', () => {
  const site = (text) => [path('é/', text, { name: text, use: [text], meta: { [text]: text } }), page('b/', 'b')];
  assert.deepEqual(since(lockFor(site('é').slice(0, 1)), site('e\u0301')), []);
  assert.deepEqual(since(lockFor(site('é').slice(0, 1)).normalize('NFD'), site('é')), []);
});

test('a meta that contains itself or is huge still gives a file that can be read', () => {
  const meta = { schema: { text: 'a'.repeat(2 ** 21) }, loop: {} };
  meta.loop.self = meta.loop;
  const list = [path('a/', 'v', { meta })];
  assert.deepEqual(since(lockFor(list), [list, page('b/', 'b')]), []);
});

describe('after a merge that keeps the lines of both sides', () => {
  /** Joins two files as a conflict does: what they share at each end once, and both middles. */
  function merged(ours, theirs) {
    const [a, b] = [ours, theirs].map((list) => lockFor(list).split('\n'));
    const start = a.findIndex((line, at) => line !== b[at]);
    const shared = a.toReversed().findIndex((line, at) => line !== b.at(-1 - at));
    return [...a.slice(0, -shared), ...b.slice(start)].join('\n');
  }
  const open = [path('admin/', 'admin', { meta: { title: 'a' } })];
  const guarded = [path('admin/', 'admin', { use: ['staff'], meta: { title: 'a' } })];

  test('both lines for a row are judged, in either order', () => {
    for (const text of [merged(open, guarded), merged(guarded, open)]) {
      assert.deepEqual(since(text, open), ['error unguarded /admin/ /admin/']);
      assert.deepEqual(since(text, guarded), []);
    }
  });

  test('the languages of both sides are locked', () => {
    const site = (...languages) => {
      const words = Object.fromEntries(languages.map((language) => [language, `about-${language}`]));
      return i18nPatterns({ languages }, [urlSugar([constant(words)], 'about'), page('x/', 'x')]);
    };
    const text = merged(site('en', 'it'), site('en', 'de'));
    assert.deepEqual(since(text, site('en', 'it', 'de')), []);
    assert.deepEqual(since(text, site('en', 'de')), [
      'error gone /it/about-it/ /it/about-it/',
      'error gone /it/x/ /it/x/',
    ]);
  });

  test('both kinds of prefix are locked', () => {
    const site = (prefix) => i18nPatterns({ languages: ['en', 'it'], prefix }, [page('x/', 'x')]);
    assert.deepEqual(since(merged(site('always'), site('except-default')), site('always')), ['error gone /x/ /x/']);
  });
});
