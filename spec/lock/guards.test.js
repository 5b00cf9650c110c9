// A guard belongs to its page, and each method has its own fate.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createRouter, include, path, url } from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';
import { byMethod, redirectTo, toFetchHandler } from 'urls-sugar/http';
import { staticFiles } from 'urls-sugar/node';
import { brief, cases, page } from '../support/lock.js';
import { rounds } from '../support/random.js';

const use = ['auth'];
const users = page('admin/users', 'users', { use });
const GONE = 'error gone /admin/users /admin/users';
const EXPOSED = 'error unguarded /admin/users /staff/users';

cases('a page at a new path', {
  'keeps its guard': [[users], [page('staff/users', 'users', { use })], [GONE]],
  'loses its guard': [[users], [page('staff/users', 'users')], [GONE, EXPOSED]],
  'is known by its name': [[users], [path('staff/users', 'other', { name: 'users' })], [GONE, EXPOSED]],
  'is known by its view': [[users], [path('staff/users', 'views.users', { name: 'other' })], [GONE, EXPOSED]],
  'has neither': [[path('admin/users', () => {}, { use })], [path('staff/users', () => {})], [GONE, EXPOSED]],
  'is a second route to its view': [
    [users],
    [users, path('staff/users', byMethod({ POST: 'views.users' }))],
    [EXPOSED],
    /is now reached at \/staff\/users without some of its middleware: "auth".*share a name or a view/,
  ],
  'leaves a guarded redirect behind': [
    [users],
    [page('staff/users', 'users'), path('admin/users', redirectTo('users'), { use })],
    ['error unguarded /admin/users /admin/users', 'info moved /admin/users /admin/users'],
    /reached at \/staff\/users/,
  ],
  'leaves a redirect without the guard behind': [
    [users],
    [page('staff/users', 'users', { use }), path('admin/users', redirectTo('users'))],
    ['info moved /admin/users /admin/users'],
  ],
  "takes another page's path": [[users, page('staff/users', 'staff')], [page('staff/users', 'users')], [GONE, EXPOSED]],
  "becomes another page's view": [
    [users, page('staff/users', 'staff')],
    [users, path('staff/users', 'views.users', { name: 'staff' })],
    [EXPOSED],
  ],
  'is behind a view that may pass': [
    [page('<path:p>', 'cms'), users],
    [page('<path:p>', 'cms'), page('staff/users', 'users')],
    ['error unguarded /admin/users'],
  ],
  'cannot be analysed': [
    [users],
    [url('^(a)\\1$', 'views.users')],
    [GONE, 'error unguarded /admin/users /aa', 'info unchecked /admin/users'],
  ],
  'shares its view with a public page': [
    [path('a', 'generic', { use }), path('b', 'generic')],
    [path('a', 'generic', { use }), path('b', 'generic'), path('c', 'generic')],
    [],
  ],
  'shares its view with a public page, and loses its guard': [
    [path('a', 'generic', { use }), path('b', 'generic')],
    [path('c', 'generic'), path('b', 'generic')],
    ['error gone /a /a', 'error unguarded /a /c'],
  ],
  'is the public one of two with one name': [
    [path('feed', 'all', { name: 'feed' }), path('feed/<tag>', 'tagged', { name: 'feed', use })],
    [path('rss', 'all', { name: 'feed' }), path('feed/<tag>', 'tagged', { name: 'feed', use })],
    ['error gone /feed /feed'],
  ],
  'becomes public by its meta': [
    [page('admin/users', 'users')],
    [page('staff/users', 'users', { meta: { isPublic: true } })],
    [GONE, EXPOSED],
  ],
  'is another folder of static files': [
    [staticFiles('private', { root: 'a', use })],
    [staticFiles('private', { root: 'a', use }), staticFiles('public', { root: 'b' })],
    [],
  ],
  'is a folder that has moved': [
    [staticFiles('private', { root: 'a', use })],
    [staticFiles('files', { root: 'a' })],
    ['error gone /private/<path> /private/a', 'error unguarded /private/<path> /files/a'],
  ],
});

const role = () => function requireRole() {};
const using = (middleware, view = 'v') => [path('a', view, { use: middleware })];

cases('a page at its old path', {
  'loses one of two guards with one name': [using([role(), role()]), using([role()]), ['error unguarded /a /a']],
  'no longer names one guard twice': [using(['auth', 'auth']), using(['auth']), []],
  'is behind a view that may pass': [
    [page('<path:p>', 'cms'), users],
    [page('<path:p>', 'cms'), page('admin/users', 'users')],
    ['error unguarded /admin/users'],
  ],
  'is a redirect to another site': [
    using(use, redirectTo('https://a.test/')),
    using([], redirectTo('https://a.test/')),
    ['error unguarded /a /a'],
  ],
});

const login = path('login', byMethod({ GET: 'login' }), { name: 'login' });
const start = (POST, GET = redirectTo('login'), route = 'start') => [login, path(route, byMethod({ GET, POST }))];

cases('each method has its own fate', {
  'POST loses its guard beside a redirect for GET': [
    start(['auth', 'start']),
    start('start'),
    ['error unguarded /start /start'],
  ],
  'POST gains a guard beside a redirect for GET': [start('start'), start(['auth', 'start']), []],
  'POST loses its guard beside a broken redirect': [
    start(['auth', 'start'], redirectTo('nothing')),
    start('start', redirectTo('nothing')),
    ['error unguarded /start /start'],
  ],
  'POST loses its guard in a move': [
    start(['auth', 'start']),
    start('start', undefined, 'begin'),
    ['error gone /start /start', 'error unguarded /start /begin'],
  ],
  "POST's view is given to PUT without its guard": [
    [path('a', byMethod({ POST: ['auth', 'save'] }))],
    [path('a', byMethod({ POST: ['auth', 'save'], PUT: 'save' }))],
    ['error unguarded /a /a'],
  ],
  'POST is dropped': [start('start'), start(undefined), ['error gone /start /start'], /has lost POST\./],
  'GET becomes a redirect': [
    [path('start', byMethod({ GET: 'login', POST: 'start' }))],
    start('start'),
    ['info moved /start /start'],
    /That holds for GET, HEAD\./,
  ],
  'a page moves without POST, and only GET is redirected': [
    [path('a', byMethod({ GET: 'show', POST: 'save' }), { name: 'a' })],
    [path('a', byMethod({ GET: redirectTo('a') })), path('b', byMethod({ GET: 'show' }), { name: 'a' })],
    ['error gone /a /a', 'info moved /a /a'],
    /has lost POST/,
  ],
  'POST becomes a redirect to another page': [
    start('start', 'form'),
    start(redirectTo('login'), 'form'),
    ['error taken /start /start'],
    /That holds for POST\./,
  ],
  'a redirect after POST stays as it was': [
    start(redirectTo('login'), 'form'),
    start(redirectTo('login'), ['auth', 'form']),
    [],
  ],
});

describe('ignoreMeta', () => {
  const site = (meta) => createRouter([page('a', 'a', { meta })]);
  const ignoreMeta = ['sitemap', 'seo.title'];

  test('writes neither the keys nor what is below them', () => {
    const meta = { sitemap: { weekly: true }, sitemaps: 1, seo: { title: 'x'.repeat(3000) }, isStaff: true };
    assert.equal(lockOf(site(meta), { ignoreMeta }), lockOf(site({ sitemaps: 1, isStaff: true })));
  });

  test('judges none of them, even if the file has them, and still judges the others', () => {
    const lock = lockOf(site({ sitemap: { weekly: true }, seo: { title: 'A' }, isStaff: true }));
    assert.deepEqual(changesSince(lock, site({ sitemap: false, seo: {}, isStaff: true }), { ignoreMeta }), []);
    assert.deepEqual(changesSince(lock, site({ sitemap: true }), { ignoreMeta }).map(brief), ['error unguarded /a /a']);
  });

  test('refuses anything but a list of keys, and lockOf still fits map', () => {
    for (const options of [{ ignoreMeta: 'a' }, { ignoreMeta: [''] }, { ignoremeta: ['a'] }, ['a']]) {
      assert.throws(() => lockOf(site(), options), TypeError);
    }
    assert.deepEqual([site(), site()].map(lockOf), Array(2).fill(lockOf(site())));
  });
});

const PLACES = ['a', 'b', 'c', 'a/', 'b/c', '<x>', 'a/<x>'];
const PATHS = ['a', 'b', 'c', 'z', 'a/', 'b/c', 'a/z'].flatMap((text) => [`/${text}`, `/in/${text}`]);
const GUARDS = ['g1', 'g2', 'g3'];

function randomSpec(random, id) {
  const guards = () => GUARDS.filter(() => random.chance(0.3));
  const isRedirect = random.chance(0.15);
  return {
    id,
    name: random.chance(0.6) ? id : undefined,
    route: random.pick(PLACES),
    isInside: random.chance(0.3),
    use: guards(),
    post: random.chance(0.4) ? guards() : undefined,
    redirect: isRedirect ? 'home' : undefined,
  };
}

/** Each edit keeps a page's view, and draws some other things about it again. */
function edited(random, specs) {
  const at = random.between(0, specs.length - 1);
  const spec = specs[at];
  const other = randomSpec(random, spec.id);
  const keys = ['route', 'isInside', 'use', 'post', 'name', 'redirect'].filter(() => random.chance(0.4));
  const changed = { ...spec, ...Object.fromEntries(keys.map((key) => [key, other[key]])) };
  const leftBehind = { ...spec, id: 'redirect', name: undefined, post: undefined, redirect: changed.name };
  return random.pick([
    () => specs.with(at, changed),
    () => specs.toSpliced(random.between(0, specs.length), 0, changed),
    () => [...specs.with(at, changed), ...(changed.name ? [leftBehind] : [])],
    () => specs.toSpliced(at, 1).toSpliced(random.between(0, specs.length - 1), 0, changed),
  ])();
}

function routerOf(specs, outerUse) {
  const entryOf = ({ id, name, route, isInside, use: own, post, redirect }) => {
    const target = specs.some((spec) => spec.name === redirect) ? redirect : 'home';
    const GET = redirect ? redirectTo(target, { kwargs: () => ({}) }) : `${id}.show`;
    const entry = path(route, post ? byMethod({ GET, POST: [...post, `${id}.save`] }) : GET, { name, use: own });
    return isInside ? path('in/', include([entry]), { use: outerUse }) : entry;
  };
  return createRouter([page('', 'home'), specs.map(entryOf)]);
}

/** Asks the real handler for every path, and lists each view that answers with the guards that ran before it. */
async function reachedIn(router) {
  const answer =
    (view) =>
    (_request, { state }) =>
      Response.json({ view, guards: state.guards ?? [] });
  const guard =
    (name) =>
    (_request, next, { state }) =>
      next(void (state.guards ??= []).push(name));
  const views = Object.fromEntries([
    ...GUARDS.map((name) => [name, guard(name)]),
    ...['p0', 'p1', 'p2', 'redirect'].flatMap((id) => [`${id}.show`, `${id}.save`]).map((view) => [view, answer(view)]),
    ['views.home', answer('home')],
  ]);
  const handler = toFetchHandler(router, { views });
  const requests = PATHS.flatMap((target) =>
    ['GET', 'POST'].map((method) => new Request(`http://a.test${target}`, { method })),
  );
  const responses = await Promise.all(requests.map((request) => handler(request)));
  return Promise.all(responses.filter(({ ok }) => ok).map((response) => response.json()));
}

test('if a page can be reached with less middleware than it was locked with, there is an unguarded error', async () => {
  const seen = { lost: 0, kept: 0 };
  for (const random of rounds(150)) {
    const first = random.list(1, 3, (at) => randomSpec(random, `p${at}`));
    const second = random.chance(0.3) ? edited(random, edited(random, first)) : edited(random, first);
    const outerUse = random.pick([[], ['g1']]);
    const [before, after] = [routerOf(first, outerUse), routerOf(second, random.chance(0.8) ? outerUse : [])];
    const [had, has] = await Promise.all([before, after].map(reachedIn));
    const isLost = has.some(({ view, guards }) => {
      const locked = had.filter((each) => each.view === view);
      return locked.length > 0 && locked.every((each) => each.guards.some((guard) => !guards.includes(guard)));
    });
    const changes = changesSince(lockOf(before), after);
    const isReported = changes.some(({ kind, severity }) => kind === 'unguarded' && severity === 'error');
    const context = `${lockOf(before)}\n${lockOf(after)}\n${changes.map(({ message }) => message).join('\n')}`;
    if (isLost) assert.ok(isReported, context);
    seen[isLost ? 'lost' : 'kept']++;

    const allGuarded = routerOf(
      second.map((spec) => ({ ...spec, use: GUARDS })),
      [],
    );
    assert.deepEqual(
      changesSince(lockOf(before), allGuarded).filter(({ kind }) => kind === 'unguarded'),
      [],
      context,
    );
  }
  assert.ok(seen.lost > 15 && seen.kept > 15, JSON.stringify(seen));
});
