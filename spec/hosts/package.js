// The package as users get it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import {
  assertCallsCostTheSame,
  assertNamesTheCause,
  assertNamesTheKey,
  compileErrors,
  largeSite,
  largeTable,
  ROOT,
  scratchProject,
  typeFixtures,
} from '../support/compile.js';
import { examplesOf, PAGES } from '../support/manual.js';
import { ALL_ENTRY_POINTS, hostProject, MODULES } from './project.js';

const run = (cwd, command, args, env) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, ...env } });

function emptyProject(t, files) {
  const folder = scratchProject(t, files);
  rmSync(join(folder, 'node_modules'), { recursive: true });
  return folder;
}

/** A repository with the working tree's files, so that building there disturbs no other test. */
function cleanCheckout(t) {
  const folder = emptyProject(t);
  const files = run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  for (const args of [
    ['init'],
    ['add', '.'],
    ['-c', 'user.name=test', '-c', 'user.email=test@site.test', 'commit', '-m', 'test'],
  ]) {
    run(folder, 'git', args);
  }
  return folder;
}

const SOURCES = {
  'npm pack'(checkout) {
    symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'), 'junction');
    return join(checkout, run(checkout, 'npm', ['pack']).trim().split('\n').at(-1));
  },
  'a git URL': (checkout) => `git+${pathToFileURL(checkout)}`,
};

for (const [source, specifierFor] of Object.entries(SOURCES)) {
  test(`installed from ${source}, it resolves, reverses and has its command`, (t) => {
    const { files, scripts } = examplesOf('README.md');
    const project = emptyProject(t, {
      ...files,
      'urls.cjs': "const { url } = require('urls-sugar'); exports.urlpatterns = [url('^a$', 'v', { name: 'a' })];",
    });
    run(project, 'npm', ['install', specifierFor(cleanCheckout(t))]);
    for (const script of scripts) run(project, process.execPath, [script]);
    assert.equal(run(project, 'npx', ['--no', 'urls-sugar', 'reverse', 'urls.cjs', 'a']), '/a\n');
  });
}

test('the package holds what runs, its declarations and a manual whose links stay inside', (t) => {
  const checkout = cleanCheckout(t);
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'), 'junction');
  const [{ files, unpackedSize }] = JSON.parse(run(checkout, 'npm', ['pack', '--json', '--dry-run', '--silent']));
  const packed = new Set(files.map((file) => file.path));
  assert.ok(unpackedSize < 1_700_000, `${unpackedSize} bytes`);
  for (const page of PAGES) assert.ok(packed.has(page), page);
  for (const file of packed) {
    assert.doesNotMatch(file, /(?<!\.d)\.ts$|\.map$|^dist\/build\//);
    const text = readFileSync(join(checkout, file), 'utf8');
    assert.doesNotMatch(text, /^\/\/# sourceMappingURL/m, file);
    const links = file.endsWith('.md') ? /\]\(([^)#]+)/g : /^(?:import|export) .* from '(\..*)';$/gm;
    for (const [, link] of text.matchAll(links)) {
      const target = posix.join(file, '..', file.endsWith('.d.ts') ? link.replace(/js$/, 'd.ts') : link);
      assert.ok(packed.has(target), `${file} leads to ${link}`);
    }
  }
});

test('the declarations under TypeScript 5', (t) => {
  assert.equal(
    compileErrors(t, { ...typeFixtures(), ...largeTable(), ...largeSite() }, join(MODULES, 'typescript/bin/tsc')),
    '',
  );
  assertNamesTheKey(t, join(MODULES, 'typescript/bin/tsc'));
  assertNamesTheCause(t, join(MODULES, 'typescript/bin/tsc'));
  assertCallsCostTheSame(t, join(MODULES, 'typescript/bin/tsc'));
});

test('every entry point has types under --module commonjs, which does not read exports', (t) => {
  const args = [
    '--strict',
    '--noEmit',
    '--module',
    'commonjs',
    '--typeRoots',
    join(ROOT, 'node_modules/@types'),
    'all.ts',
  ];
  const project = scratchProject(t, { 'all.ts': ALL_ENTRY_POINTS });
  for (const compiler of [MODULES, join(ROOT, 'node_modules')]) {
    assert.equal(
      run(project, process.execPath, [join(compiler, 'typescript/bin/tsc'), '--types', 'node', ...args]),
      '',
    );
  }
});

test("views and middleware may take Express's own types", (t) => {
  const view = `import express, { type Request, type Response } from 'express';
    import { createRouter, int, urlSugar, variable } from 'urls-sugar';
    import { toNodeHandler, type NodeView, type NodeViews } from 'urls-sugar/node';
    import compression from 'compression';
    import cors from 'cors';
    import helmet from 'helmet';
    import morgan from 'morgan';
    const page: NodeView<{ pk: number }, Request, Response> = (req, res, { kwargs }) => res.json([req.query, kwargs.pk]);
    const use = [cors(), helmet(), morgan('tiny'), compression(), express.json()];
    const table = createRouter([urlSugar([], 'home', { use })]);
    const views: NodeViews<typeof table, Request, Response> = { home: (req, res) => res.json(req.query) };
    toNodeHandler(table, { use, views });
    const controller: express.RequestHandler = (req, res, next) => next(req.query.error);
    const pass: NodeView = (req, res, context) => context.pass();
    toNodeHandler(createRouter([controller, express.Router(), express.static('a')].map((each) => urlSugar([], pass, { use: [each] }))));
    express().use('/site', toNodeHandler(createRouter([urlSugar([variable('pk', int)], page)])));`;
  const args = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'view.ts'];
  assert.equal(
    run(hostProject(t, { 'view.ts': view }), process.execPath, [join(MODULES, 'typescript/bin/tsc'), ...args]),
    '',
  );
});

test('the command loads a TypeScript module through tsx', (t) => {
  const project = hostProject(t, {
    'urls.ts': "import { url, type Entry } from 'urls-sugar'; export const urlpatterns: Entry[] = [url('^a$', 'v')];",
  });
  assert.match(
    run(project, process.execPath, [join(ROOT, 'dist/cli/main.js'), 'check', 'urls.ts'], {
      NODE_OPTIONS: '--import tsx',
    }),
    /No findings in 1 row/,
  );
});

function bundled(t, contents, files) {
  const stdin = { contents, resolveDir: scratchProject(t, files) };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text;
}

test('all of urls-sugar bundles to under 35 kB', (t) => {
  const bytes = gzipSync(bundled(t, "export * from 'urls-sugar';")).length;
  assert.ok(bytes < 35_000, `${bytes} bytes`);
});

test('one bundle reads the definitions of another', async (t) => {
  const load = (names) =>
    import(`data:text/javascript,${encodeURIComponent(bundled(t, `export { ${names} } from 'urls-sugar';`))}`);
  const [{ createRouter }, { host, include, optional, url, urlSugar, variable }] = await Promise.all(
    ['createRouter', 'host, include, optional, url, urlSugar, variable'].map(load),
  );
  const router = createRouter(
    host('<t>.test', [
      url('^a+/', include([urlSugar([optional(variable('v'))], 'v', { name: 'r' })], { namespace: 'n' })),
    ]),
  );
  assert.deepEqual(router.resolve(router.reverse('n:r', { t: 'x', v: 'y' })).kwargs, { t: 'x', v: 'y' });
});
