import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCommand } from '../support/command.js';
import { scratchProject } from '../support/compile.js';
import { SAMPLES } from '../support/templates.js';

const URLS = `export { router } from '${new URL('../support/templates.js', import.meta.url)}';`;

function project(t, files) {
  const cwd = scratchProject(t, { 'urls.js': URLS, ...files });
  return Object.assign((words) => runCommand(cwd, ['templates', 'urls.js', ...words.split(' ').filter(Boolean)]), {
    cwd,
  });
}

test('it walks folders once, prints each error with its place, and sums up', async (t) => {
  const wrong = '{{ url("no") }}';
  const run = project(t, {
    'views/b/item.NJK': '\n  {{ url("item", id=1) }} {{ url(name) }}',
    'views/a.pug': 'a(href=url("home"))',
    ...Object.fromEntries(
      ['node_modules/a.njk', '.cache/a.njk', '._a.njk', 'a.html', 'a.txt'].map((name) => [`views/${name}`, wrong]),
    ),
  });
  symlinkSync('..', join(run.cwd, 'views/b/up'), 'junction');
  const file = join('views', 'b', 'item.NJK');
  const message = 'no URL for "item": missing "pk"; unknown key "id". Tried /item/<pk>/';
  assert.deepEqual(await run('views/ views/a.pug'), {
    status: 1,
    stdout: `${file}:2:6 ${message}\n\n1 error in 2 links in 2 files. 1 more could not be checked.\n`,
    stderr: '',
  });
  assert.deepEqual(JSON.parse((await run('views --json')).stdout), {
    files: 2,
    links: 2,
    unchecked: [{ file, line: 2, column: 30, message: 'its name is not a literal string' }],
    errors: [{ file, line: 2, column: 6, message }],
  });
  assert.deepEqual(await run('views/a.pug'), { status: 0, stdout: '0 errors in 1 link in 1 file.\n', stderr: '' });
  assert.match((await run('views views/a.txt --engine nunjucks')).stdout, /3 errors in 4 links in 4 files/);
  assert.match((await run('views --helper link --helper to')).stdout, /^0 errors in 0 links/);
});

test('a wrong call, a file that cannot be read or no template gives 2 and the cause', async (t) => {
  const run = project(t, {
    'views/a.txt': '',
    'latin.pug': Buffer.from('p\np é', 'latin1'),
    'large.pug': 'a'.repeat(4 * 1024 * 1024 + 1),
  });
  for (const [words, cause] of [
    ['', /usage: urls-sugar templates MODULE FILE_OR_FOLDER/],
    ['views', /found no template in views/],
    ['nothing', /cannot read nothing: there is no such file/],
    ['views/a.txt', /name it with --engine/],
    ['views --engine jinja', /--engine takes one of nunjucks, handlebars, ejs, eta, liquid, pug/],
    ['views --helper a,b', /--helper takes one name/],
    ['latin.pug', /cannot read latin.pug: line 2 is not valid UTF-8/],
    ['large.pug', /more than 4194304 bytes/],
  ]) {
    const { status, stdout, stderr } = await run(words);
    assert.deepEqual([status, stdout], [2, ''], words);
    assert.match(stderr, cause);
  }
});

for (const [name, text] of Object.entries(SAMPLES)) {
  test(`how ${name} was saved changes nothing`, async (t) => {
    const texts = ['\n', '\r\n', '\r']
      .map((end) => text.replaceAll('\n', end))
      .flatMap((each) => [each, `\ufeff${each}`]);
    const saved = texts.flatMap((each) => [
      Buffer.from(each),
      Buffer.from(each, 'utf16le'),
      Buffer.from(each, 'utf16le').swap16(),
    ]);
    const run = project(t, Object.fromEntries(saved.map((bytes, at) => [`views/${at}${name}`, bytes])));
    const { files, links, unchecked, errors } = JSON.parse((await run('views --json')).stdout);
    const column = Array.from(text.split('\n')[2].split('url')[0]).length + 1;
    assert.deepEqual([files, links, unchecked.length], [18, 36, 18]);
    assert.deepEqual(
      errors.map((error) => [error.line, error.column]),
      saved.map(() => [3, column]),
    );
  });
}
