import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  assertCallsCostTheSame,
  assertNamesTheCause,
  assertNamesTheKey,
  compileErrors,
  largeSite,
  largeTable,
  ROOT,
  typeFixtures,
} from '../support/compile.js';

test('types are inferred from the definitions', (t) => {
  assert.equal(compileErrors(t, typeFixtures()), '');
});

test('1,000 routes in 20 includes can be exported with declarations', (t) => {
  assert.equal(compileErrors(t, largeTable()), '');
});

test('1,000 routes can have typed views', (t) => {
  assert.equal(compileErrors(t, largeSite()), '');
});

test('a call of reverse costs the compiler the same at ten times the routes', (t) => assertCallsCostTheSame(t));

test('the message for a wrong call of reverse names the key, and no array', (t) => assertNamesTheKey(t));

test('the message for a guard or for views that do not fit names the cause', (t) => assertNamesTheCause(t));

test("the example site's views fit its table", (t) => {
  const files = ['urls.js', 'views.js', 'render.js'].map((name) => [
    name,
    readFileSync(join(ROOT, 'spec/example', name), 'utf8'),
  ]);
  assert.equal(compileErrors(t, Object.fromEntries(files)), '');
});

test('no declaration has the type any', () => {
  for (const file of readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    assert.doesNotMatch(readFileSync(join(ROOT, 'dist', file), 'utf8').replace(/\/\*[^]*?\*\//g, ''), /\bany\b/, file);
  }
});
