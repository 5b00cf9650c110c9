// The manual's code blocks, ready to run. `lib/README.md` gives the conventions.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT } from './compile.js';

export const PAGES = [
  'README.md',
  'lib/README.md',
  'lib/tutorial.md',
  'lib/reference.md',
  'lib/define/README.md',
  'lib/http/README.md',
  'lib/http/recipes.md',
  'lib/http/frameworks.md',
  'lib/http/from-express.md',
  'lib/http/testing.md',
  'lib/templates/README.md',
  'lib/links/README.md',
  'lib/cli/README.md',
  'lib/check/README.md',
  'lib/lock/README.md',
  'lib/upgrading.md',
  'bench/README.md',
];

export function withAssertions(code) {
  if (!/; \/\/ (?:=>|throws) /.test(code)) return code;
  return `import assert from 'node:assert/strict';\n${code
    .replace(/^(.+); \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2);')
    .replace(/^(.+); \/\/ throws (\w+)$/gm, "assert.throws(() => $1, { name: '$2' });")}`;
}

function commandsIn(transcript) {
  return transcript
    .split(/^\$ npx urls-sugar /m)
    .slice(1)
    .map((text) => {
      const [line, ...output] = text.split('\n');
      return { args: line.replaceAll("'", '').split(' '), output: output.join('\n') };
    });
}

/**
 * `files` holds the page's `js` blocks, and the named ones of its folder's README. `scripts` lists the blocks that have
 * no name of their own. A page may show a file again after an edit, so each command has the `files` as they stood then.
 */
export function examplesOf(page) {
  const files = basename(page) === 'README.md' ? {} : examplesOf(join(dirname(page), 'README.md')).files;
  const [scripts, commands, typed] = [[], [], {}];
  const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm);
  for (const { 1: language, 2: code, index } of blocks) {
    const name = /^(?:\/\/-?|<!--) (\S+\.(?:js|html|pug))(?: -->)?\n/.exec(code)?.[1];
    if (language === 'js' && !name) scripts.push(`example-${index}.js`);
    if (['js', 'html', 'pug'].includes(language)) files[name ?? scripts.at(-1)] = withAssertions(code);
    if (language === 'ts') typed[`example-${index}.ts`] = code;
    if (language === 'console') commands.push(...commandsIn(code).map((each) => ({ ...each, files: { ...files } })));
  }
  return { files, scripts, typed, commands };
}

/** What each server on the serving page must answer, under its prefix. */
export async function assertServesSite(ask, prefix = '') {
  const answer = async (path, options) => {
    const { status, headers, body } = await ask(prefix + path, options);
    return [status, headers.location ?? headers.allow ?? body];
  };
  assert.deepEqual(await answer('/'), [200, `${prefix}/page/3/`]);
  assert.deepEqual(await answer('/page/%33/?q'), [200, 'page 3']);
  assert.deepEqual(await answer('/page/3/', { method: 'HEAD' }), [200, '']);
  for (const path of ['/page/3/', '/page/0/']) {
    assert.notEqual((await ask(prefix + path, { method: 'HEAD' })).headers['content-length'], '0');
  }
  assert.deepEqual(
    await answer('/page/3/', { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"a":1}' }),
    [200, '{"a":1}'],
  );
  assert.deepEqual(await answer('/page/3/', { method: 'DELETE' }), [405, 'GET, HEAD, POST, OPTIONS']);
  assert.deepEqual(await answer('/page/3?q=%2F'), [308, `${prefix}/page/3/?q=%2F`]);
  if (prefix) assert.deepEqual(await answer('?q'), [308, `${prefix}/?q`]);
  for (const [path, status] of [
    ['/page/0/', 403],
    ['/nothing', 404],
    ['/page/%E0/', 400],
    [`/${'a'.repeat(9000)}`, 414],
  ]) {
    assert.equal((await answer(path))[0], status, path.slice(0, 20));
  }
}
