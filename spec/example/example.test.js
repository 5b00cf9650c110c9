import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { check } from 'urls-sugar/check';
import { runCommand } from '../support/command.js';
import { ROOT } from '../support/compile.js';
import { launch } from '../support/http.js';
import { router } from './urls.js';

const demo = (...targets) =>
  execFileSync(process.execPath, ['spec/example/demo.js', ...targets], { cwd: ROOT, encoding: 'utf8' });

test('the example table is sound', () => {
  assert.deepEqual(check(router), []);
});

test("the links in the example site's template are sound", async () => {
  const { stdout } = await runCommand(ROOT, ['templates', 'spec/example/urls.js', 'spec/example/templates']);
  assert.equal(stdout, '0 errors in 4 links in 1 file.\n');
});

test('the demo prints the table, and resolves and reverses what it is given', () => {
  assert.match(demo(), /\/docs\/<languages>\/ +docs[^]*-> \/docs\/it-en\//);
  assert.match(
    demo('/news/page/01/', '/wiki/..', '/%'),
    /\{ page: 1 \}\n +-> \/news\/\n[^]*a browser would not keep[^]*malformed escape/,
  );
});

test('every link of the example site leads to a page, and a match is shown escaped', async (t) => {
  const ask = await launch(t, process.execPath, ['spec/example/server.js'], ROOT);
  const links = [...(await ask('/')).body.matchAll(/href="([^"]*)"/g)].map(([, href]) => href);
  const headers = { authorization: `Basic ${btoa('<ada>:secret')}` };
  assert.equal(links.length, 14);
  for (const link of links) assert.equal((await ask(link, { headers })).status, 200, link);
  assert.deepEqual([(await ask('/account')).status, (await ask('/me/')).headers.location], [401, '/account/']);
  assert.match((await ask('/account/', { headers })).body, /&#60;ada&#62;/);
  assert.doesNotMatch((await ask('/wiki/%3Cscript%3E')).body, /<script>/);
  const { reverse } = await import(`data:text/javascript,${encodeURIComponent((await ask('/links.js')).body)}`);
  assert.equal((await ask(reverse('wiki', { title: 'Café/Menu' }))).status, 200);
  assert.throws(() => reverse('account'), { name: 'NoReverseMatch' });
  assert.match((await ask('/diary/')).body, /href="\/diary\/page\/2\/"/);
  assert.ok(ask.output().includes(`http://127.0.0.1:${ask.port}/`));
});
