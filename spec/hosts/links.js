// The generated links module, in a browser, a bundler and both compilers.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import js from '@eslint/js';
import { buildSync, transformSync } from 'esbuild';
import { ESLint } from 'eslint';
import ts from 'typescript';
import typescriptEslint from 'typescript-eslint';
import { createRouter, host, include, path } from '../../dist/index.js';
import { linksModule, linksTypes } from '../../dist/links/index.js';
import { toNodeHandler } from '../../dist/node/index.js';
import { compileErrors, linksFixture, ROOT, scratchProject } from '../support/compile.js';
import { eventually, launch, serve } from '../support/http.js';
import { CHROMIUM, chromiumFlags, hostProject, MODULES } from './project.js';

/** Keeps the address open in Chromium, where only names under `localhost` resolve, until `isDone()`. */
async function visit(t, address, isDone) {
  const browser = spawn(
    CHROMIUM,
    [...chromiumFlags(t, 'MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND'), '--enable-logging=stderr', address],
    { stdio: ['ignore', 'ignore', 'pipe'] },
  );
  await once(browser, 'spawn');
  const closed = once(browser, 'close');
  let log = '';
  browser.stderr.on('data', (chunk) => (log += chunk));
  try {
    await eventually(isDone, () => `the end of the visit: ${log}`);
  } finally {
    browser.kill();
    await closed;
  }
}

/** Each page calls the API, and then clicks the next link of the tour. */
const TOUR = `import { bind, NoReverseMatch } from '/links.js';
  const { name, kwargs } = JSON.parse(document.querySelector('#page').textContent);
  const link = bind({ location, kwargs });
  function follow(href) {
    const anchor = document.body.appendChild(Object.assign(document.createElement('a'), { href }));
    anchor.click();
  }
  if (name === 'shop:home') {
    const item = link('shop:item', { title: 'é & ?#' }, { query: { tab: 'a b' } });
    const stock = link('stock', { pk: 3 });
    let refusal;
    try { link('staff'); } catch (error) { refusal = error instanceof NoReverseMatch; }
    const body = JSON.stringify({ item, stock, answer: await (await fetch(stock)).json(), refusal });
    await fetch(link('shop:report'), { method: 'POST', body });
    follow(item);
  } else if (kwargs.tenant === 'acme') {
    follow(link('shop:item', { tenant: 'other', title: 'last' }));
  } else {
    await fetch(link('shop:report'), { method: 'POST', body: JSON.stringify(link('shop:home')) });
  }`;

test("in Chromium, a page on a tenant's host with a port follows its links and calls an API", async (t) => {
  const [visits, reports] = [[], []];
  const send = (res, type, body) =>
    res
      .writeHead(200, {
        'Content-Type': `${type}; charset=utf-8`,
        'Content-Security-Policy': "default-src 'self' http://api.localhost:*",
        'Access-Control-Allow-Origin': '*',
      })
      .end(body);
  const page = (req, res, { name, kwargs }) => {
    visits.push([req.headers.host, req.url, { ...kwargs }]);
    const data = `<script id="page" type="application/json">${JSON.stringify({ name, kwargs })}</script>`;
    send(res, 'text/html', `<!doctype html>${data}<script type="module" src="/tour.js"></script>`);
  };
  const report = async (req, res, { kwargs }) => {
    reports.push([kwargs.tenant, kwargs.org, JSON.parse(Buffer.concat(await req.toArray()))]);
    res.end();
  };
  const shop = [
    path('', page, { name: 'home' }),
    path('item/<title>/', page, { name: 'item' }),
    path('report', report, { name: 'report' }),
  ];
  const router = createRouter([
    host('api.localhost', [
      path('stock/<int:pk>', (_req, res, { kwargs }) => send(res, 'application/json', JSON.stringify(kwargs)), {
        name: 'stock',
      }),
    ]),
    host('<tenant>.localhost', [
      path('links.js', (_req, res) => send(res, 'text/javascript', linksModule(router, { except: ['staff'] }))),
      path('tour.js', (_req, res) => send(res, 'text/javascript', TOUR)),
      path('staff/', page, { name: 'staff' }),
      path('<org>/shop/', include(shop, { namespace: 'shop' })),
    ]),
  ]);
  const { port } = await serve(t, toNodeHandler(router));
  await visit(t, `http://acme.localhost:${port}/eu/shop/`, () => reports.length === 2);

  const item = '/eu/shop/item/%C3%A9%20&%20%3F%23/?tab=a+b';
  assert.deepEqual(visits, [
    [`acme.localhost:${port}`, '/eu/shop/', { tenant: 'acme', org: 'eu' }],
    [`acme.localhost:${port}`, item, { tenant: 'acme', org: 'eu', title: 'é & ?#' }],
    [`other.localhost:${port}`, '/eu/shop/item/last/', { tenant: 'other', org: 'eu', title: 'last' }],
  ]);
  assert.deepEqual(reports, [
    ['acme', 'eu', { item, stock: `//api.localhost:${port}/stock/3`, answer: { pk: 3 }, refusal: true }],
    ['other', 'eu', '/eu/shop/'],
  ]);
});

for (const [version, modules] of [
  [5, MODULES],
  [7, join(ROOT, 'node_modules')],
]) {
  test(`under TypeScript ${version}, the declarations compile, and refuse only a wrong name or key`, (t) => {
    const wrong = `import { reverse } from './links.js';
      reverse('hmoe');
      reverse('list', { tgas: ['a'] });`;
    const output = compileErrors(t, { ...linksFixture(), 'wrong.ts': wrong }, join(modules, 'typescript/bin/tsc'));
    const errors = output.trim().split(/\n(?=\S)/);
    assert.equal(errors.length, 2, output);
    assert.match(errors[0], /wrong\.ts\(2,.*hmoe/s);
    assert.match(errors[1], /wrong\.ts\(3,.*tgas/s);
  });
}

test('the module for one route is at most 3,500 bytes, minified and gzipped', async (t) => {
  const source = linksModule(createRouter([path('item/<int:pk>/', 'v', { name: 'item' })]));
  const { code } = transformSync(source, { minify: true, format: 'esm' });
  const { bind, reverse } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assert.deepEqual([reverse('item', { pk: 3 }), bind({ mount: '/site' })('item', [3])], ['/item/3/', '/site/item/3/']);
  const bytes = gzipSync(code).length;
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 3500, `${bytes} bytes`);
});

test("the manual's Vite recipe refreshes the module in a build, and under the dev server", async (t) => {
  const cwd = hostProject(t, {
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': "import { reverse } from './src/links.js'; document.title = reverse('about');",
  });
  const command = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'dist/cli/main.js')}" "$@"`;
  mkdirSync(join(cwd, 'node_modules/.bin'));
  writeFileSync(join(cwd, 'node_modules/.bin/urls-sugar'), command, { mode: 0o755 });
  const vite = join(MODULES, 'vite/bin/vite.js');
  const read = (file) => readFileSync(join(cwd, file), 'utf8');

  execFileSync(process.execPath, [vite, 'build'], { cwd, stdio: 'pipe' });
  assert.match(read(join('dist/assets', readdirSync(join(cwd, 'dist/assets'))[0])), /about\//);

  const server = `import { createServer } from 'vite';
    await (await createServer({ server: { host: '127.0.0.1', port: Number(process.env.PORT) } })).listen();`;
  writeFileSync(join(cwd, 'dev.js'), server);
  const ask = await launch(t, process.execPath, ['dev.js'], cwd);
  await ask('/main.js');
  const table = read('urls.js');
  writeFileSync(join(cwd, 'urls.js'), table.replace("'about/'", "'about/<int:'"));
  await eventually(() => ask.output().includes('about/<int:'), ask.output);
  writeFileSync(join(cwd, 'urls.js'), table.replace('about/', 'company/'));
  await eventually(() => read('src/links.js').includes('company/'), ask.output);
  assert.equal((await ask('/main.js')).status, 200);

  writeFileSync(join(cwd, 'urls.js'), 'half a table');
  assert.notEqual(spawnSync(process.execPath, [vite, 'build'], { cwd }).status, 0);
});

/** Prints the module of a table that needs every feature. */
const EVERY_FEATURE = `import { createRouter, host, i18nPatterns, include, optional, path, url, urlSugar, variable } from 'urls-sugar';
  import { linksModule } from 'urls-sugar/links';
  const app = [url('^(?:a|(?P<b>é))$', 'v', { name: 'a' }), urlSugar(['l', optional(variable('n', '[0-9]', { default: '1' }))], 'v', { name: 'l' })];
  const inside = i18nPatterns({ languages: ['en', 'it'] }, [path('<path:p>/', include(app, { appName: 'app', namespace: 'one' }))]);
  process.stdout.write(linksModule(createRouter([host('<tenant>.test', inside)])));`;

const printedBy = (cwd, command, ...words) => execFileSync(command, words, { cwd, encoding: 'utf8' });
const everyFeature = (t) => printedBy(scratchProject(t, { 'print.js': EVERY_FEATURE }), process.execPath, 'print.js');

const bundled = (options) => (cwd) => {
  buildSync({
    absWorkingDir: cwd,
    entryPoints: ['print.js'],
    bundle: true,
    platform: 'node',
    outfile: 'out.cjs',
    ...options,
  });
  return printedBy(cwd, process.execPath, 'out.cjs');
};
for (const [tool, print] of Object.entries({
  'esbuild --bundle': bundled({}),
  'esbuild with kept names, as tsx runs it': bundled({ keepNames: true }),
  'esbuild, minified for an old target': bundled({ minify: true, target: 'es2020' }),
  "Vite's ssr.noExternal": (cwd) => {
    writeFileSync(
      join(cwd, 'vite.config.js'),
      "export default { ssr: { noExternal: true }, build: { ssr: 'print.js' } };",
    );
    printedBy(cwd, process.execPath, join(MODULES, 'vite/bin/vite.js'), 'build');
    return printedBy(cwd, process.execPath, 'dist/print.js');
  },
  Bun: (cwd) => printedBy(cwd, join(MODULES, '.bin/bun'), 'print.js'),
})) {
  test(`under ${tool}, a table gives the same module as under Node`, (t) => {
    assert.equal(print(hostProject(t, { 'print.js': EVERY_FEATURE })), everyFeature(t));
  });
}

test('the module needs nothing newer than Chrome 91, Firefox 79 and Safari 14.1', (t) => {
  const source = everyFeature(t);
  const compiledFor = (target) => transformSync(source, { target, format: 'esm' }).code;
  // esbuild rewrites any syntax or regex that a target lacks.
  assert.equal(compiledFor(['chrome91', 'firefox79', 'safari14.1']), compiledFor('esnext'));
  const flags = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2021,dom'];
  const files = readdirSync(join(ROOT, 'lib/links/runtime'), { recursive: true }).filter((name) =>
    name.endsWith('.ts'),
  );
  const { stdout } = spawnSync(
    process.execPath,
    [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...files.map((name) => `links/runtime/${name}`)],
    { cwd: join(ROOT, 'lib'), encoding: 'utf8' },
  );
  // The types that the runtime imports come with the router's newer code, which shows that the compiler does complain.
  assert.match(stdout, /^regex\/.*'at'/m);
  assert.doesNotMatch(stdout, /^links\//m);
});

test("the generated files pass ESLint's and typescript-eslint's recommended rules", async (t) => {
  const globals = { URL: 'readonly', URLSearchParams: 'readonly' };
  const linter = new ESLint({
    overrideConfigFile: true,
    overrideConfig: [js.configs.recommended, ...typescriptEslint.configs.recommended, { languageOptions: { globals } }],
  });
  const small = [[], [path('a/', 'v', { name: 'a' })], [path('<int:pk>/', 'v', { name: 'a' })]].map((each) =>
    createRouter(each),
  );
  const files = [
    ...[everyFeature(t), ...small.map((router) => linksModule(router))].map((text) => ['links.js', text]),
    ...[linksFixture()['links.d.ts'], ...small.map((router) => linksTypes(router))].map((text) => ['links.d.ts', text]),
  ];
  for (const [filePath, text] of files) {
    const [{ messages }] = await linter.lintText(text, { filePath });
    assert.deepEqual(messages, []);
  }
});

test("an editor completes a link's values with its keys", (t) => {
  const code = "import { bind, reverse } from './links.js'; reverse('profile', { }); bind()('profile', { }, {});";
  const folder = scratchProject(t, {
    'links.d.ts': linksTypes(createRouter([path('u/<username>/', 'v', { name: 'profile' })])),
    'page.ts': code,
  });
  const file = join(folder, 'page.ts');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const offered = [...code.matchAll(/\{ \}/g)].map(({ index }) =>
    service.getCompletionsAtPosition(file, index + 2, {}).entries.map(({ name }) => name),
  );
  assert.deepEqual(offered, [['username'], ['username']]);
});
