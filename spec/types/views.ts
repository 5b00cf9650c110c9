// Compiled, never run. Each `@ts-expect-error` fails the build if its line compiles.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import {
  createRouter,
  include,
  int,
  optional,
  urlHelper,
  urlSugar,
  variable,
  type Entry,
  type Router,
} from 'urls-sugar';
import { check, explain, type Finding } from 'urls-sugar/check';
import {
  byMethod,
  HttpError,
  toFetchHandler,
  type Context,
  type FetchErrorView,
  type FetchView,
} from 'urls-sugar/http';
import { staticFiles, toNodeHandler, type NodeErrorView, type NodeView } from 'urls-sugar/node';

const home: FetchView = (_request, { reverse }) => new Response(reverse('page', { pk: 1 }));
const page: FetchView<{ pk: number }> = async (_request, { kwargs }) =>
  new Response(router.reverse('page', { pk: kwargs.pk + 1 }));
function inferred(_request: Request, context: Context<{ site: string }>) {
  return new Response(urlHelper(context)('home') + context.reverse('home'));
}
const notFound: FetchErrorView = (_request, { error, status }) =>
  new Response(error instanceof HttpError ? error.message : '', { status });
const form: FetchView<{ pk: number }> = byMethod({ GET: (_request, { kwargs }) => new Response(kwargs.pk.toFixed()) });

export const router = createRouter([
  urlSugar([], home, { name: 'home' }),
  urlSugar([variable('pk', int)], page, { name: 'page' }),
  urlSugar(['form', variable('pk', int)], form),
  urlSugar(['both', variable('pk', int)], byMethod({ GET: home, POST: page, PUT: () => new Response() })),
  urlSugar(
    ['mixed'],
    byMethod({ GET: () => new Response(), POST: async (request: Request) => new Response(await request.text()) }),
  ),
  urlSugar([variable('site')], include([urlSugar([], inferred)])),
  urlSugar(['after', variable('pk', int)], byMethod({ GET: page, POST: (request) => new Response(request.body) })),
  urlSugar(['inline'], byMethod<FetchView>({ POST: (request) => new Response(request.body) })),
  urlSugar(['alone'], ((request) => new Response(request.body)) satisfies FetchView),
  urlSugar(['named'], 'views.named'),
]);
export const handler = toFetchHandler(router, {
  handler404: notFound,
  handler500: (_request, { status }) => new Response(null, { status }),
});

// @ts-expect-error the route has no pk
toFetchHandler(createRouter([urlSugar([], page)]));
// @ts-expect-error its pk is a string
toFetchHandler(createRouter([urlSugar([variable('pk')], page)]));
// @ts-expect-error its pk may be absent
toFetchHandler(createRouter([urlSugar([optional(variable('pk', int))], page)]));
// @ts-expect-error one of the methods needs a pk
toFetchHandler(createRouter([urlSugar([], byMethod({ GET: home, POST: page }))]));
// @ts-expect-error a view must return a Response
toFetchHandler(createRouter([urlSugar([], () => 'text')]));

interface RichResponse extends ServerResponse {
  json(body: unknown): void;
}
const item: NodeView<{ pk: number }> = (_req, res, { kwargs }) => res.end(kwargs.pk.toFixed());
const rich: NodeView<{}, IncomingMessage, RichResponse> = (_req, res) => res.json({});
export const nodeRouter = createRouter([
  urlSugar([variable('pk', int)], byMethod({ GET: item })),
  urlSugar(['rich'], rich),
  staticFiles('static', { root: '.', name: 'static' }),
]);
const richError: NodeErrorView<IncomingMessage, RichResponse> = (_req, res) => res.json({});
export const listener = toNodeHandler(nodeRouter, {
  handler404: richError,
  handler500: (_req, res, { status }) => res.end(status),
});
createServer(listener);
nodeRouter.reverse('static', { path: 'a.css' });

// @ts-expect-error the route has no pk
toNodeHandler(createRouter([urlSugar([], item)]));
// @ts-expect-error a Fetch view under the Node handler
toNodeHandler(createRouter([urlSugar([], home)]));
// @ts-expect-error a Node view under the Fetch handler
toFetchHandler(nodeRouter);
// @ts-expect-error the path is missing
nodeRouter.reverse('static');

declare const entries: Entry[];
declare const plain: Router;
declare const text: string;
toNodeHandler(createRouter(entries));
toFetchHandler(plain);
toFetchHandler(createRouter([urlSugar([variable(text)], page)]));
export const findings: Finding[] = check(router);
explain(plain, '/');
