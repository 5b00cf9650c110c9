import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { compileErrors, largeSite, largeTable, ROOT, typeFixtures } from '../support/compile.js';

test('types are inferred from the definitions', (t) => {
  assert.equal(compileErrors(t, typeFixtures()), '');
});

test('1,000 routes in 20 includes can be exported with declarations', (t) => {
  assert.equal(compileErrors(t, largeTable()), '');
});

test('1,000 routes can have typed views', (t) => {
  assert.equal(compileErrors(t, largeSite()), '');
});

test('the message for a wrong call of reverse names the key', (t) => {
  const calls = {
    '': "missing key 'pk'",
    ', {}': "missing key 'pk'",
    ', { pk: 1, other: 2 }': "unknown key 'other'",
    ", { pk: 'x' }": "wrong type for key 'pk'",
  };
  const lines = Object.keys(calls).map((values) => `reverse('page'${values});`);
  const head =
    "import { createRouter, path } from 'urls-sugar'; const { reverse } = createRouter([path('<int:pk>', 'v', { name: 'page' })]);";
  const errors = compileErrors(t, { 'calls.ts': [head, ...lines].join('\n') }).match(/error TS.*/g);
  assert.deepEqual(
    errors.map((error) => /fault: "(.*?)"/.exec(error)?.[1]),
    Object.values(calls),
  );
});

test("the example site's views fit its table", (t) => {
  const files = ['urls.js', 'views.js'].map((name) => [name, readFileSync(join(ROOT, 'spec/example', name), 'utf8')]);
  assert.equal(compileErrors(t, Object.fromEntries(files)), '');
});

test('no declaration has the type any', () => {
  for (const file of readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    assert.doesNotMatch(readFileSync(join(ROOT, 'dist', file), 'utf8').replace(/\/\*[^]*?\*\//g, ''), /\bany\b/, file);
  }
});
