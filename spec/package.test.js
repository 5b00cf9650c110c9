import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { publicNames, read } from './support/public-names.js';

const EXPORTS = {
  'urls-sugar':
    'DefinitionError NoReverseMatch constant createRouter host i18nPatterns include int optional path patterns rest slug str unicodeSlug url urlHelper urlSugar uuid variable',
  'urls-sugar/check': 'changesSince check explain lockOf',
  'urls-sugar/http': 'HttpError byMethod contextFor redirectTo toFetchHandler',
  'urls-sugar/links': 'linksModule linksTypes',
  'urls-sugar/node': 'staticFiles toNodeHandler',
};

test('each entry point has exactly its released names, for import and for require', async () => {
  for (const [specifier, names] of Object.entries(EXPORTS)) {
    assert.equal(Object.keys(await import(specifier)).join(' '), names);
    assert.equal(Object.keys(createRequire(import.meta.url)(specifier)).join(' '), names);
  }
});

// Later builds run this release's other test files, and may export names that this reference cannot have.
test('each public name has a line in the reference', () => {
  const reference = read('lib/reference.md');
  assert.ok(publicNames.length > 50);
  for (const { name } of publicNames) assert.match(reference, new RegExp(`\`${name}[\`(<]`));
});

test('only urls-sugar/node reaches outside the package', () => {
  const modules = new Set(
    ['urls-sugar', 'urls-sugar/check', 'urls-sugar/http', 'urls-sugar/links'].map((specifier) =>
      import.meta.resolve(specifier),
    ),
  );
  for (const module of modules) {
    const code = readFileSync(new URL(module), 'utf8');
    assert.doesNotMatch(code, /\beval\(|new Function|\bprocess\.|\bBuffer\b/, module);
    for (const [, specifier] of code.matchAll(/^(?:import|export) .* from '(.*)';$/gm)) {
      assert.match(specifier, /^\./, module);
      modules.add(new URL(specifier, module).href);
    }
  }
  assert.ok(modules.size > 30);
});
