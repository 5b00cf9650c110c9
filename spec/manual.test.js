import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { compileErrors, ROOT, scratchProject } from './support/compile.js';
import { launch } from './support/http.js';
import { assertServesSite, examplesOf, PAGES } from './support/manual.js';

for (const page of PAGES) {
  test(`the examples and links of ${page}`, (t) => {
    const { files, scripts, typed, commands } = examplesOf(page);
    const cwd = scratchProject(t, files);
    const node = (...args) =>
      spawnSync(process.execPath, ['--disallow-code-generation-from-strings', ...args], { cwd, encoding: 'utf8' });
    for (const { args, output } of commands) assert.equal(node(join(ROOT, 'dist/cli/main.js'), ...args).stdout, output);
    for (const script of scripts) {
      const { status, stderr } = node(script);
      assert.equal(status, 0, stderr);
    }
    if (Object.keys(typed).length > 0) assert.equal(compileErrors(t, typed), '');
    for (const [link, file, anchor] of readFileSync(join(ROOT, page), 'utf8').matchAll(
      /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
    )) {
      const headings = readFileSync(join(ROOT, file ? join(dirname(page), file) : page), 'utf8').match(/(?<=^#+ ).*/gm);
      assert.ok(
        !anchor ||
          headings.some(
            (text) =>
              text
                .toLowerCase()
                .replace(/[^\w -]/g, '')
                .replaceAll(' ', '-') === anchor,
          ),
        link,
      );
    }
  });
}

test("the manual's node:http server", async (t) => {
  await assertServesSite(
    await launch(t, process.execPath, ['node-server.js'], scratchProject(t, examplesOf('lib/http/README.md').files)),
  );
});

test("the README's site", async (t) => {
  const ask = await launch(t, process.execPath, ['server.js'], scratchProject(t, examplesOf('README.md').files));
  const bodies = await Promise.all(
    ['/item/3/', '/list/', '/list/new+red/', '/admin/'].map(async (path) => (await ask(path)).body),
  );
  assert.deepEqual(bodies, ['Next: /item/4/', 'Tags: all', 'Tags: new, red', 'Admin']);
});
