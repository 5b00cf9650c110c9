// Compiled, never run. Each `@ts-expect-error` fails the build if its line compiles.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createRouter, host, include, path, url, type Entry, type RouteName, type RouteValues } from 'urls-sugar';
import {
  byMethod,
  contextFor,
  HttpError,
  redirectTo,
  toFetchHandler,
  type Context,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from 'urls-sugar/http';
import { toNodeHandler, type NodeMiddleware, type NodeView, type NodeViews } from 'urls-sugar/node';

declare module 'urls-sugar' {
  interface Meta {
    role: 'staff' | 'anyone';
  }
}

declare const DOMAIN: string;
const api = [path('item/<int:pk>/', 'api.item', { name: 'item', meta: { role: 'staff' }, canonical: true })];
export const router = createRouter([
  path('', 'home', { name: 'home' }),
  url('^n/(\\d+)$', 'home', { name: 'numbered' }),
  path('<org>/', include(api), { errorView: 'api.error', use: ['guard'] }),
]);
// @ts-expect-error no such role
path('', 'v', { meta: { role: 'boss' } });
// @ts-expect-error no such key
path('', 'v', { meta: { rol: 'staff' } });

const guard: FetchMiddleware = (request, next, { route }) =>
  next(route?.meta?.role === 'staff' ? new HttpError(403) : new Request(request));
const home = () => new Response();
const views: FetchViews<typeof router> = {
  home,
  guard,
  api: {
    item: byMethod({
      PUT: [
        (_request, next, { kwargs }) => next(kwargs.pk.toFixed()),
        (_request, { kwargs }) => new Response(kwargs.org),
      ],
    }),
    error: (_request, { status, error }) => Response.json({ error }, { status }),
  },
};
// @ts-expect-error the error handler is missing
export const lacking: FetchViews<typeof router> = { home, guard, api: { item: home } };
export const error: NodeViews<typeof router>['api']['error'] = (_req, res, { status }) => res.end(status);
toFetchHandler(router, { views, errorView: (_request, { status }) => new Response(null, { status }) });

// Middleware for one method.
const page: FetchView<{ pk: number }> = (_request, { kwargs }) => new Response(kwargs.pk.toFixed());
toFetchHandler(
  createRouter([path('<int:pk>', byMethod({ GET: home, POST: [guard, page], PUT: [guard, guard, home] }))]),
);
// @ts-expect-error the route has no pk
toFetchHandler(createRouter([path('', byMethod({ POST: [guard, page] }))]));
const nodeGuard: NodeMiddleware = (_req, _res, next) => next();
const nodePage: NodeView<{ pk: number }> = (_req, res) => res.end();
const listener = toNodeHandler(
  createRouter([path('<int:pk>', byMethod({ GET: nodePage, POST: [nodeGuard, nodePage] }))]),
);

// A context for a test.
const context = contextFor(router, 'item', { org: 'a', pk: 1 }, { state: {}, env: 1, query: { a: 1 } });
void page(new Request(''), context);
void views.api.item(new Request(''), context);
// @ts-expect-error its route has no pk
void page(new Request(''), contextFor(router, 'home'));
// @ts-expect-error no such name
contextFor(router, 'items');
// @ts-expect-error a key is missing
contextFor(router, 'item', { pk: 1 });

// A generic wrapper.
type Site = typeof router;
export function link<Name extends RouteName<Site>>({ to, values }: { to: Name; values: RouteValues<Site, Name> }) {
  return router.reverse(to, values) + router.reverse(to, values, { fragment: 'top' });
}
link({ to: 'item', values: { org: 'a', pk: 1 } });
link({ to: 'home', values: {} });
declare const count: number;
link({ to: 'item', values: { org: 'a', pk: `${count}` } });
contextFor(router, 'item', { org: 'a', pk: `${count}` });
router.reverse('item', { org: 'a', pk: `${count}` });
const linkTo =
  <Name extends RouteName<Site>>(to: Name) =>
  (values: RouteValues<Site, Name>) =>
    router.reverse(to, values);
export const itemLink = linkTo('item');
link({ to: 'numbered', values: [1] });
// @ts-expect-error a key is missing
link({ to: 'item', values: { org: 'a' } });
// @ts-expect-error no such name
link({ to: 'items', values: {} });
declare const ofHome: RouteValues<Site, 'home'>;
// @ts-expect-error they are another route's
router.reverse('item', ofHome);
declare const ofItem: RouteValues<Site, 'item'>;
declare const anyName: string;
router.reverse(anyName, ofItem);
export const positional = <Args extends unknown[]>(args: Args) => router.reverse('item', args);
const loose = createRouter([] as Entry[]);
export const looseLink = <Name extends RouteName<typeof loose>>(to: Name, values: RouteValues<typeof loose, Name>) =>
  loose.reverse(to, values);
looseLink('any', { a: 1 });
contextFor(loose, 'any', { a: 1 });

// A template shows some of its variables.
const tenants = createRouter([
  host(`<tenant>.${DOMAIN}`, [path(`${DOMAIN}/<int:pk>/`, 'v', { name: 'r' }), path('<a>', 'v', { name: 's' })]),
]);
const match = tenants.resolve('/');
if (match?.name === 'r') void [match.kwargs.tenant.length, match.kwargs.pk.toFixed(), match.kwargs.other];
if (match?.name === 's') void [match.kwargs.tenant.length, match.kwargs.a.length, match.kwargs.other];
tenants.reverse('r', { tenant: 'a', pk: 1, other: 2 });

redirectTo('item', { kwargs: (old) => ({ pk: old.id }), language: 'it', fragment: 'top' });
redirectTo('item', { kwargs: (old: { id: number }) => ({ pk: old.id + 1 }) });

// As programs for 0.1.0 wrote them.
const wrapped: typeof listener = (req: IncomingMessage, res: ServerResponse) => listener(req, res);
createServer(wrapped);
toFetchHandler(router, {
  handler404: (_request: Request, { reverse }: Omit<Context, 'route'>) => new Response(reverse('home')),
});
