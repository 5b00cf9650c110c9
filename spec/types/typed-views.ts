// Compiled, never run. Each `@ts-expect-error` fails the build if its line compiles.
import { createServer } from 'node:http';
import { createSecureServer, createServer as createHttp2Server } from 'node:http2';
import {
  createRouter,
  host,
  i18nPatterns,
  include,
  optional,
  path,
  patterns,
  slug,
  unicodeSlug,
  url,
  urlSugar,
  variable,
  type Converter,
  type Entry,
} from 'urls-sugar';
import {
  byMethod,
  HttpError,
  redirectTo,
  toFetchHandler,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from 'urls-sugar/http';
import { staticFiles, toNodeHandler, type NodeMiddleware, type NodeViews } from 'urls-sugar/node';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Same<Actual, Expected> extends true ? [] : [never]): void;
};

declare module 'urls-sugar/http' {
  interface State {
    user?: { name: string };
  }
}

const day: Converter<Date> = { pattern: '[\\d-]+', parse: (text) => new Date(text), format: (date) => date.toJSON() };
const admin = [
  path('', 'admin.home', { name: 'home' }),
  path('a/', 'admin.page'),
  path('b/', 'admin.page', { use: ['auth.fresh'] }),
];

export const router = createRouter([
  host('<tenant>.example.com', [
    path('item/<int:pk>/', 'shop.item', { name: 'item' }),
    urlSugar(['list', optional(variable('tags', slug, { separator: '+' }))], 'shop.list', { name: 'list' }),
    path('admin/', include([admin, 'admin']), { use: ['auth.staffOnly', () => {}] }),
    path(
      '<org>/',
      include(
        [
          path('<day:on>/<year:y>/<word:w>/<n:n>/', 'diary', {
            name: 'diary',
            converters: { day, year: /\d{4}/, word: unicodeSlug, n: { pattern: '\\d', parse: (text) => Number(text) } },
          }),
        ],
        { namespace: 'org' },
      ),
    ),
  ]),
  ...patterns(
    'news',
    ['^y/(?P<year>\\d+)/$', 'year', null, 'year'],
    url('^z$', 'z', { prefix: 'old' }),
    path('in/', include([path('', 'plain')])),
    i18nPatterns({ languages: ['en'] }, [path('', 'local')]),
  ),
  path('old/<int:pk>/', redirectTo('year')),
  staticFiles('static', {
    root: '.',
    index: 'index.html',
    name: 'static',
    use: ['auth.fresh'],
    headers: (file) => ({ 'X-File': file }),
  }),
]);

const match = router.resolve('/');
if (match?.name === 'item') typeOf(match.kwargs).is<{ tenant: string; pk: number }>();
if (match?.name === 'item') typeOf(match.view).is<'shop.item'>();
if (match?.name === 'year') typeOf(match.view).is<string>();
if (match?.name === 'admin:home') typeOf(match.kwargs).is<{ tenant: string }>();
if (match?.name === 'org:diary') {
  typeOf(match.kwargs).is<{ tenant: string; org: string; on: Date; y: string; w: string; n: number }>();
}
if (match) router.reverse(match.route, match.kwargs, { language: 'it', origin: new URL('http://localhost') });
router.reverse('item', { tenant: 'a', pk: '05' }, { origin: 'http://localhost:3000' });
router.reverse('static');
// @ts-expect-error outside a request, nothing is lent
router.reverse('item', { pk: 1 });

const nothing = () => {};
export const views: NodeViews<typeof router> = {
  shop: {
    item(_req, res, { kwargs, reverse, state }) {
      typeOf(kwargs).is<{ tenant: string; pk: number }>();
      res.end(
        reverse('item', { pk: kwargs.pk + 1 }) +
          reverse('list') +
          reverse('admin:home', { tenant: 'b' }) +
          state.user?.name,
      );
      // @ts-expect-error unknown name
      reverse('items');
      // @ts-expect-error only what encloses it is lent
      reverse('item');
      // @ts-expect-error this request has no org
      reverse('org:diary', { on: new Date(), y: 1, w: 'a', n: 1 });
    },
    list: byMethod({ GET: (_req, res, { kwargs }) => res.end(kwargs.tags?.join()) }),
  },
  admin: { home: (_req, _res, context) => context.pass(), page: redirectTo('item') },
  auth: {
    staffOnly(_req, _res, next, { state, kwargs }) {
      state.user = { name: kwargs.tenant };
      next(new HttpError(401, undefined, { headers: { 'WWW-Authenticate': 'Basic' } }));
    },
    fresh: (_req, _res, next) => next(),
  },
  diary: (_req, res, { reverse }) => res.end(reverse('org:diary', { on: new Date(), y: 1, w: 'a', n: 1 })),
  news: {
    year(_req, res, { kwargs, reverse }) {
      res.end(kwargs.year);
      // @ts-expect-error this request has no tenant
      reverse('list');
    },
    old: { z: nothing },
  },
  plain: nothing,
  local: nothing,
};

const log: NodeMiddleware = (_req, _res, next, { route, state }) => next(route?.host ?? state.user);
const listener = toNodeHandler(router, {
  views,
  use: [log, 'auth.fresh', (req, _res, next) => next(req.url)],
  handler401: (_req, res, { language, status }) => res.end(`${language} ${status}`),
  mount: (req) => req.headers['x-forwarded-prefix']?.toString(),
  chooseLanguage: true,
});
createServer(listener);
createHttp2Server(listener);
createSecureServer({}, listener);
// @ts-expect-error no such status
toNodeHandler(router, { handler302: nothing });

const own = createRouter([
  staticFiles('a', { view: 'files' }),
  staticFiles('b', { view: (_req, res, { kwargs }) => res.end(kwargs.root) }),
]);
export const ownViews: NodeViews<typeof own> = { files: (_req, res, { kwargs }) => res.end(kwargs.path) };

const small = createRouter([
  path('<int:pk>/', 'a.item', { use: ['guard'] }),
  path('<slug>/', 'a.item'),
  staticFiles('', { root: '.' }),
]);
const guard: FetchMiddleware = async (_request, next, { state }) => (state.user ? next() : Response.redirect('/'));
const fetchViews: FetchViews<typeof small> = {
  guard,
  a: {
    item: (_request, context) => ('pk' in context.kwargs ? new Response(context.kwargs.pk.toFixed()) : context.pass()),
  },
};
void toFetchHandler(small, { views: fetchViews, use: [guard, (_request, next) => next()] })(new Request(''), {}, {});
// @ts-expect-error a view is missing
export const lacking: FetchViews<typeof small> = { guard, a: {} };
// @ts-expect-error the middleware is missing
export const unguarded: FetchViews<typeof small> = { a: fetchViews.a };
const needsPk: FetchView<{ pk: number }> = () => new Response();
// @ts-expect-error one of its routes has no pk
export const misfit: FetchViews<typeof small> = { guard, a: { item: needsPk } };
// @ts-expect-error a view must return a Response
export const silent: FetchViews<typeof small> = { guard, a: { item: nothing } };

// What the compiler cannot see is left open.
declare const entries: Entry[];
declare const text: string;
const open = createRouter([path('a/', 'a'), path(text, text, { name: 'any' }), entries]);
export const openViews: NodeViews<typeof open> = { a: nothing, other: { view: nothing } };
open.reverse('any', { x: 1 });

// Inside `patterns`, neither a view's text nor an include makes two entries differ.
const growing = patterns('p', url('^a$', 'a'));
growing.push(...patterns('q', url('^b$', 'b'), url('^c/', include([path('', 'c')]))));
urlSugar(['a'], 'a', { allow: ['overlap'] });
// @ts-expect-error no such kind
urlSugar(['a'], 'a', { allow: ['overlaps'] });
// @ts-expect-error it belongs on the entry
include([], { use: [] });
