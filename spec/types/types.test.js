import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { compileErrors, largeTable, ROOT, typeFixtures } from '../support/compile.js';

test('types are inferred from the definitions', (t) => {
  assert.equal(compileErrors(t, typeFixtures()), '');
});

test('1,000 routes in 20 includes can be exported with declarations', (t) => {
  assert.equal(compileErrors(t, largeTable()), '');
});

test('no declaration has the type any', () => {
  for (const file of readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    assert.doesNotMatch(readFileSync(join(ROOT, 'dist', file), 'utf8').replace(/\/\*[^]*?\*\//g, ''), /\bany\b/, file);
  }
});
