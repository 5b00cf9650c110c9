import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, path, url } from 'urls-sugar';
import { rounds } from '../support/random.js';

test('escapes are read as decodeURIComponent reads them, in the index and outside it', () => {
  const bytes = '00 2F 41 7f 80 8F 90 9f A0 bf C0 C1 C2 DF E0 e1 ED EF F0 F4 F5 FF 4 G0'.split(' ');
  const routers = [path('<v>', 'v'), url('^(?P<v>(?:[^/]|xy)+)$', 'v')].map((entry) => createRouter([entry]));
  let hits = 0;
  for (const random of rounds(20_000)) {
    const text = random.list(1, 4, () => (random.chance(0.1) ? 'x' : `%${random.pick(bytes)}`)).join('');
    let expected;
    try {
      expected = decodeURIComponent(text);
      hits++;
    } catch {
      expected = undefined;
    }
    for (const router of routers) assert.equal(router.resolve(`/${text}?%`)?.kwargs.v, expected, text);
  }
  assert.ok(hits > 1000);
});

test('a node may have thousands of children that share their low bits', () => {
  const words = Array.from({ length: 3000 }, (_, at) =>
    String.fromCharCode(0x4e00 + (at < 40 ? 512 * at : at + 1), 0x4e00 + at),
  );
  for (const some of [words, words.slice(0, 40)]) {
    const { resolve } = createRouter([...some.map((word, at) => path(word, at)), path('<other>', 'other')]);
    assert.deepEqual(
      some.map((word) => resolve(`/${encodeURI(word)}`).view),
      [...some.keys()],
    );
    assert.equal(resolve('/\u5000\u5000').view, 'other');
  }
});

test('a bounded lookaround does not send its row to the native engine, and sees only the path', () => {
  const router = createRouter(
    [url('^(?!admin)(.+)/(.+)/(.+)/end/x?$', 'slow'), url('^(?<!/)(?!new$)(\\w+)(?<!js)$', 'word')],
    { basePath: '/b' },
  );
  assert.equal(router.resolve(`/b/${'a/'.repeat(4000)}end/y`), null);
  assert.deepEqual(
    ['/b/new?a', '/b/news?a', '/b/ajs', '/b/admin/a/b/end/', '/b/a/a/b/end/'].map(
      (target) => router.resolve(target)?.view,
    ),
    [undefined, 'word', undefined, undefined, 'slow'],
  );
});
