// What an editor shows for each public name. The examples in it run, with every public name imported.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchProject } from './support/compile.js';
import { withAssertions } from './support/manual.js';
import { entryPoints, publicNames, read } from './support/public-names.js';

for (const { name, declarations } of publicNames) {
  test(`${name} has a tooltip`, () => {
    assert.ok(declarations.length > 0);
    for (const { comment, kind } of declarations) {
      assert.match(comment, /^\/\*\*[\s*]+[^\s*@]/);
      if (kind === 'function') for (const part of [/@param/, /throw/i, /@example/]) assert.match(comment, part);
    }
  });
}

const imports = await Promise.all(
  entryPoints.map(async ([path]) => {
    const specifier = `urls-sugar${path.slice(1)}`;
    return `import { ${Object.keys(await import(specifier))} } from '${specifier}';\n`;
  }),
);

for (const file of readdirSync(join(ROOT, 'lib'), { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  for (const [at, [, lines]] of [...read(join('lib', file)).matchAll(/@example\n([^]*?)\*\//g)].entries()) {
    test(`example ${at + 1} in ${file} runs`, async (t) => {
      const code = imports.join('') + withAssertions(lines.replace(/^ *\* ?/gm, ''));
      await assert.doesNotReject(import(pathToFileURL(join(scratchProject(t, { 'example.js': code }), 'example.js'))));
    });
  }
}
