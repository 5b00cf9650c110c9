import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { test } from 'node:test';
import { ROOT } from './support/compile.js';

const read = (file) => readFileSync(join(ROOT, 'lib', file), 'utf8');
const layers = [
  ...read('README.md')
    .split('\n## ')[0]
    .matchAll(/^\| `([\w.]+)\/?` \|/gm),
].map(([, layer]) => layer);
const rankOf = (file) => layers.indexOf(file.split('/')[0]);

/** Each source file, and those that it imports, for their types too. */
const imports = new Map(
  readdirSync(join(ROOT, 'lib'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.replaceAll(sep, '/'))
    .map((file) => [
      file.replace(/\.d\.ts$/, '.ts'),
      [...read(file).matchAll(/(?:from |import\()'(\..*)\.js'/g)].map(([, to]) => posix.join(file, '..', `${to}.ts`)),
    ]),
);

test('every file is in a layer of the architecture page, and imports from no later one', () => {
  assert.deepEqual(new Set([...imports.keys()].map((file) => file.split('/')[0])), new Set(layers));
  for (const [file, imported] of imports) {
    for (const other of imported) assert.ok(rankOf(other) <= rankOf(file), `${file} imports ${other}`);
  }
});

test('no files import each other in a circle', () => {
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail, file].join(' > '));
    if (!cleared.has(file)) for (const other of imports.get(file)) visit(other, [...trail, file]);
    cleared.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
});

test('types/ holds no code', () => {
  for (const file of imports.keys()) {
    if (file.startsWith('types/')) assert.doesNotMatch(read(file), /^(?:export )?(?:const|let|function|class) /m, file);
  }
});
