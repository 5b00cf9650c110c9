import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, test } from 'node:test';
import { runCommand, spawnCommand } from './support/command.js';
import { compileErrors, ROOT, scratchProject } from './support/compile.js';
import { launch } from './support/http.js';
import { assertServesSite, examplesOf, PAGES } from './support/manual.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

function anchorsIn(page) {
  return (read(page).match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

for (const page of PAGES) {
  describe(page, () => {
    const { files, scripts, typed, commands } = examplesOf(page);

    if (scripts.length + commands.length > 0) {
      test('its commands print what it shows, and its examples run', async (t) => {
        // One process runs all of a page's examples, because starting one takes longer than any of them.
        const imports = scripts.map((script) => `await import('./${script}');`).join('\n');
        const cwd = scratchProject(t, { ...files, 'all-examples.js': imports });
        for (const { args, output, files: then } of commands) {
          for (const [name, text] of Object.entries(then)) writeFileSync(join(cwd, name), text);
          // This process would go on using the first version of a module that the page edits.
          const isEditedLater = Object.keys(then).some((name) => then[name] !== files[name]);
          assert.equal((await (isEditedLater ? spawnCommand : runCommand)(cwd, args)).stdout, output);
        }
        const args = ['--disallow-code-generation-from-strings', 'all-examples.js'];
        const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
        assert.equal(status, 0, stdout + stderr);
      });
    }

    if (Object.keys(typed).length > 0) {
      test('its TypeScript compiles', (t) => assert.equal(compileErrors(t, typed), ''));
    }

    test('its links lead to files and headings', () => {
      for (const [link, file, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
        const anchors = anchorsIn(file ? join(dirname(page), file) : page);
        assert.ok(!anchor || anchors.includes(anchor), link);
      }
    });
  });
}

test("the manual's node:http server", async (t) => {
  await assertServesSite(
    await launch(t, process.execPath, ['node-server.js'], scratchProject(t, examplesOf('lib/http/README.md').files)),
  );
});

test("the README's site", async (t) => {
  const ask = await launch(t, process.execPath, ['server.js'], scratchProject(t, examplesOf('README.md').files));
  const bodies = await Promise.all(['/item/3/', '/admin/'].map(async (path) => (await ask(path)).body));
  assert.deepEqual(bodies, ['Next: /item/4/', 'Admin']);
});

test("the tutorial's site", async (t) => {
  const ask = await launch(t, process.execPath, ['server.js'], scratchProject(t, examplesOf('lib/tutorial.md').files));
  assert.match((await ask('/dishes/')).body, /<a href="\/dishes\/pancakes\/">Pancakes<\/a>/);
  assert.equal((await ask('/recipes/pancakes/')).headers.location, '/dishes/pancakes/');
  assert.equal((await ask('/dishes/soup/')).status, 404);
  assert.equal((await ask('/admin/')).status, 401);
});
