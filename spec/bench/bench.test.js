import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { chart } from '../../bench/dist/chart.js';
import { compare } from '../../bench/dist/compare.js';
import { report } from '../../bench/dist/report.js';
import { OURS, SCAN } from '../../dist/bench/measure.js';
import { readPaths } from '../../dist/bench/paths-file.js';
import { spawnCommand } from '../support/command.js';
import { ROOT, scratchProject } from '../support/compile.js';

const TEXT = '/café/\r\n\r\n  http://site.test/b?c \r"/d,""e"""\n';
const BRIEFLY = { rounds: 1, roundMs: 1, patience: 120 };

// The processes that these tests start inherit this.
process.env.NODE_OPTIONS = `--import ${new URL('../support/fast-clock.js', import.meta.url)}`;

const read = (t, bytes) => readPaths(join(scratchProject(t, { paths: bytes }), 'paths'));

test('a file of paths is read however it was saved', (t) => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      assert.deepEqual(read(t, bytes), ['/café/', 'http://site.test/b?c', '/d,"e"']);
    }
  }
});

test('an access log gives its targets, in the common and the combined format', (t) => {
  const log = [
    '/cut/by/tail HTTP/1.1" 200 5',
    '203.0.113.9 - - [25/Dec/2026:09:00:00 +0000] "GET /a/1/?q=2 HTTP/1.1" 200 512',
    '::1 - ann [25/Dec/2026:09:00:01 -0700] "POST /b HTTP/2.0" 302 - "https://site.test/a" "Agent [en] \\"x\\""',
    'site.test:443 203.0.113.9 - - [25/Dec/2026:09:00:02 +0100] "GET /caf\\xC3\\xA9/\\"x\\" HTTP/1.0" 404 0 "-" "-"',
    '203.0.113.9 - - [25/Dec/2026:09:00:03 +0000] "-" 408 - "GET /not/the/request" "-"',
    '203.0.113.9 - - [25/Dec/2026:09:00:04 +0000] "\\x16\\x03\\x01" 400 157',
    '203.0.113.9 - - [25/Dec/2026:09:00:05 +0000] "GET http://site.test/c" 200 1',
  ];
  assert.deepEqual(read(t, log.join('\r\n')), ['/a/1/?q=2', '/b', '/caf%C3%A9/"x"', 'http://site.test/c']);
});

test('one that cannot be read gets the cause', (t) => {
  assert.throws(() => read(t, '{"uri":"/a"}\n'), /no line is a path, a URL, or a request .*the first is "\{/);
  assert.throws(() => read(t, Buffer.from('/a\n/café', 'latin1')), /line 2 is not valid UTF-8/);
  assert.throws(() => read(t, '/a\n/b\t200'), /line 2 holds a tab/);
  assert.throws(() => read(t, '\n \n'), /holds no paths/);
  assert.throws(() => readPaths('no-such-file'), /cannot read no-such-file: there is no such file/);
});

const URLS = `import { createRouter, host, path, url } from 'urls-sugar';
  export const urlpatterns = [url('^(?:a|b)/(?P<n>\\\\d+)/', 'v', { name: 'a' }), url('feed/', 'v'), url('^(c)\\\\1$', 'v'), host('<t>.test', [path('d', 'v')])];`;

test("the command samples a user's table, verifies it, and lists the slowest routes with their causes", (t) => {
  const cwd = scratchProject(t, { 'urls.js': URLS });
  const text = execFileSync(process.execPath, [join(ROOT, 'dist/cli/main.js'), 'bench', 'urls.js'], {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  assert.match(text, /paths, of which [\d,]+ match[^]*build, ms[^]*\| regex scan +\| +[\d,.]+ \| +- \|/);
  for (const cause of [/feed.*unanchored: it has no \^/, /native engine.*behind 1 unanchored row/, /<t>\.test\/d/]) {
    assert.match(text, cause);
  }
});

test('the command says so if no line matches a route', (t) => {
  const cwd = scratchProject(t, { 'urls.js': URLS, paths: '/nothing\n/else' });
  const said = /No line of paths matches a route, so only misses were timed. The first is "\/nothing"/;
  assert.match(spawnCommand(cwd, ['bench', 'urls.js', '--paths', 'paths']).stdout, said);
  assert.match(spawnCommand(cwd, ['bench', 'urls.js', '--paths', 'paths', '--json']).stderr, said);
});

test('npm run bench -- --table is that command, and has no build time for a router that the module has made', (t) => {
  const cwd = scratchProject(t, {
    'urls.js': `${URLS} export default createRouter(urlpatterns);`,
    paths: '/a/1/\n/nothing',
  });
  const args = [join(ROOT, 'bench/dist/run.js'), '--table', 'urls.js', '--paths', 'paths', '--json'];
  const [{ paths, routers, slowest }] = JSON.parse(
    execFileSync(process.execPath, args, { env: { ...process.env, INIT_CWD: cwd }, stdio: 'pipe' }),
  ).tables;
  assert.deepEqual([paths, routers[OURS].buildMs, routers[SCAN].problem], [{ count: 2, hits: 1 }, null, undefined]);
  assert.deepEqual(new Set(slowest.map(({ name }) => name)), new Set(['a', null]));
});

for (const kind of ['requests', 'links', 'sugar', 'words', 'unanchored', 'greedy', 'hosts', 'tenants', 'wide']) {
  test(`a seeded table of the kind ${kind} is verified and reported`, async () => {
    const table = await compare({ kind, size: 6 }, kind === 'sugar' ? [OURS, SCAN] : [OURS], BRIEFLY, () => {});
    assert.deepEqual(Object.keys(table.routers[OURS].ns), table.workloads);
    const text = report({ tables: [table] });
    assert.ok(text.includes(table.title));
    if (kind === 'sugar') assert.match(text, /\| 6 sugar routes +(?:\| +[\d,.]+ ){5}\|/);
  });
}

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
