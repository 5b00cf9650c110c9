import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { createRouter, url } from '../../dist/index.js';
import { staticFiles, toNodeHandler } from '../../dist/node/index.js';
import { ROOT, scratchProject } from '../support/compile.js';
import { launch, serve } from '../support/http.js';
import { assertServesSite, examplesOf } from '../support/manual.js';
import { hostProject, MODULES } from './project.js';

const RUNTIMES = {
  bun: ['run'],
  deno: ['run', '--allow-net=127.0.0.1', '--allow-env=PORT', '--allow-read', '--node-modules-dir=manual'],
};

for (const [runtime, args] of Object.entries(RUNTIMES)) {
  const command = join(MODULES, '.bin', runtime);

  test(`the core under ${runtime}`, (t) => {
    for (const page of ['README.md', 'lib/define/README.md', 'lib/check/README.md']) {
      const { files, scripts } = examplesOf(page);
      const cwd = scratchProject(t, files);
      for (const script of scripts) {
        const { status, stderr } = spawnSync(command, [...args, script], {
          cwd,
          encoding: 'utf8',
          env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
        });
        assert.equal(status, 0, stderr);
      }
    }
  });

  test(`the Fetch handler under ${runtime}`, async (t) => {
    await assertServesSite(await launch(t, command, [...args, `${runtime}-server.js`], hostProject(t)));
  });
}

const BROWSER_SCRIPT = `
  import { createRouter, int, urlSugar, variable } from '/dist/index.js';
  import { check } from '/dist/check/index.js';
  let canEval = true;
  try { eval('1'); } catch { canEval = false; }
  const router = createRouter([urlSugar([variable('w', /\\p{L}+/iu), variable('n', int, { separator: ',' })], 'v', { name: 'r' }), urlSugar(['a', '1'], 'v')]);
  const link = router.reverse('r', { w: 'é', n: [1, 2] });
  document.body.textContent = JSON.stringify([canEval, link, router.resolve(new URL(link, location).href).kwargs, check(router)[0].kind]);`;

test('the core in Chromium, under a policy that forbids eval', async (t) => {
  const text = (type, body) => (_req, res) =>
    res.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': "default-src 'self'" }).end(body);
  const { port } = await serve(
    t,
    toNodeHandler(
      createRouter([
        url('^$', text('text/html; charset=utf-8', '<!doctype html><script type="module" src="/main.js"></script>')),
        url('^main.js$', text('text/javascript', BROWSER_SCRIPT)),
        staticFiles('dist', { root: join(ROOT, 'dist') }),
      ]),
    ),
  );
  const { stdout } = await promisify(execFile)(
    process.env.CHROMIUM ?? 'chromium',
    [
      '--headless',
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      `--user-data-dir=${scratchProject(t)}`,
      // Chromium does not start as root with its sandbox on.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      '--dump-dom',
      `http://127.0.0.1:${port}/`,
    ],
    { timeout: 120_000 },
  );
  assert.deepEqual(JSON.parse(/<body>(.*)<\/body>/s.exec(stdout)[1]), [
    false,
    '/%C3%A9/1,2/',
    { w: 'é', n: [1, 2] },
    'unreachable',
  ]);
});
