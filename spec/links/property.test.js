import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  urlSugar,
  variable,
} from 'urls-sugar';
import { toFetchHandler } from 'urls-sugar/http';
import { linkOrNull, loadLinks } from '../support/links.js';
import { rounds } from '../support/random.js';
import { randomKwargs, randomTable } from '../support/random-table.js';

/** Values that a page computes by mistake, or that only look like numbers. */
const ODD_VALUES = [
  NaN,
  Infinity,
  -0,
  -1,
  1.5,
  1e21,
  7n,
  true,
  false,
  '',
  [NaN],
  [null],
  [[1]],
  Array(1),
  Object.create(null),
];

const isObject = (value) => typeof value === 'object' || value === undefined;
const isLeftToRouter = (value) => (Array.isArray(value) ? [...value] : [value]).some(isObject) || /\/.*\//.test(value);

test("the module writes the router's link, and refuses only where the manual says", async () => {
  let links = 0;
  for (const random of rounds(135)) {
    const { entries, dialect, variables, leaves } = randomTable(random, { forLinks: true });
    const router = createRouter(entries, {
      dialect,
      basePath: random.pick(['', '', '/é']),
      maxPathLength: random.pick([8192, 20]),
    });
    const { reverse } = await loadLinks(router);
    for (let count = 0; count < 60; count++) {
      const row = random.pick(router.routes);
      const leaf = random.pick(leaves.filter(({ name }) => name === row.view));
      const name = row.appName && random.chance(0.5) ? `${row.appName}:${leaf.name}` : row.name;
      const kwargs = randomKwargs(random, leaf.names, variables);
      if (random.chance(0.1)) kwargs.x = random.pick([1, '1', 'a']);
      if (leaf.names.length > 0 && random.chance(0.2)) kwargs[random.pick(leaf.names)] = random.pick(ODD_VALUES);
      const values = random.chance(0.3)
        ? Object.values(kwargs).map((value) => (random.chance(0.1) ? null : value))
        : kwargs;
      const options = {
        language: random.pick([undefined, undefined, 'it', 'a', 'de']),
        currentApp: random.pick([undefined, row.namespace, 'x', 'y:x']),
        origin: random.pick([undefined, undefined, 'http://localhost:81/else']),
        query: random.pick([undefined, { a: ["'", null, 0], b: [] }, new URLSearchParams('a=é')]),
        fragment: random.pick([undefined, '', 'a b#\ud800']),
      };
      const [expected, actual] = [router.reverse, reverse].map((each) => linkOrNull(each, name, values, options));
      const mayRefuse = 'x' in kwargs || Object.values(kwargs).some(isLeftToRouter);
      if (actual !== null) links++;
      if (actual === null && mayRefuse) continue;
      if (actual === expected) continue;
      const rows = router.routes.filter(({ view }) => view === row.view).map((each) => `${each.host} ${each.regex}`);
      assert.equal(actual, expected, inspect([name, values, options, rows.slice(0, 6)], { depth: 4 }));
    }
  }
  assert.ok(links > 1200, `${links}`);
});

test('bind agrees with context.reverse where only one include has a variable of each name', async () => {
  let links = 0;
  for (const random of rounds(40)) {
    let context;
    const view = (_request, own) => new Response(void (context = own));
    const pages = () =>
      random.list(1, 3, () => {
        const elements = random.pick([
          ['a'],
          ['b', variable('pk', int)],
          [constant(['c', 'd']), optional(variable('pk', int, { default: 1 }))],
        ]);
        return urlSugar(elements, view, { name: random.pick(['one', 'two']) });
      });
    const app = { appName: 'app', urlpatterns: pages() };
    // One include captures `org`: a page's kwargs cannot say which of several did.
    const site = (hasOrg) => [
      ...random.list(0, 2, (at) => path(`i${at}/`, include(app, { namespace: `${hasOrg ? 'o' : 'i'}${at}` }))),
      hasOrg ? path('o/<org>/', include([pages(), path('in/', include(pages()))])) : pages(),
    ];
    const translated = (entries) =>
      random.chance(0.5)
        ? i18nPatterns(
            {
              languages: random.pick([['en'], ['en', 'it'], ['it', 'de']]),
              prefix: random.pick(['always', 'except-default']),
            },
            entries,
          )
        : entries;
    const router = createRouter([
      host('www.site.test', translated(pages())),
      host('<tenant>.site.test', translated(site(true))),
      path('any/', include(translated(site(false)))),
    ]);
    const mount = random.pick(['', '/my app/']);
    const handler = toFetchHandler(router, { mount });
    const { bind } = await loadLinks(router);

    for (let count = 0; count < 10; count++) {
      const row = random.pick(router.routes);
      const hostname = row.host?.replace('<tenant>', 'acme') ?? 'other.test';
      const location = new URL(`http://${hostname}${random.pick(['', ':3000'])}${row.pattern.replace(/<\w+>/g, '7')}`);
      await handler(new Request(location));
      const link = bind({
        location,
        mount,
        language: context.language,
        currentApp: context.route.namespace,
        kwargs: context.kwargs,
      });
      for (let call = 0; call < 12; call++) {
        const name = random.pick(['one', 'two', 'app:one', 'app:two', 'i0:one']);
        const values = random.pick([
          {},
          { pk: 2 },
          [2],
          [],
          { pk: 1, org: 'x' },
          { tenant: 'b' },
          { tenant: 'b', org: 'x' },
          ['b', 'x', 2],
        ]);
        const options = random.pick([
          undefined,
          undefined,
          { language: 'it' },
          { origin: 'https://x.test:8443' },
          { currentApp: 'i1' },
        ]);
        const [expected, actual] = [context.reverse, link].map((each) => linkOrNull(each, name, values, options));
        if (actual !== null) links++;
        assert.equal(actual, expected, JSON.stringify([location, name, values, options, actual, expected]));
      }
    }
  }
  assert.ok(links > 1000, `${links}`);
});

test("with extra kwargs and excluded instances, a link that the module writes is still the router's", async () => {
  let links = 0;
  for (const random of rounds(75)) {
    const someOf = (keys) =>
      Object.fromEntries(keys.filter(() => random.chance(0.4)).map((key) => [key, random.pick(['1', '2'])]));
    const urlpatterns = random.list(2, 4, (at) =>
      path(`r${at}/${random.pick(['', '', '<a>/', '<b>/'])}`, 'v', { name: 'e', kwargs: someOf(['a', 'c', 'd']) }),
    );
    const instances = random.pick([
      ['x', 'y'],
      ['x', 'app', 'y'],
    ]);
    const router = createRouter(
      instances.map((namespace) => path(`${namespace}/`, include({ appName: 'app', urlpatterns }, { namespace }))),
    );
    const { reverse } = await loadLinks(router, { except: random.pick([[], ['x:*'], ['y:*']]) });
    for (let count = 0; count < 30; count++) {
      const call = [
        `${random.pick(['app', 'x'])}:e`,
        someOf(['a', 'b', 'c', 'd']),
        { currentApp: random.pick([undefined, 'x', 'y', 'z']) },
      ];
      const actual = linkOrNull(reverse, ...call);
      if (actual === null) continue;
      links++;
      assert.equal(actual, linkOrNull(router.reverse, ...call), inspect(call));
    }
  }
  assert.ok(links > 250, `${links}`);
});
