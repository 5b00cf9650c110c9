// Compiled, never run. Each `@ts-expect-error` fails the build if its line compiles.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRouter, host, include, path, patterns, url, urlSugar, type Entry, type Router } from 'urls-sugar';
import { lockOf } from 'urls-sugar/check';
import { byMethod, redirectTo, toFetchHandler, type FetchViews } from 'urls-sugar/http';
import { toNodeHandler, type NodeViews } from 'urls-sugar/node';

// `views` may have members that the table does not name, whatever its other members are.
{
  const router = createRouter([path('', 'home'), path('a', 'shop.item')]);
  const away = 'https://a.test/';
  const notFound = () => new Response();
  const onNode = (_req: IncomingMessage, res: ServerResponse) => res.end();
  const home = createRouter([path('', 'home')]);
  toFetchHandler(createRouter([path('', 'home')]), {
    views: { home: redirectTo(away), notFound },
    handler404: 'notFound',
  });
  toNodeHandler(home, { views: { home: redirectTo(away), notFound: onNode }, handler404: 'notFound' });
  toFetchHandler(router, { views: { home: notFound, shop: { item: redirectTo(away), notFound }, limit: 3 } });
  toNodeHandler(router, { views: { home: byMethod({ GET: onNode }), shop: { item: redirectTo(away), onNode } } });
  toFetchHandler(home, { views: { home: (request: Request) => new Response(request.url), notFound } });
  class Views {
    home = notFound;
    other = 1;
  }
  toFetchHandler(home, { views: new Views() });
  // @ts-expect-error a view for the other handler is still refused
  toFetchHandler(router, { views: { home: onNode, shop: { item: redirectTo(away) }, notFound } });
}

// Middleware has no route where it also runs for a miss, and only there.
{
  const inner = [
    path('a', 'view', { use: ['ofRoute'], errorView: 'oops' }),
    path('b/', include([path('', 'view')]), { use: ['inside'] }),
  ];
  const router = createRouter([
    path('', include([path('api/', include(inner), { use: ['own'], errorView: 'oops' })]), { use: ['around'] }),
    path('plain/', include([path('', 'view', { errorView: 'oops' })]), { use: ['plain'] }),
    url('^u/', include([path('', 'view')]), { use: ['ofUrl'], errorView: () => {} }),
    urlSugar(['s'], include([path('', 'view')]), { use: ['auth.ofSugar'], errorView: 'oops' }),
    host('a.test', [path('', 'view')], { use: ['ofHost'], errorView: 'oops' }),
  ]);
  type Lacks<Middleware extends (...given: never) => unknown> =
    Parameters<Middleware> extends [...unknown[], { route: infer Route; pass: unknown }]
      ? undefined extends Route
        ? true
        : false
      : never;
  type Fetch = FetchViews<typeof router>;
  type Node = NodeViews<typeof router>;
  const onMiss: Lacks<Fetch['own' | 'around' | 'ofUrl' | 'ofHost'] | Fetch['auth']['ofSugar'] | Node['own']>[] = [true];
  // @ts-expect-error
  onMiss.push(false);
  const never: Lacks<Fetch['ofRoute' | 'inside' | 'plain' | 'view'] | Node['inside' | 'plain']>[] = [false];
  // @ts-expect-error
  never.push(true);
  // @ts-expect-error
  const own: Fetch['own'] = (_request, next, { route }) => next(route.meta);
  void own;

  const growing = [path('a/', include([path('', 'view')]))];
  growing.push(path('b/', include([path('', 'view')]), { errorView: () => {} }));
}

// A string with a dot must be one of the table's views, where the compiler knows them all.
{
  const blog = [
    path('<slug>/', 'views.article', { name: 'article' }),
    path('feed', 'views.feed', { name: 'v1.feed' }),
    path('a', 'views.a'),
    path('b', 'views.b'),
  ];
  const router = createRouter([
    path('blog/', include(blog, { namespace: 'blog' })),
    patterns('pages', path('about/', 'about')),
    path('fn', () => {}),
  ]);
  router.reverse('pages.about');
  router.reverse('blog:views.article', { slug: 'a' });
  router.reverse('blog:views.a');
  router.reverse('blog:views.b');
  router.reverse('blog:v1.feed');
  router.reverse(`pages.${String(1)}`);
  // @ts-expect-error
  router.reverse('blog.article', { slgu: 1 });
  // @ts-expect-error
  router.reverse('pages.abuot');
  // @ts-expect-error
  router.reverse('blog:views.artcle');
  const plain: Router = router;
  plain.reverse('blog.article');

  createRouter([path('', String(1), { name: 'a' })]).reverse('any.view');
  createRouter([path('', JSON.parse('1'), { name: 'a' })]).reverse('any.view');
  createRouter([path('', 'a.b', { name: 'a' }), [] as Entry[]]).reverse('any.view');
}

export const locks: string[] = [createRouter([])].map(lockOf).concat(lockOf(createRouter([]), { ignoreMeta: ['a'] }));
