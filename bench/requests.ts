// Our side of the workloads that answer whole requests.
import { createRouter, path } from 'urls-sugar';
import { byMethod, toFetchHandler, type FetchMiddleware, type FetchView } from 'urls-sugar/http';
import type { Answers, Handler, RouteSpec } from './shapes.js';

export function anglePath({ segments }: RouteSpec): string {
  return segments.map((each) => (typeof each === 'string' ? each : `<${each.name}>`)).join('/');
}

export function handlersOf(routes: readonly RouteSpec[], { found, missed }: Answers): Record<string, Handler> {
  const entries = routes.map((route) =>
    path(anglePath(route), byMethod<FetchView>({ GET: (_request, { kwargs }) => found(route.name, kwargs) })),
  );
  const router = createRouter(entries);
  const use = Array.from({ length: 3 }, (): FetchMiddleware => async (_request, next) => await next());
  const plain = toFetchHandler(router, { handler404: missed });
  return { request: plain, 'three middleware': toFetchHandler(router, { use }), miss: plain };
}
