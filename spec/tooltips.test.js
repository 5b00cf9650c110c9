// What an editor shows for each public name. The examples in it run, with every public name imported.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchProject } from './support/compile.js';
import { withAssertions } from './support/manual.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const entryPoints = Object.entries(JSON.parse(read('package.json')).exports).filter(([, { types }]) => types);

/** Each public name, with the comment and the text of each of its declarations. An overloaded function has several. */
function publicNamesOf(file) {
  return [...read(file).matchAll(/^export (?:type )?\{([^}]*)\} from '(.*)\.js';/gm)].flatMap(([, list, from]) =>
    Array.from(list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g), ([, own, name = own]) => {
      const declaration = new RegExp(`(/\\*\\*(?:(?!\\*/)[^])*\\*/\\n)?export (?:declare )?(\\w+) ${own}\\b`, 'g');
      const found = [...read(join(dirname(file), `${from}.d.ts`)).matchAll(declaration)];
      return { name, declarations: found.map(([, comment = '', kind]) => ({ comment, kind })) };
    }),
  );
}

for (const { name, declarations } of entryPoints.flatMap(([, { types }]) => publicNamesOf(types))) {
  test(`${name} has a tooltip, and a line in the reference`, () => {
    assert.ok(declarations.length > 0);
    for (const { comment, kind } of declarations) {
      assert.match(comment, /^\/\*\*[\s*]+[^\s*@]/);
      if (kind === 'function') for (const part of [/@param/, /throw/i, /@example/]) assert.match(comment, part);
    }
    assert.match(read('lib/reference.md'), new RegExp(`\`${name}[\`(<]`));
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
