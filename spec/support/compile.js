import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createRouter, host, include, optional, path, slug, url, urlSugar, variable } from 'urls-sugar';
import { linksTypes } from 'urls-sugar/links';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** A scratch project in which `urls-sugar` is this checkout. It is removed when the test ends. */
export function scratchProject(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'urls-sugar-'));
  t.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/urls-sugar'), 'junction');
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Compiles the files with declarations on, and returns what the compiler printed. */
export function compileErrors(t, files, compiler = join(ROOT, 'node_modules/typescript/bin/tsc'), options = {}) {
  const compilerOptions = {
    ...options,
    strict: true,
    // Checking the compiler's own libraries would take longer than most of these projects. Ours are still checked.
    skipDefaultLibCheck: true,
    allowJs: true,
    checkJs: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: 'out',
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  const folder = scratchProject(t, {
    ...files,
    'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }),
  });
  const { stdout, stderr, status } = spawnSync(process.execPath, [compiler, '-p', folder], { encoding: 'utf8' });
  return stdout + stderr || (status === 0 ? '' : `exit status ${status}`);
}

export function typeFixtures() {
  return Object.fromEntries(
    ['router.ts', 'views.ts', 'typed-views.ts', 'api.ts', 'methods.ts', 'declarations.ts', 'slips.ts'].map((name) => [
      name,
      readFileSync(join(ROOT, 'spec/types', name), 'utf8'),
    ]),
  );
}

/** 1,000 routes in 20 includes, all exported. */
export function largeTable() {
  const route = (at) =>
    [
      `urlSugar(['s${at}', variable('pk', int)], view, { name: 'r${at}' })`,
      `urlSugar(['s${at}', variable('slug'), optional(variable('tags', slug, { separator: ',' }))], view, { name: 'r${at}' })`,
      `url('^s${at}/(?P<year>[0-9]{4})/(?:(?P<month>[0-9]{2})/)?$', view, { name: 'r${at}' })`,
    ][at % 3];
  const apps = Array.from({ length: 20 }, (_, app) => app);
  return {
    'large.ts': `import { createRouter, include, int, optional, slug, url, urlSugar, variable } from 'urls-sugar';
      const view = () => 'view';
      ${apps.map((app) => `export const app${app} = [${Array.from({ length: 50 }, (_, at) => route(50 * app + at)).join(',\n')}];`).join('\n')}
      export const router = createRouter([${apps.map((app) => `urlSugar(['a${app}', variable('org')], include(app${app}, { namespace: 'n${app}' }))`)}]);
      ${apps.map((app) => `router.reverse('n${app}:r${3 * Math.ceil((50 * app) / 3)}', { org: 'o', pk: 1 });`).join('\n')}
      // @ts-expect-error
      router.reverse('n19:r999', { org: 'o' });
      const match = router.resolve('/');
      export const pk: number = match?.name === 'n19:r999' ? match.kwargs.pk : 0;`,
  };
}

/** 1,000 routes with string views in 20 includes, and a typed view for each. */
export function largeSite() {
  const apps = Array.from({ length: 20 }, (_, app) => Array.from({ length: 50 }, (__, at) => 50 * app + at));
  const route = (app, at) =>
    at % 2 === 0
      ? `path('s${at}/<int:pk>/', 'app${app}.v${at}', { name: 'r${at}' })`
      : `urlSugar(['s${at}', variable('pk', int), optional(variable('tags', slug, { separator: ',' }))], 'app${app}.v${at}', { name: 'r${at}' })`;
  const view = (app, at) =>
    `v${at}: (_req, res, { kwargs, reverse }) => res.end(reverse('n${app}:r${at ^ 1}', { pk: kwargs.pk + 1 }))`;
  return {
    'site.ts': `import { createRouter, include, int, optional, path, slug, urlSugar, variable } from 'urls-sugar';
      import { toNodeHandler, type NodeViews } from 'urls-sugar/node';
      ${apps.map((all, app) => `export const app${app} = [${all.map((at) => route(app, at)).join(',\n')}];`).join('\n')}
      export const router = createRouter([${apps.map((_, app) => `path('a${app}/<org>/', include(app${app}, { namespace: 'n${app}' }), { use: ['guard'] })`)}]);
      export const views: NodeViews<typeof router> = {
        guard: (_req, _res, next, { kwargs }) => next(kwargs.org),
        ${apps.map((all, app) => `app${app}: { ${all.map((at) => view(app, at)).join(',\n')} }`).join(',\n')}
      };
      toNodeHandler(router, { views });`,
  };
}

/** Counts the compiler's instantiations, which unlike its time are the same in every run. */
export function assertCallsCostTheSame(t, compiler) {
  const work = (apps, calls) => {
    const lists = Array.from({ length: apps }, (_, app) =>
      Array.from({ length: 20 }, (__, at) => `path('${at}/<int:pk>/<s${at}>/', () => 0, { name: 'r${app}-${at}' })`),
    );
    const code = `import { createRouter, include, path } from 'urls-sugar';
      const { reverse } = createRouter([${lists.map((list, app) => `path('${app}/', include([${list}]))`)}]);
      ${Array.from({ length: calls }, (_, at) => `reverse('r0-${at}', { pk: 1, s${at}: 'a' });`).join('\n')}`;
    const options = { extendedDiagnostics: true, skipLibCheck: true, singleThreaded: compiler ? undefined : true };
    const output = compileErrors(t, { 'calls.ts': code }, compiler, options);
    assert.doesNotMatch(output, /error TS/);
    return Number(/Instantiations:\s*(\d+)/.exec(output)[1]);
  };
  const [small, large] = [2, 20].map((apps) => work(apps, 20) - work(apps, 1));
  assert.ok(small > 0 && large < small * 1.2, `${small} instantiations on 40 routes, and ${large} on 400`);
}

export function assertNamesTheKey(t, compiler) {
  const calls = {
    '': "missing key 'pk'",
    ', {}': "missing key 'pk'",
    ', { pk: 1, other: 2 }': "unknown key 'other'",
    ", { pk: 'x' }": "wrong type for key 'pk'",
  };
  const lines = Object.keys(calls).map((values) => `reverse('page'${values});`);
  const head =
    "import { createRouter, path } from 'urls-sugar'; const { reverse } = createRouter([path('<int:pk>', 'v', { name: 'page' })]);";
  const output = compileErrors(t, { 'calls.ts': [head, ...lines].join('\n') }, compiler);
  assert.doesNotMatch(output, /concat|unknown\[\]|array/i);
  assert.deepEqual(
    output.match(/error TS.*/g).map((error) => /fault: "(.*?)"/.exec(error)?.[1]),
    Object.values(calls),
  );
}

export function assertNamesTheCause(t, compiler) {
  const code = `import { createRouter, path } from 'urls-sugar';
    import { byMethod, toFetchHandler, type FetchMiddleware, type FetchViews } from 'urls-sugar/http';
    import { toNodeHandler } from 'urls-sugar/node';
    declare const member: FetchMiddleware<{ org: string }>;
    toFetchHandler(createRouter([path('<int:pk>', byMethod({ PUT: [member, () => new Response()] }))]));
    const router = createRouter([path('<int:pk>', 'item')]);
    const views: FetchViews<typeof router> = {
      item: byMethod({ DELETE: [member, (_request, { kwargs }) => new Response(kwargs.pk.toFixed())] }),
    };
    toNodeHandler(router, { views });`;
  const errors = compileErrors(t, { 'site.ts': code }, compiler)
    .split(/^\S.*error TS/m)
    .slice(1);
  assert.equal(errors.length, 3, errors.join());
  assert.match(errors[0], /middleware for PUT.*org: string/);
  assert.match(errors[1], /middleware for DELETE[^]*'org' is missing/);
  // TypeScript 5 and 7 explain the mismatch by different members of one union.
  assert.match(errors[2], /'item'[^]*'(?:IncomingMessage|NotFetchRequest)'.*'Request'/);
}

/** Generated declarations, and calls that they must take or refuse. `count` routes more get a link each. */
export function linksFixture(count = 0) {
  const app = { appName: 'shop', urlpatterns: [path('item/<int:pk>/', 'v', { name: 'item' })] };
  const numbers = Array.from({ length: count }, (_, at) => at);
  const router = createRouter([
    path('', 'v', { name: 'home' }),
    host('<tenant>.test', [path('<org>/', include(app, { namespace: 'eu' }))]),
    urlSugar(['list', optional(variable('tags', slug, { separator: ',' }))], 'v', { name: 'list' }),
    url('^n/(\\d)$', 'v', { name: '"</script>' }),
    path('proto', 'v', { name: '__proto__' }),
    ['rss', 'atom'].map((format) => path(format, 'v', { name: 'feed', kwargs: { format } })),
    numbers.map((at) => path(`r${at}/<int:pk>/<slug:s${at}>/`, 'v', { name: `r${at}` })),
  ]);
  const refused = [
    "reverse('hmoe')",
    "reverse('home', { length: 1 })",
    "reverse('shop:item')",
    "reverse('shop:item', { pk: 1 })",
    "reverse('eu:item', { tenant: 'a', org: 'o', pk: 'x' })",
    "reverse('list', { tag: 'a' })",
    "reverse('feed', { format: 'xml' })",
    "reverse('\"</script>', {})",
    "link('shop:item', { org: 'o' })",
    "link('hmoe', [])",
  ];
  return {
    'links.d.ts': linksTypes(router),
    'page.ts': `import { bind, NoReverseMatch, reverse, type RouteName } from './links.js';
      const link = bind({ location: new URL('http://a.test'), language: 'it', kwargs: { org: 'o' } });
      export const name: RouteName = '__proto__';
      export const all: string[] = [
        reverse('home'), reverse('home', {}, { query: { a: 1 } }), reverse('list'), reverse('list', { tags: ['a', 1] }),
        reverse('shop:item', { tenant: 'a', org: 'o', pk: '05' }), reverse('"</script>', [1]), reverse('feed', { format: 'rss' }),
        link('shop:item', { pk: 3 }), link('eu:item', [3]), new NoReverseMatch().message,
      ];
      ${numbers.map((at) => `reverse('r${at}', { pk: 1, s${at}: 'a' });`).join('\n')}
      ${refused.map((call) => `// @ts-expect-error\n${call};`).join('\n')}`,
  };
}
