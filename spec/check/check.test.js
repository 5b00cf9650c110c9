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
  patterns,
  rest,
  slug,
  str,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { check, explain } from 'urls-sugar/check';
import { Budget, MOST_GROWTH, OverBudget } from '../../dist/check/budget.js';
import { findWitness } from '../../dist/check/witness.js';
import { automataGrowth, automatonOf } from '../../dist/regex/automaton.js';
import { parse } from '../../dist/regex/parse.js';
import { shrinkBudget } from '../support/budget.js';
import { byMethod, redirectTo } from 'urls-sugar/http';

const entry = (each) => (each.kind ? each : (Array.isArray(each) ? urlSugar : url)(each, 'v'));
const findingsOf = (...entries) => check(createRouter(entries.map(entry)));
const summary = (...entries) =>
  findingsOf(...entries).map(({ kind, route, other, example }) =>
    [kind, route.pattern, other?.pattern, example].filter(Boolean).join(' '),
  );
const named = (each, options) => (Array.isArray(each) ? urlSugar : url)(each, 'v', { name: 'n', ...options });
const picky = { pattern: '[a-z]+', parse: (text) => (text.length > 1 ? text : undefined) };

test('a specific route before a general one gives no finding', () => {
  assert.deepEqual(
    summary(['u', 'new'], ['u', variable('n', int)], ['u', variable('s', slug)], ['u', variable('s')], '^u/(.+)$', ''),
    [],
  );
  assert.deepEqual(summary('^(\\d+)/x/$', [variable('n', int), variable('s')]), []);
  assert.deepEqual(summary('^a/(?:b/)?$', [variable('x'), optional(variable('y'))]), []);
  assert.deepEqual(
    summary(
      ...i18nPatterns({ languages: ['en', 'it'], prefix: 'never' }, [
        entry(['same']),
        entry([constant({ en: 'a', it: 'b' })]),
      ]),
    ),
    [],
  );
  assert.deepEqual(
    summary(
      ...i18nPatterns({ languages: ['en', 'it'], prefix: 'except-default' }, [entry([]), entry([variable('p', rest)])]),
    ),
    [],
  );
});

test('unreachable: behind one row, or behind several together', () => {
  const [finding] = findingsOf(['u', variable('s', slug)], ['u', 'new']);
  assert.deepEqual([finding.kind, finding.severity, finding.example], ['unreachable', 'error', '/u/new/']);
  assert.match(finding.message, /Move it up/);
  assert.deepEqual(summary('^[a-m]$', '^[n-z]$', '^[a-z]$'), ['unreachable /[a-z] /[a-m] /a']);
  assert.deepEqual(summary('^[a-m]$', '^[o-z]$', '^[a-z]$'), []);
  assert.deepEqual(summary(url('^a$', include([entry('^b$')]))), ['unreachable /a$b']);
  assert.equal(check(createRouter([entry(''), entry(['é b'])], { basePath: '/app' }))[0].example, '/app/%C3%A9%20b/');
});

test('a converter that may refuse proves nothing, but int is known exactly', () => {
  assert.deepEqual(summary([variable('a', picky)], ['new'], [variable('b', /[a-z]+/)]), []);
  assert.deepEqual(summary([variable('n', int)], [variable('d', /\d+/)]), []);
  assert.deepEqual(summary([variable('n', int)], [variable('m', int)], ['404']), [
    'unreachable /<m>/ /<n>/ /1/',
    'unreachable /404/ /<n>/ /404/',
  ]);
  assert.deepEqual(summary([variable('n', int)], [variable('n', int)], [variable('n', '[0-9]+')]), [
    'unreachable /<n>/ /<n>/ /1/',
  ]);
  assert.deepEqual(summary([variable('n', int)], ['9007199254740991'], ['9007199254740992']), [
    'unreachable /9007199254740991/ /<n>/ /9007199254740991/',
  ]);
  assert.deepEqual(summary([variable('s', slug, { suffix: '-' }), variable('n', int)], ['a-1'], '^a-\\d+/$'), [
    'unreachable /a-1/ /<s>-<n>/ /a-1/',
  ]);
  assert.deepEqual(summary([variable('s')], [variable('a', picky)]), ['unreachable /<a>/ /<s>/ /aa/']);
});

test('ambiguous: two expansions read one path differently', () => {
  const pages = (unambiguous) => [
    constant(['pages', 'p']),
    optional(variable('language', /[a-z]{2}/, { unambiguous })),
    optional(variable('filter', /[a-z]+/, { unambiguous })),
  ];
  assert.deepEqual(summary(pages(false)), ['ambiguous /pages/<filter>/ /pages/<language>/ /pages/aa/']);
  assert.match(findingsOf(pages(false))[0].message, /as \{ filter: "aa" \}.*as \{ language: "aa" \}.*unambiguous/);
  assert.deepEqual(summary(pages(true)), []);
});

test('overlap: neither contains the other, and the example goes to the earlier one', () => {
  assert.deepEqual(summary([variable('a'), 'x'], ['y', variable('b')]), ['overlap /y/<b>/ /<a>/x/ /y/x/']);
  assert.deepEqual(summary(['y', 'x'], [variable('a'), 'x'], ['y', variable('b')]), []);
  assert.deepEqual(summary([variable('l', slug, { separator: '--', min: 2 })], '^\\ba.*/$'), [
    'overlap /\\ba.*/ /<l>/ /a--a/',
  ]);
});

test('the advice fits the cause', () => {
  const inLanguages = (prefix, ...entries) =>
    findingsOf(...i18nPatterns({ languages: ['en', 'it'], prefix }, entries.map(entry)))[0].message;
  assert.match(findingsOf('^(.*)$', [variable('s')])[0].message, /loses all its paths but those with a line break/);
  assert.match(inLanguages('never', [constant({ en: 'a', it: 'b' })], [variable('s')]), /written later/);
  assert.match(inLanguages('except-default', ['it', 'help']), /another language's prefix/);
});

test('many warnings with one cause are said once', () => {
  const letters = [...'abcdef'];
  const victim = findingsOf(...letters.map((letter) => [letter, variable('x')]), [variable('y'), 'z']);
  const culprit = findingsOf('feed/', ...letters.map((letter) => [letter, variable('x')]));
  const list = letters.map((name) => url(`^${name}$`, 'v', { name }));
  const twice = findingsOf(url('^v1/', include(list)), url('^v2/', include(list)));
  assert.deepEqual([victim.length, culprit.length, twice.length], [1, 1, 1]);
  assert.match(victim[0].message, /at least 5 more earlier rows/);
  assert.match(culprit[0].message, /has no \^.*from 5 more rows/);
  assert.match(twice[0].message, /5 more names under \/v1\/ are hidden by their twins under \/v2\//);
});

test('duplicate-name: only where reverse can never choose it', () => {
  assert.deepEqual(summary(named(['a', variable('x', int)]), named(['b', variable('x', str)])), [
    'duplicate-name /a/<x>/ /b/<x>/',
  ]);
  const fine = [
    [named(['a', variable('x', str)]), named(['b', variable('x', slug)])],
    [named(['a', variable('x')]), named(['b', variable('y')])],
    [named(['a', optional(variable('x'))]), named(['b'])],
    [named(['a'], { kwargs: { f: 1 } }), named(['b'], { kwargs: { f: 2 } })],
    [named(['a', variable('x', /[a-z]+/)]), named(['b', variable('x', picky)])],
    [named(['a', variable('x'), variable('y')]), named(['b', variable('x', str, { suffix: '-' }), variable('y')])],
    [named(['a']), ...i18nPatterns({ languages: ['en'] }, [named(['b'])])],
  ];
  for (const entries of fine) assert.deepEqual(summary(...entries), []);
});

test('duplicate-name: a hidden instance namespace', () => {
  const app = (word, namespace, appName) => urlSugar([word], include([named([])], { namespace, appName }));
  assert.deepEqual(summary(app('a', 'x'), app('b', 'x')), ['duplicate-name /b/ /a/']);
  assert.deepEqual(summary(app('a', 'polls'), app('b', 'x', 'polls')), ['duplicate-name /a/ /b/']);
  assert.deepEqual(summary(app('a', 'polls', 'other'), app('b', 'x', 'polls'), app('c', 'y', 'polls')), []);
});

test('unchecked: a lookaround that is not linear, or a backreference', () => {
  assert.deepEqual(summary('^(?!a+c)b$', '^(a)\\1$', '^(?!\\bx)y$'), [
    'unchecked /(?!a+c)b',
    'unchecked /<1><=1>',
    'unchecked /(?!\\bx)y',
  ]);
  assert.deepEqual(summary(['x'], [optional(variable('a', '(?!y+).')), variable('b')]), ['unchecked /<a>/<b>/']);
  assert.deepEqual(summary('^(?!new$)\\w+(?<!js)$', '^new$', '^ajs$', '^news$'), [
    'unreachable /news /(?!new$)\\w+(?<!js) /news',
  ]);
});

test('unchecked: a proof that reaches its budget', (t) => {
  shrinkBudget(t);
  const findings = findingsOf('^[ab]*a[ab]{24}$', '^[ab]*b[ab]{24}$', '^[ab]{25,}$');
  assert.ok(
    findings.length > 0 && findings.every(({ severity, message }) => severity === 'info' && /budget/.test(message)),
  );
});

test('explain', async (t) => {
  const router = createRouter(
    [
      urlSugar(['page', variable('pk', int)], 'v', { name: 'page' }),
      urlSugar(['page', variable('s', /\d|x/)], 'v'),
      url('^about$', 'v'),
      url('^contact/$', 'v'),
    ],
    { basePath: '/app', maxPathLength: 50 },
  );
  assert.equal(
    explain(router, '/app/page/1/?q'),
    '"/app/page/1/" matches /page/<pk>/ ("page") with { pk: 1 }\nLater rows that match too:\n  /page/<s>/ with { s: "1" }',
  );
  const cases = {
    '/app/%zz': /malformed escape/,
    [`/${'a'.repeat(60)}`]: /too long: 61 characters/,
    '/page/1/': /outside basePath/,
    '/app/page/1': /With a trailing slash it would match \/page\/<pk>\//,
    '/app/about/': /Without its trailing slash/,
    '/app/page/99999999999999999/': /the converter of pk refused "9+"/,
    '/app/contcat/': /The nearest rows:\n {2}\/contact\//,
    '/app/About': /In lower case/,
    '/app/page/y/': /"y" does not match \[0-9\]\+, the pattern of pk/,
  };
  for (const [target, expected] of Object.entries(cases)) {
    await t.test(target, () => {
      assert.match(explain(router, target), expected);
    });
  }
});

test('suspicious: a slip gets what to write, and explain repeats it', async (t) => {
  const cases = [
    [['/about'], "write ['about']"],
    [['/'], 'write []'],
    [['about/'], "write ['about']"],
    [['a/', variable('b')], "write 'a', not '/a' or 'a/'"],
    [[constant(['/a', 'b'])], "write 'a', not '/a' or 'a/'"],
    [['.well-known/security.txt'], 'Give its last element an empty suffix'],
    [['users', ':id'], "Write variable('id')"],
    [['users', '<int:pk>'], "Write variable('pk', int)"],
    [['users', '{id}'], "Write variable('id')"],
    [['files', '*'], "Write variable('path', rest)"],
    [['^about$'], 'Use url() for a regex'],
    [[variable('pk', 'int')], "write variable('pk', int)"],
    [['sitemap.xml'], "constant('sitemap.xml', { suffix: '' })"],
    [path('users/:id', 'v'), 'Write <id>'],
    [path('^about/$', 'v'), 'Use url() for a regex'],
    [path('a/(?P<pk>\\d+)/', 'v'), 'Use url() for a regex'],
    [path('<n:pk>', 'v', { converters: { n: 'int' } }), 'without quotes'],
    [path('shop', include([path('item/', 'v'), path('cart/', 'v')])), "Write path('shop/', include(…))"],
    [path('users', include([path('<id>', 'v')])), "Write path('users/', include(…))"],
    [path('<org>', include([path('users', 'v')])), "Write path('<org>/', include(…))"],
    [path('users/{user-id}', 'v'), 'Write <user_id>'],
    [path('caf%C3%A9/', 'v'), 'Write "é"'],
    ['^a%20b$', 'Write " "'],
    [path('caf%E9/', 'v'), 'no UTF-8'],
    [path('a%2Fb', 'v'), 'Match it with a variable'],
    [path('show.php?id=12', 'v'), 'never sees the query'],
    [path('show.php?id=<int:id>', 'v'), 'holds "?id="'],
    ['^show.php?id=12$', 'read the query in the view'],
    [path('faq#top', 'v'), 'never sends a fragment'],
    [path('old/ ', 'v'), 'ends in " "'],
    [path('old/\r', 'v'), 'ends in "\\r"'],
    [['old\t'], 'ends in "\\t"'],
    [path('\ufeffold/', 'v'), 'byte-order mark'],
    [path('https://site.test/old/', 'v'), 'Write "old/", inside host("site.test"'],
    ['/edit/$', 'Drop one'],
    ['^/about$', 'Drop one'],
    ['^users/<int:pk>/$', 'use path()'],
    [urlSugar(['/api'], include([entry(['a']), entry([optional('b')])])), "write ['api']"],
  ];
  for (const [slip, advice] of cases) {
    await t.test(advice, () => {
      const findings = findingsOf(slip);
      assert.deepEqual(
        findings.map(({ kind, severity }) => `${kind} ${severity}`),
        ['suspicious warning'],
        advice,
      );
      assert.ok(findings[0].message.includes(advice), findings[0].message);
      assert.ok(explain(createRouter([entry(slip)]), '/about').includes(advice), advice);
    });
  }
  const meant = [
    ['v1.0'],
    '/h/',
    path('v', include([path('<int:n>/', 'v')])),
    path('w', include([path('.json', 'v'), path('/<id>', 'v')])),
    path('100%/why?', 'v'),
    path('c#/a b', 'v'),
    [constant('a.json', { suffix: '/' })],
    path('b.xml/', 'v'),
    path('c/<name>:cancel', 'v'),
    path('d/http://<site>', 'v'),
    path('$metadata', 'v'),
    ['e', variable('x', str, { unambiguous: true })],
    urlSugar(['f.js'], include([entry(['g'])])),
  ];
  assert.deepEqual(summary(...meant), []);
});

test('suspicious: a redirect whose fixed value never fits, or that loops on its own host', () => {
  const item = path('item/<int:pk>/', 'v', { name: 'item', kwargs: { format: 'html' } });
  const said = (...entries) =>
    check(createRouter([item, ...entries]))
      .map(({ kind, message }) => `${kind} ${message}`)
      .join();
  const to = (kwargs, options) => path('old/', redirectTo('item', { kwargs }), options);
  assert.match(said(to({ pk: 'x' })), /^suspicious .* never redirect.* pk, "x", does not match/);
  assert.match(said(to({}, { kwargs: { pk: -1 } })), /^suspicious .* pk, "-1", does not match/);
  assert.match(said(to({ pk: 1, format: 'rss' })), /^suspicious .* format must be "html"/);
  assert.equal(said(to({ pk: '7' })), '');
  assert.equal(said(to({ pk: 'x' }), path('word/<pk>/', 'v', { name: 'item', allow: ['duplicate-name'] })), '');

  const away = (target) =>
    host('site.test', [path('a/', redirectTo(target)), path('b/', redirectTo('https://site.test/a'))]);
  for (const target of ['https://site.test/a/', 'HTTP://SITE.test:80/b/?q']) {
    assert.match(said(away(target)), /^suspicious .* loop/);
  }
  for (const target of ['https://other.test/a/', 'https://site.test:8443/a/', 'https://site.test/c/']) {
    assert.equal(said(away(target)), '');
  }
});

test('allow accepts a kind of finding, on either row or on an include around it', () => {
  const admin = (options) => path('admin/', include([path('login/', 'v')]), options);
  const allow = ['unreachable'];
  assert.match(findingsOf(path('admin/login/', 'v'), admin())[0].message, /allow: \['unreachable'\]/);
  assert.deepEqual(summary(path('admin/login/', 'v', { allow }), admin()), []);
  assert.deepEqual(summary(path('admin/login/', 'v'), admin({ allow })), []);
  assert.equal(summary(path('admin/login/', 'v', { allow: ['overlap'] }), admin()).length, 1);
  assert.deepEqual(
    summary(
      path('<a>/x', 'v', { allow: ['overlap'] }),
      path('y/<b>', 'v'),
      urlSugar(['a.js'], 'v', { allow: ['suspicious'] }),
    ),
    [],
  );
});

test('a mistake is said once for all languages, and one that only a language has is still found', () => {
  const languages = Array.from({ length: 77 }, (_, at) => `l${at}`);
  const each = (text) => constant(Object.fromEntries(languages.map((language) => [language, text + language])));
  for (const prefix of ['always', 'except-default', 'never']) {
    for (const hidden of ['new', each('new')]) {
      const findings = findingsOf(
        ...i18nPatterns({ languages, prefix }, [entry(['u', variable('s')]), entry(['u', hidden])]),
      );
      assert.equal(findings.length, 1, prefix);
      assert.match(findings[0].message, /The same holds in 76 more languages/);
    }
  }
  const about = i18nPatterns({ languages }, [entry(['about'])]);
  assert.deepEqual(summary('^l[56]0/', ...about), ['unreachable /l50/about/ /l[56]0/… /l50/about/']);
  assert.deepEqual(summary(...about, ['l70', 'about']), ['unreachable /l70/about/ /l70/about/ /l70/about/']);
  const eleven = Array.from({ length: 11 }, (_, at) => entry([variable('a'), `k${at}`]));
  assert.equal(
    findingsOf(...i18nPatterns({ languages: ['en', 'it'] }, [...eleven, entry(['p', variable('b')])])).length,
    1,
  );
  assert.equal(findingsOf(...i18nPatterns({ languages }, [...eleven, entry([each('p'), variable('b')])])).length, 1);
});

test('a catch-all is not told to move up, nor is a route that would then hide another', () => {
  assert.deepEqual(summary('^documents/(\\d+)/(.*)$', path('', include([entry('^((?:[\\w-]+/)*)$')]))), []);
  for (const entries of [
    ['feed/', '^([\\w/]*)$'],
    [
      [variable('a'), 'x'],
      ['y', 'z'],
      ['y', variable('b')],
    ],
  ]) {
    assert.match(
      findingsOf(...entries)[0].message,
      /which takes \S+ Narrow one of the two\. If this is meant, add allow/,
    );
  }
});

test('hosts keep rows apart, and an example names its host', () => {
  const on = (pattern, ...routes) =>
    host(
      pattern,
      routes.map((route) => path(route, 'v', { name: route })),
    )[0];
  assert.deepEqual(
    summary(path('health/', 'v'), on('www.a.test', 'x/'), on('b.test', 'x/'), on('<t>.a.test', 'x/', '<s>/')),
    [],
  );
  assert.deepEqual(summary(on('<t>.a.test', 'x/'), on('www.a.test', 'x/')), [
    'unreachable /x/ /x/ https://www.a.test/x/',
  ]);
  assert.deepEqual(summary(path('x/', 'v'), on('n<int:n>.test', 'x/')), ['unreachable /x/ /x/ https://n1.test/x/']);
  assert.deepEqual(summary(on('a.test', '<s>/'), path('health/', 'v')), [
    'overlap /health/ /<s>/ https://a.test/health/',
  ]);
  const router = createRouter([on('<t>.test', 'x/')]);
  assert.equal(explain(router, 'http://a.test/x/'), '"/x/" on a.test matches <t>.test/x/ ("x/") with { t: "a" }');
  assert.match(explain(router, '/x/'), /On another host it would match <t>\.test\/x\/.*Give an absolute URL/);
});

test("Python's classes are checked exactly", () => {
  const found = (...regexes) =>
    check(createRouter(regexes.map(entry), { dialect: 'python' })).map(
      ({ kind, example }) => `${kind} ${decodeURI(example)}`,
    );
  assert.deepEqual(found('^\\w+$', '^東京$', '^\\d$', '^😀$', '^[^/]+$'), ['unreachable /東京', 'unreachable /1']);
  assert.deepEqual(found('^\\d!?$', '^[^\\W\\0-z]$'), ['overlap /٠']);
});

test('the advice for an unreachable route under a host fits its cause', () => {
  const messageOf = (...hosts) => check(createRouter(hosts))[0].message;
  const home = [path('', 'v')];
  assert.match(messageOf(host('<t>.a.com', home), host('www.a.com', home)), /Move it up/);
  assert.match(messageOf(host('www.a.com', home), host('www.a.com', home)), /Remove one of the two/);
  assert.match(messageOf(host('<c:t>.a.com', home, { converters: { c: '[A-Z]{2}' } })), /compared in lower case/);
});

test('a regex without its $ is named as the cause, once, and no move is advised that hides a row', () => {
  const user = '^u/(?P<n>[^/]+)/$';
  assert.match(findingsOf('^u/weekly', user)[0].message, /The earlier regex lacks its \$/);
  assert.match(findingsOf(user, '^u/weekly')[0].message, /Its regex lacks its \$/);
  const eleven = findingsOf(...Array.from('abcdefghijk', (letter) => `^u/${letter}ly`), user);
  assert.deepEqual([eleven.length, /11 earlier regexes lack their \$/.test(eleven[0].message)], [1, true]);
  for (const entries of [
    ['^u/weekly', user],
    ['^[a-m]$', '^[n-z]$', '^[a-z]$'],
    ['^a$', '^[abc]$', '^[bcd]$', '^e$'],
    ['^ab$', '^a[ab]$', '^[ab]a$'],
  ]) {
    assert.doesNotMatch(findingsOf(...entries)[0].message, /Move it up/);
  }
});

test('entries for the methods of one path are to be merged', () => {
  const [{ message }] = findingsOf(path('a/', byMethod({ GET() {} })), path('a/', byMethod({ POST() {} })));
  assert.match(message, /merge the two into one byMethod\(\{ GET, POST \}\)\.$/);
  assert.match(findingsOf(path('a/', 'list'), path('a/', 'create'))[0].message, /different methods, merge/);
});

test('suspicious: a redirectTo that can lead nowhere, a guard among the kwargs, and an async converter', async (t) => {
  const ticket = path('t/<ticketId>/', 'v', { name: 'ticket' });
  const cases = [
    [path('old/<id>/', redirectTo('ticket')), /needs "ticketId" and does not take "id"/],
    [path('old/', byMethod({ GET: redirectTo('tikcet') })), /nearest name is "ticket"/],
    [url('^old/(\\d)/(\\d)$', redirectTo('ticket')), /does not take 2 positional values/],
    [path('old/<id>/', redirectTo('old'), { name: 'old' }), /redirects back to itself/],
    [patterns('', ['^a$', 'v', { use: ['auth'] }])[0], /use as an extra kwarg.*write url\(regex, view, \{ use \}\)/],
    [path('<u:user>', 'v', { converters: { u: { pattern: '\\w+', async parse() {} } } }), /parse is async/],
  ];
  for (const [slip, message] of cases) {
    await t.test(message.source, () => {
      const findings = findingsOf(ticket, slip);
      assert.deepEqual(
        findings.map(({ kind }) => kind),
        ['suspicious'],
      );
      assert.match(findings[0].message, message);
    });
  }
  assert.equal(
    summary(path('a/', redirectTo('b'), { name: 'a' }), path('b/', redirectTo('a'), { name: 'b' })).length,
    2,
  );
  const sound = [
    path('a/<id>/', redirectTo('ticket', { kwargs: ({ id }) => ({ ticketId: id }) })),
    path('b/<id>/', redirectTo('ticket', { kwargs: { id: null, ticketId: 1 } })),
    url('^c/(\\d)$', redirectTo('ticket')),
    urlSugar(['d', optional(variable('ticketId'))], redirectTo('ticket')),
    path('e/', redirectTo('https://example.com/')),
    path(
      'f/<org>/',
      include([path('new', 'v', { name: 'new' }), path('old', redirectTo('new', { kwargs: { org: null } }))]),
    ),
  ];
  assert.deepEqual(summary(ticket, ...sound), []);
});

test('an int straight after a variable that can hold digits needs only a small automaton', () => {
  const before = automataGrowth();
  const findings = check(createRouter([path('<p>/it/<r>/', 'a'), path('<t><int:u>/<y>/1/', 'b')]));
  assert.deepEqual(
    findings.map(({ kind }) => kind),
    ['overlap'],
  );
  assert.ok(automataGrowth() - before < 2000, `${automataGrowth() - before}`);
});

test('a proof stops when its automata have grown too large, however many steps it has left', () => {
  const [own, other] = ['[ab]*a[ab]{200}', '[ab]*'].map((source) => automatonOf(parse(source).tree));
  const before = automataGrowth();
  assert.throws(() => findWitness([own], [other], new Budget(Infinity)), OverBudget);
  assert.ok(automataGrowth() - before < 1.01 * MOST_GROWTH);
});

test('a proof stops when its queue has grown too large', () => {
  const budget = new Budget(Infinity);
  budget.step(1000);
  assert.throws(() => budget.step(1e7), OverBudget);
});
