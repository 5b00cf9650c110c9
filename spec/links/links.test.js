import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { linksModule, linksTypes } from 'urls-sugar/links';
import { FEATURES } from '../../dist/links/runtime-text.js';
import { compileErrors, linksFixture } from '../support/compile.js';
import { loadLinks } from '../support/links.js';

const named = (route, name, options) => path(route, 'secret.view', { name, ...options });

test('a refusal names the name or key at fault', async (t) => {
  const day = { pattern: '\\d{4}', parse: Number, format: (date) => String(date.getFullYear()) };
  const { reverse, bind, NoReverseMatch } = await loadLinks(
    createRouter([
      named('item/<int:pk>/', 'item'),
      named('<a>-<b>/', 'pair'),
      named('<day:on>/', 'diary', { converters: { day } }),
      i18nPatterns({ languages: ['en'] }, [named('help/', 'help')]),
    ]),
  );
  const cases = [
    [['itme'], /"itme": unknown name/],
    [['item', { id: 1 }], /"item": unknown key "id"/],
    [['item'], /missing "pk"/],
    [['item', { pk: 'x' }], /bad value for "pk"/],
    [['item', { pk: 2 ** 53 }], /bad value for "pk"/],
    [['item', [1, 2]], /wrong count of values: 2/],
    [['item', 1], /bad value for "values"/],
    [['pair', { a: 'x', b: 'y-z' }], /"a" would not come back the same/],
    [['diary', { on: new Date() }], /bad value for "on"/],
    [['help', {}, { language: 'it' }], /unknown language "it"/],
    [['help', {}, { hash: 'a' }], /unknown option "hash"/],
    [['help', {}, { query: new Map() }], /bad value for "query"/],
    [['help', {}, { query: { a: {} } }], /bad value for "a"/],
    [['help', {}, { origin: 'localhost:3000' }], /bad value for "origin"/],
  ];
  for (const [call, message] of cases) {
    await t.test(message.source, () => {
      assert.throws(
        () => reverse(...call),
        (error) => error instanceof NoReverseMatch && message.test(error.message),
        `${message}`,
      );
    });
  }
  assert.equal(reverse('diary', { on: '2024' }), '/2024/');
  assert.throws(() => bind({ mount: '//other.test' })('help'), /bad value for "mount"/);
});

test('it holds only what links need', async () => {
  const app = (namespace, entries) =>
    path(`${namespace}/`, include(entries, { namespace }), { use: ['secret.guard'], meta: { secret: 1 } });
  const router = createRouter([
    app('shop', [named('a/', 'item', { kwargs: { secretKey: 'secret' } }), path('secret-unnamed/', 'v')]),
    host('secret.test', [app('staff', [named('secret-page/<secretId>/', 'secret-name')])]),
    named('feed.rss', 'feed', { kwargs: { format: 'rss', secretSize: 1 } }),
    named('feed.atom', 'feed', { kwargs: { format: 'atom', secretSize: 1 } }),
  ]);
  for (const options of [{ except: ['staff:*'] }, { only: ['*:it*m', 'feed'] }]) {
    for (const make of [linksModule, linksTypes]) assert.doesNotMatch(make(router, options), /secret|staff/i);
    const { reverse } = await loadLinks(router, options);
    assert.deepEqual([reverse('shop:item'), reverse('feed', { format: 'rss' })], ['/shop/a/', '/feed.rss']);
    assert.throws(() => reverse('staff:secret-name', { secretId: 1 }), /unknown name/);
  }
  assert.throws(() => linksModule(router, { except: ['staf:*'] }), /"staf:\*" in except fits no name/);
  assert.throws(() => linksTypes(router, { only: 'feed' }), /only must be a list/);
  assert.throws(() => linksModule(router, { exclude: [] }), /unknown option/);
});

test("an excluded instance's name is refused, and never given to another instance", async () => {
  const app = { appName: 'polls', urlpatterns: [named('', 'index')] };
  const router = createRouter(['a', 'b'].map((namespace) => path(`${namespace}/`, include(app, { namespace }))));
  const { reverse } = await loadLinks(router, { except: ['a:*'] });
  assert.equal(reverse('polls:index', {}, { currentApp: 'b' }), '/b/');
  assert.throws(() => reverse('polls:index'), { name: 'NoReverseMatch' });
});

test("an excluded instance's namespace is not published beside a kept one of its app", async () => {
  const app = { appName: 'polls', urlpatterns: [named('', 'index')] };
  const router = createRouter([
    ['open', 'secret'].map((namespace) => path(`${namespace}/`, include(app, { namespace }))),
    path('shop/', include([named('', 'home')], { namespace: 'shop' })),
  ]);
  const options = { except: ['secret:*'] };
  for (const make of [linksModule, linksTypes]) assert.doesNotMatch(make(router, options), /secret/);
  const { reverse } = await loadLinks(router, options);
  assert.equal(reverse('polls:index'), '/open/');
  assert.equal(reverse('polls:index', {}, { currentApp: 'shop' }), '/open/');
  assert.throws(() => reverse('polls:index', {}, { currentApp: 'secret' }), /this module leaves out/);
});

const TOKEN = { kwargs: { token: 'SECRET' } };
for (const [reason, entries] of Object.entries({
  'a variable of the other entry tells them apart': [named('e/', 'e', TOKEN), named('e/<int:page>/', 'e')],
  'its own variable tells them apart': [named('e/<int:page>/', 'e', TOKEN), named('e/', 'e')],
  'its entry is tried first anyway': [named('old/', 'e'), named('e/', 'e', TOKEN), named('e/<int:page>/', 'e')],
  'only other entries are told apart by that key': [
    named('e/<int:page>/', 'e', TOKEN),
    ['a', 'b'].map((token) => named(token, 'e', { kwargs: { token } })),
  ],
})) {
  test(`an extra kwarg is not published if ${reason}`, async () => {
    const router = createRouter(entries);
    for (const make of [linksModule, linksTypes]) assert.doesNotMatch(make(router), /SECRET/);
    const { reverse } = await loadLinks(router);
    for (const values of [{}, { page: 2 }]) assert.equal(reverse('e', values), router.reverse('e', values));
  });
}

test('an extra kwarg that stands in for a variable is kept', async () => {
  const { reverse } = await loadLinks(
    createRouter([named('b/<int:page>/', 'b'), named('b/', 'b', { kwargs: { page: 1 } })]),
  );
  assert.deepEqual([reverse('b', { page: 1 }), reverse('b', { page: 2 })], ['/b/', '/b/2/']);
});

test('NaN is a bad value, and not an absent one', async () => {
  const { reverse } = await loadLinks(
    createRouter([urlSugar(['list', optional(variable('page', int))], 'v', { name: 'list' })]),
  );
  assert.throws(() => reverse('list', { page: NaN }), /bad value for "page"/);
  assert.throws(() => reverse('list', [NaN]), /bad value for "page"/);
});

test('after bind, a refusal names what the page cannot lend', async () => {
  const { bind } = await loadLinks(createRouter([path('<org>/', include([named('<int:bookId>/', 'book')]))]));
  const link = bind({ kwargs: { org: 'acme' } });
  assert.throws(() => link('book'), /missing "bookId"/);
  assert.throws(() => link('book', { bookId: 'x' }), /bad value for "bookId"/);
  assert.throws(() => link('book', ['x']), /bad value for "bookId"/);
});

test('where only the router can judge, no later entry has its turn', async () => {
  const router = createRouter([
    url('^any/(?P<p>.+)$', 'v', { name: 'mixed' }),
    url('^(?P<p>[^/]+/[^/]+)$', 'v', { name: 'mixed' }),
    named('other/<a>/', 'fixed'),
    named('<a>/', 'fixed', { kwargs: { a: 'secret' } }),
    url('^(?P<page>p(?P<number>\\d))$', 'v', { name: 'nested' }),
  ]);
  const { reverse } = await loadLinks(router);
  assert.throws(() => reverse('mixed', { p: 'a/b/c' }), /bad value for "p"/);
  assert.throws(() => reverse('fixed', { a: 'secret' }), /bad value for "a"/);
  assert.doesNotMatch(linksModule(router), /secret/);
  assert.equal(reverse('nested', { page: 'p2', number: 2 }), '/p2');
  assert.throws(() => reverse('nested', { page: 'p2', number: 3 }), /"number" would not come back/);
});

test('names and patterns stay text, and one table gives one text', async () => {
  const texts = ['</script><script>', '<!--', '"\'`${a}\\', '__proto__', 'constructor', '$&', '\u2028é😀', '*/'];
  const make = () =>
    createRouter([
      texts.map((text) => urlSugar([constant(text)], 'v', { name: text })),
      texts.map((text) => path('n/', include([named('', text)], { appName: text, namespace: `${text}!` }))),
      i18nPatterns({ languages: texts }, [named('l', 'spoken')]),
    ]);
  const router = make();
  assert.equal(linksModule(router), linksModule(make()));
  assert.doesNotMatch(linksModule(router), /<\/?script|<!--|[^\n -~]|\bimport\b|\beval\b|\(\?<[=!]/i);
  const { reverse } = await loadLinks(router);
  for (const text of texts) {
    for (const call of [[text], [`${text}:${text}`], ['spoken', {}, { language: text }]]) {
      assert.equal(reverse(...call), router.reverse(...call));
    }
  }
  assert.throws(() => reverse('toString'), /unknown name/);
});

test('the declarations take the right names and keys, and no others', (t) => {
  assert.equal(compileErrors(t, linksFixture()), '');
});

test("the module has no comment but its header, so that rewording one does not make a user's copy stale", () => {
  const rich = urlSugar([optional(variable('page', int, { default: 1 }))], 'v', { name: 'list' });
  const app = { appName: 'shop', urlpatterns: [rich, url('^a(?:/(?<b>\\d))?$', 'v', { name: 'a' })] };
  const router = createRouter(
    host('<t>.test', i18nPatterns({ languages: ['en', 'it'] }, [path('', include(app, { namespace: 'eu' }))])),
  );
  const source = linksModule(router);
  for (const { code } of Object.values(FEATURES)) assert.ok(source.includes(code));
  assert.deepEqual(source.match(/(?:^|\s)\/[/*].*/g), [source.split('\n')[0]]);
  assert.match(linksTypes(router), /\/\*\*\n \* Returns a `reverse` function/);
});
