// The commands that keep a file fresh.
import assert from 'node:assert/strict';
import {
  chmodSync,
  closeSync,
  existsSync,
  openSync,
  statSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCommand, spawnCommand } from '../support/command.js';
import { ROOT, scratchProject } from '../support/compile.js';

const tableWith = (...words) => `import { i18nPatterns, path } from 'urls-sugar';
  export const urlpatterns = i18nPatterns({ languages: ['en'] }, ${JSON.stringify(words)}.map((name) => path(name, name, { name })));`;

function project(t) {
  const cwd = scratchProject(t, { 'one.js': tableWith('é'), 'two.js': tableWith('é', 'b') });
  const run = (words) => runCommand(cwd, words.split(' '));
  const expect = async (words, status, output) => {
    const result = await run(words);
    assert.equal(result.status, status, `${words}: ${result.stderr}`);
    assert.match(result.stdout + result.stderr, output, words);
  };
  return { run, expect, at: (name) => join(cwd, name), read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('lock --ignore-meta leaves keys out, and --accept-only gone accepts no guard that a move has lost', async (t) => {
  const { expect, read, at } = project(t);
  const save = (route, options) =>
    writeFileSync(
      at(`${route}.js`),
      `import { path } from 'urls-sugar'; export const urlpatterns = [path('${route[0]}', 'v', ${options})];`,
    );
  save('a1', "{ use: ['auth'], meta: { title: 'A' } }");
  save('a2', "{ use: ['auth'], meta: { title: 'B', sitemap: true } }");
  save('b', '{}');
  const ignoring = '--ignore-meta title --ignore-meta sitemap';
  await expect('lock a1.js', 0, /Wrote/);
  await expect('lock a2.js', 1, /error unguarded.*--ignore-meta sitemap/);
  await expect(`lock a2.js --check ${ignoring}`, 0, /is fresh/);
  await expect(`lock a2.js ${ignoring}`, 0, /No changes.*Wrote/);
  assert.doesNotMatch(read('urls.lock'), /meta/);
  await expect('lock b.js --accept-only gone', 1, /does not name unguarded/);
});

test('lock rewrites its file unless a URL breaks', async (t) => {
  const { run, expect, read, at } = project(t);
  await expect('lock one.js --check', 1, /urls.lock is missing/);
  await expect('lock one.js', 0, /^Wrote urls.lock\.\n$/);
  await expect('lock one.js --check', 0, /No changes.*is fresh/);
  await expect('lock two.js --check', 1, /is stale/);
  await expect('lock two.js', 0, /No changes.*Wrote/);
  const locked = read('urls.lock');
  await expect('lock one.js', 1, /^error gone: [^]*Example: \/en\/b\n\n1 error, .*--accept/);
  const [{ kind, before, example }] = JSON.parse((await run('lock one.js --json')).stdout);
  assert.deepEqual(
    [kind, before, example],
    ['gone', { pattern: '/en/b', name: 'b', host: null, language: 'en' }, '/en/b'],
  );
  assert.equal(read('urls.lock'), locked);
  await expect('lock one.js --check --accept', 2, /does not go with/);

  renameSync(at('urls.lock'), at('real.lock'));
  symlinkSync('real.lock', at('urls.lock'));
  await expect('lock one.js --accept', 0, /error gone[^]*Wrote/);
  assert.ok(lstatSync(at('urls.lock')).isSymbolicLink());
  await expect('lock one.js --check --file real.lock', 0, /real.lock is fresh/);
});

test('lock --accept-only gives up only the kinds that it names', async (t) => {
  const { expect, read, at } = project(t);
  const lock = 'urls-sugar lock 2\n/en/é name=é use=guard regex=en/é\n/gone name=gone regex=gone\nend\n';
  writeFileSync(at('urls.lock'), lock);
  await expect('lock one.js --accept-only gone', 1, /unchanged. --accept-only does not name unguarded/);
  await expect('lock one.js --accept-only moved', 2, /gone, taken, unguarded/);
  await expect('lock one.js --accept-only gone --check', 2, /does not go with --accept-only/);
  await expect('lock one.js --accept-only gone --accept', 2, /does not go with --accept-only/);
  assert.equal(read('urls.lock'), lock);
  await expect('lock one.js --accept-only gone --accept-only unguarded', 0, /2 errors.*Wrote/);
});

test('an unchanged file of version 1 passes --check, and lock rewrites it as version 2', async (t) => {
  const { expect, read, at } = project(t);
  writeFileSync(at('urls.lock'), readFileSync(join(ROOT, 'spec/lock/version-1.lock')));
  writeFileSync(at('site.js'), readFileSync(join(ROOT, 'spec/lock/site.js')));
  await expect('lock site.js --check', 0, /is fresh/);
  await expect('lock site.js', 0, /No changes.*Wrote/);
  assert.match(read('urls.lock'), /^urls-sugar lock 2\n[^]* default=page:1 /);
});

test('lock reads a file as people save it, and never overwrites one that it cannot read', async (t) => {
  const { expect, read, at } = project(t);
  await expect('lock one.js', 0, /Wrote/);
  const text = read('urls.lock').replaceAll('\n', ' \r\n');
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [`\ufeff${text}`, utf16, utf16.subarray(2), Buffer.from(utf16).swap16()]) {
    writeFileSync(at('urls.lock'), bytes);
    await expect('lock one.js --check', 0, /is fresh/);
  }
  writeFileSync(at('urls.lock'), Buffer.from(text, 'latin1'));
  await expect('lock one.js', 2, /cannot read urls.lock: line 7 is not valid UTF-8/);
  await expect('lock one.js --accept --file package.json', 2, /cannot read package.json: line 1 .* is unchanged/);
  assert.match(read('package.json'), /module/);
  await expect('lock one.js --file node_modules', 2, /it is a folder/);
});

test('links prints a module, or keeps it and its declarations fresh', async (t) => {
  const { run, expect, read, at } = project(t);
  await expect('routes one.js', 0, /^PATTERN +LANGUAGE +NAME +VIEW\n\/en\/é +en /);
  await expect('links two.js --out src/links.js --check', 1, /stale or missing: src\/links.js, src\/links.d.ts/);
  await expect('links two.js --out src/links.js --except b', 0, /Wrote src\/links.js and src\/links.d.ts/);
  assert.equal(read('src/links.js'), (await run('links one.js')).stdout);
  assert.equal(read('src/links.d.ts'), JSON.parse((await run('links one.js --json')).stdout).types);
  writeFileSync(at('src/links.js'), read('src/links.js').replaceAll('\n', '\r\n'));
  await expect('links one.js --out src/links.js --check', 0, /are fresh/);
  await expect('links two.js --out src/links.js --check --only b --only é', 1, /stale/);
  await expect('links one.js --out links.mjs', 0, /links.d.mts/);

  const old = read('src/links.js');
  rmSync(at('src/links.d.ts'));
  symlinkSync('links.d.ts', at('src/links.d.ts'));
  await expect('links two.js --out src/links.js', 2, /cannot write src\/links.d.ts/);
  assert.deepEqual([read('src/links.js'), readdirSync(at('src'))], [old, ['links.d.ts', 'links.js']]);
  mkdirSync(at('folder.js'));
  await expect('links one.js --out folder.js', 2, /it is a folder/);
  await expect('links one.js --out one.js', 2, /would overwrite one.js/);
  await expect('links one.js --out links.ts', 2, /must end in .js or .mjs/);
  await expect('links one.js --check', 2, /needs --out/);
  await expect('links one.js --except c', 2, /"c" in except fits no name/);
});

for (const name of ['routes.js', 'routes.d.ts']) {
  test(`links leaves a hand-written ${name} alone, but fills an empty one`, async (t) => {
    const { expect, read, at } = project(t);
    writeFileSync(at(name), 'export const mine = 1;\n');
    await expect('links one.js --out routes.js', 2, new RegExp(`${name} was not written by this command`));
    assert.equal(read(name), 'export const mine = 1;\n');
    assert.deepEqual(
      readdirSync(at('.')).filter((file) => file.startsWith('routes')),
      [name],
    );
    writeFileSync(at(name), '');
    await expect('links one.js --out routes.js', 0, /Wrote/);
  });
}

test(
  'a replaced file keeps its mode, and a dangling link stays a link',
  { skip: process.platform === 'win32' },
  async (t) => {
    const { expect, read, at } = project(t);
    symlinkSync('second.lock', at('urls.lock'));
    symlinkSync('real/urls.lock', at('second.lock'));
    await expect('lock one.js', 0, /Wrote/);
    chmodSync(at('real/urls.lock'), 0o666);
    await expect('lock two.js', 0, /Wrote/);
    assert.ok(['urls.lock', 'second.lock'].every((name) => lstatSync(at(name)).isSymbolicLink()));
    assert.match(read('real/urls.lock'), /name=b /);
    assert.equal(statSync(at('real/urls.lock')).mode & 0o777, 0o666);
  },
);

test('output that a full disk loses fails the command', { skip: !existsSync('/dev/full') }, (t) => {
  const full = openSync('/dev/full', 'w');
  t.after(() => closeSync(full));
  const { status, stderr } = spawnCommand(project(t).at('.'), ['links', 'one.js'], { stdio: ['ignore', full, 'pipe'] });
  assert.equal(status, 2);
  assert.match(stderr, /cannot write the output: ENOSPC/);
});
