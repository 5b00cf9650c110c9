import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCommand, spawnCommand } from '../support/command.js';
import { ROOT, scratchProject } from '../support/compile.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const FILES = {
  'urls.js': `import { createRouter, int, slug, url, urlSugar, variable } from 'urls-sugar';
    const day = { pattern: '[\\\\d-]{10}', parse: (text) => new Date(text), format: (date) => date.toISOString().slice(0, 10) };
    export default createRouter([
      urlSugar(['page', variable('pk', int)], function page() {}, { name: 'page', kwargs: { size: 10 } }),
      urlSugar(['tags', variable('tags', slug, { separator: ',' }), variable('day', day)], 'views.tags', { name: 'tags' }),
    ]);`,
  'noisy.js': "export { default } from './urls.js'; console.log('noise'); setInterval(() => {}, 1000);",
  'hidden.cjs':
    "const { url } = require('urls-sugar'); module.exports = { urlpatterns: [url('', {}), url('^a$', 'a')] };",
  'large.js':
    "import { createRouter, url } from 'urls-sugar'; export const router = createRouter(Array.from({ length: 9000 }, (_, at) => url(`^${at}$`, at)));",
  'site.js': `import { host, path } from 'urls-sugar';
    import { byMethod, redirectTo } from 'urls-sugar/http';
    function show() {}
    function staffOnly() {}
    export const urlpatterns = [
      host('<t>.test', [path('a', byMethod({ GET: show, POST: () => {} }), { name: 'a', use: [staffOnly, 'auth.fresh'] })]),
      path('b', redirectTo('a')),
    ];`,
  'empty.js': 'export const other = 1;',
  'compiled.js': "import './views.js';",
  'views.ts': '',
  'enum.ts': 'enum Color { Red }',
  'syntax.js': 'export default {',
  'bad.js': "import { url } from 'urls-sugar'; export const urlpatterns = [url('(', 'v')];",
  'late.js': "setTimeout(() => { throw new Error('late'); }); await new Promise(() => setInterval(() => {}, 1000));",
  'stuck.js': 'await new Promise(() => {});',
};

/** These modules print, leave timers running, fail late, or give more output than a pipe holds at once. */
const NEEDS_PROCESS = /\b(?:noisy|late|stuck|large)\.js/;

function shell(t) {
  const cwd = scratchProject(t, FILES);
  return (words) => (NEEDS_PROCESS.test(words) ? spawnCommand : runCommand)(cwd, words.split(' ').filter(Boolean));
}

test('each command prints its answer and exits, whatever the module left running', async (t) => {
  const run = shell(t);
  const cases = [
    ['routes noisy.js', 0, /^PATTERN +NAME +VIEW\n\/page\/<pk>\/ +page +page\n.* views.tags\n$/],
    ['routes urls.js --regex', 0, /\(\?<pk>\[0-9\]\+\)/],
    [
      'routes site.js',
      0,
      /^HOST +PATTERN +NAME +VIEW +USE\n<t>.test +\/a +a +GET show, POST \(function\) +staffOnly, auth.fresh\n- +\/b +- +redirectTo\("a"\) +-\n$/,
    ],
    ['resolve site.js http://x.test/a', 0, /t: "x"/],
    ['reverse site.js a t=x --origin http://localhost:81', 0, /^http:\/\/x.test:81\/a\n$/],
    ['resolve urls.js /page/3/', 0, /pk: 3/],
    ['resolve noisy.js /page/3', 1, /trailing slash/],
    ['reverse urls.js page pk=3 size=10', 0, /^\/page\/3\/\n$/],
    ['reverse urls.js page 3', 0, /^\/page\/3\/\n$/],
    ['reverse urls.js tags tags=a day=2020-01-02 tags=b', 0, /^\/tags\/a,b\/2020-01-02\/\n$/],
    ['reverse urls.js page pk=x', 1, /^$/],
    ['check urls.js', 0, /No findings in 2 rows/],
    ['check hidden.cjs', 1, /^error unreachable: [^]*Example: \/a\n\n1 error, 0 warnings/],
    ['--help', 0, /^Usage/],
    ['--version', 0, new RegExp(`^${version}\n$`)],
  ];
  for (const [words, status, output] of cases) {
    await t.test(words, async () => {
      const result = await run(words);
      assert.equal(result.status, status, words);
      assert.match(result.stdout, output);
    });
  }
});

test('--json prints JSON and nothing else, whole', async (t) => {
  const run = shell(t);
  const json = async (words) => JSON.parse((await run(`${words} --json`)).stdout);
  assert.equal((await json('routes large.js')).length, 9000);
  assert.deepEqual((await json('resolve urls.js /page/3/')).kwargs, { pk: 3, size: 10 });
  const [{ host, use, methods }] = await json('routes site.js');
  assert.deepEqual(
    [host, use, methods],
    ['<t>.test', ['staffOnly', 'auth.fresh'], { GET: 'show', HEAD: 'show', POST: '(function)' }],
  );
  assert.equal((await json('resolve urls.js /x')).matched, false);
  assert.deepEqual(await json('reverse noisy.js page pk=3'), { url: '/page/3/' });
  assert.match((await json('reverse urls.js pgae')).error, /nearest name is "page"/);
  assert.deepEqual(
    (await json('check hidden.cjs')).map(({ kind, route }) => [kind, route.pattern]),
    [['unreachable', '/a']],
  );
});

test('a wrong call or a module that does not load gives 2, the cause and no stack trace', async (t) => {
  const run = shell(t);
  const cases = {
    '': /^Usage/,
    'rotes urls.js': /did you mean routes/,
    routes: /usage: urls-sugar routes MODULE/,
    'resolve urls.js': /usage/,
    'check urls.js --regex': /not an option of check/,
    'check urls.js --what': /--what/,
    'reverse urls.js page pk=1 2': /"2" is not key=value/,
    'routes none.js': /no such file/,
    'bench urls.js --paths none': /cannot read none: there is no such file/,
    'routes .': /a folder/,
    'routes empty.js': /must export a router/,
    'routes syntax.js': /cannot load syntax.js: Unexpected end/,
    'routes compiled.js': /Cannot find module.*does not look for views.ts in its place.*--import tsx/,
    'routes enum.ts': /--import tsx/,
    'routes bad.js': /never closed at offset 0/,
    'routes late.js': /late/,
    'routes stuck.js': /never finished/,
  };
  for (const [words, cause] of Object.entries(cases)) {
    await t.test(words || 'no arguments', async () => {
      const { status, stdout, stderr } = await run(words);
      assert.deepEqual([status, stdout], [2, ''], words);
      assert.match(stderr, cause);
      assert.doesNotMatch(stderr, /^\s+at /m);
    });
  }
});
