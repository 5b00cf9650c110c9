import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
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
    for (const script of scripts) {
      const { status, stderr } = node(script);
      assert.equal(status, 0, stderr);
    }
    for (const { args, output } of commands) assert.equal(node(join(ROOT, 'dist/cli/main.js'), ...args).stdout, output);
    if (Object.keys(typed).length > 0) assert.equal(compileErrors(t, typed), '');
    for (const [, link] of readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\(([\w./-]+)[#)]/g)) {
      assert.ok(existsSync(join(ROOT, dirname(page), link)), link);
    }
  });
}

test("the manual's node:http server", async (t) => {
  await assertServesSite(
    await launch(t, process.execPath, ['node-server.js'], scratchProject(t, examplesOf('lib/http/README.md').files)),
  );
});
