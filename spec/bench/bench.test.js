import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { chart } from '../../bench/chart.js';
import { compare } from '../../bench/compare.js';
import { readPaths } from '../../bench/paths-file.js';
import { report } from '../../bench/report.js';
import { OURS, SCAN } from '../../bench/routers.js';
import { scratchProject } from '../support/compile.js';

const TEXT = '/café/\r\n\r\n  http://site.test/b?c \r"/d,""e"""\n';
const BRIEFLY = { rounds: 1, roundMs: 1, patience: 120, progress() {} };

const read = (t, bytes) => readPaths(join(scratchProject(t, { paths: bytes }), 'paths'));

test('a file of paths is read however it was saved', (t) => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      assert.deepEqual(read(t, bytes), ['/café/', 'http://site.test/b?c', '/d,"e"']);
    }
  }
});

test('one that cannot be read gets the cause', (t) => {
  assert.throws(() => read(t, Buffer.from('/a\n/café', 'latin1')), /line 2 is not valid UTF-8/);
  assert.throws(() => read(t, '/a\n/b\t200'), /line 2 holds a tab/);
  assert.throws(() => read(t, '\n \n'), /holds no paths/);
  assert.throws(() => readPaths('no-such-file'), /cannot read no-such-file: there is no such file/);
});

test("a user's table is sampled, verified and reported", async (t) => {
  const urls =
    "import { url } from 'urls-sugar'; export const urlpatterns = [url('^(?:a|b)/(?P<n>\\\\d+)/', 'v', { name: 'a' }), url('^c$', 'v')];";
  const table = await compare(
    { kind: 'user', module: join(scratchProject(t, { 'urls.js': urls }), 'urls.js') },
    [OURS, SCAN],
    BRIEFLY,
  );
  assert.match(
    report({ tables: [table] }),
    /10,000 paths, of which 10,000 match[^]*\| regex scan +\| +[\d,.]+ \| +- \|/,
  );
});

test('the chart has a line for each router that has figures', () => {
  const tables = [100, 1000].map((size) => ({
    kind: 'rest',
    size,
    routers: { [OURS]: { ns: { all: 200 } }, slow: { ns: { all: 10 * size } }, refusing: { ns: {} } },
  }));
  assert.deepEqual(
    [...chart(tables).matchAll(/<polyline points="([^"]*)"/g)].map(([, points]) => points),
    ['70,364 600,364', '70,235 600,50'],
  );
});
