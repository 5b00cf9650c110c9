// Compiled, never run. Each `@ts-expect-error` fails the build if its line compiles.
import { createRouter, include, path, patterns, url } from 'urls-sugar';
import {
  byMethod,
  toFetchHandler,
  type FetchErrorView,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from 'urls-sugar/http';
import { toNodeHandler, type NodeErrorView, type NodeMiddleware, type NodeView, type NodeViews } from 'urls-sugar/node';

// Strings in the table.
const books = patterns(
  'unused',
  path('books/<int:pk>/', byMethod({ GET: 'books.show', DELETE: ['auth.admin', 'books.remove'] }), { name: 'book' }),
);
export const router = createRouter([path('<org>/', include(books))]);
const views: FetchViews<typeof router> = {
  books: {
    show(_request, { kwargs, reverse }) {
      // @ts-expect-error no such name
      reverse('no-such-name');
      return new Response(reverse('book', { pk: kwargs.pk + 1 }));
    },
    remove: (_request, { kwargs }) => new Response(kwargs.org),
  },
  auth: { admin: (_request, next, { kwargs }) => next(kwargs.pk.toFixed()) },
};
declare const nodeViews: NodeViews<typeof router>;
toFetchHandler(router, { views });
toNodeHandler(router, { views: nodeViews });
// @ts-expect-error the guard is missing
export const unguarded: FetchViews<typeof router> = { books: views.books };
// @ts-expect-error a view is missing
export const lacking: FetchViews<typeof router> = { auth: views.auth, books: { show: views.books.show } };

// Strings and functions, mixed.
const page: FetchView<{ pk: number }> = (_request, { kwargs }) => new Response(kwargs.pk.toFixed());
const mixed = byMethod({ GET: page, PUT: ['guard', (_request, { kwargs }) => new Response(kwargs.pk.toFixed())] });
export const mixedRouter = createRouter([
  path('<int:pk>', mixed),
  url('^a$', byMethod({ GET: byMethod({ GET: 'a' }) })),
]);
export const mixedViews: FetchViews<typeof mixedRouter> = {
  guard: (_request, next) => next(),
  a: () => new Response(),
};
toFetchHandler(mixedRouter, { views: mixedViews });
// @ts-expect-error the route has no pk
toFetchHandler(createRouter([path('', mixed)]));
// @ts-expect-error a number is no view
byMethod({ GET: 1 });
declare const unseen: string;
const open = createRouter([path('', byMethod({ GET: unseen }))]);
export const openViews: FetchViews<typeof open> = { anything: page };

// A guard that needs kwargs.
const member: FetchMiddleware<{ org: string }> = (_request, next) => next();
const plain = () => new Response();
toFetchHandler(createRouter([path('<org>/<int:pk>', byMethod({ GET: [member, plain], PUT: [member, page] }))]));
const inlineAfter = byMethod({ GET: page, PUT: [member, (_request, { kwargs }) => new Response(kwargs.pk.toFixed())] });
toFetchHandler(createRouter([path('<org>/<int:pk>', inlineAfter)]));
// @ts-expect-error the route has no org
toFetchHandler(createRouter([path('<int:pk>', byMethod({ GET: [member, plain] }))]));
// @ts-expect-error the route has no org
toFetchHandler(createRouter([path('<int:pk>', byMethod({ GET: [member, page] }))]));
// @ts-expect-error the route has no org
toFetchHandler(createRouter([path('<int:pk>', byMethod({ GET: [member, 'view'] }))]));
const nodeMember: NodeMiddleware<{ org: string }> = (_req, _res, next) => next();
const nodePage: NodeView = (_req, res) => res.end();
toNodeHandler(createRouter([path('<org>', byMethod({ GET: [nodeMember, nodePage], PUT: [nodeMember, () => {}] }))]));
// @ts-expect-error the route has no org
toNodeHandler(createRouter([path('', byMethod({ GET: [nodeMember, nodePage] }))]));
// @ts-expect-error the route has no org
toNodeHandler(createRouter([path('', byMethod({ GET: [nodeMember, () => {}] }))]));
const item = createRouter([path('<int:pk>', 'item')]);
export const misguarded: FetchViews<typeof item> = {
  // @ts-expect-error the route has no org
  item: byMethod({
    GET: [member, (_request, { kwargs }) => new Response(kwargs.pk.toFixed())],
  }),
};

// Views for the other handler.
// @ts-expect-error they are Fetch views
toNodeHandler(router, { views });
// @ts-expect-error they are Fetch views
toNodeHandler(router, { views: { ...views, more: 1 } });
// @ts-expect-error they are Node views
toFetchHandler(router, { views: nodeViews });
// @ts-expect-error one part has Node views
toFetchHandler(router, { views: { books: views.books, auth: nodeViews.auth } });
toNodeHandler(router, { views: { ...nodeViews, helper: (request: Request) => request.url } });
toNodeHandler(router, { views: {} as Record<string, unknown> });
toNodeHandler(router, { views: {} as object });
toNodeHandler(router, { views: { books: { show: (req: { url: string }) => req.url, more: 1 } } });
export const serve = <Views extends object>(given: Views) => toNodeHandler(router, { views: given });
toNodeHandler(router, { views: JSON.parse('{}') });

// As programs for earlier releases wrote them.
declare const options: NonNullable<Parameters<typeof toFetchHandler>[1]>;
declare const nodeOptions: NonNullable<Parameters<typeof toNodeHandler>[1]>;
export const notFound: FetchErrorView | string | undefined = options.handler404;
export const nodeNotFound: NodeErrorView | string | undefined = nodeOptions.handler404;
toFetchHandler(router, options);
export const ownOptions: typeof options = { views };
declare const next: (request?: Request) => Promise<Response>;
declare const context: Parameters<typeof views.auth.admin>[2];
void member(new Request(''), next, context);
void views.auth.admin(new Request(''), next, context);
