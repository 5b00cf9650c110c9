import type { SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { Router } from '../types/router.js';
import { hasAmbiguousPath } from '../url/browser.js';
import { authorityOf, NO_AUTHORITY, originOf } from '../url/host.js';
import type { Context, ErrorContext, HandedErrorContext, HandlerOptions, MiddlewareContext } from '../views/context.js';
import { FetchExchange } from './fetch-exchange.js';
import { copyOf } from './responses.js';
import { Settings } from './settings.js';
import type { Signatures, ViewsForHandler, ViewsMustFit, ViewTree } from './view-types.js';

type Answer = Response | Promise<Response>;

/**
 * A view for `toFetchHandler`. `Kwargs` are the values that it needs from its route, as in `FetchView<{ pk: number }>`.
 */
export type FetchView<Kwargs = {}> = (request: Request, context: Context<Kwargs>) => Answer;
// The type below is declared as a method because the compiler compares a method's parameters loosely. That lets the
// type of the option `handler404` fit it.
/** An error handler for `toFetchHandler`. Its context has the `status` and the `error`. */
export type FetchErrorView = { view(request: Request, context: ErrorContext): Answer }['view'];
/**
 * Middleware for `toFetchHandler`. `await next()` runs everything further in, and gives a response whose headers can be
 * changed. `next(request)` replaces the request, and `next(error)` goes to the error handlers.
 */
export type FetchMiddleware<Kwargs = Record<string, unknown>> = (
  request: Request,
  // `next` is declared as a method, so that a test may pass a function that takes only a request.
  next: { next(requestOrError?: unknown): Promise<Response> }['next'],
  context: MiddlewareContext<Kwargs>,
) => Answer;

interface FetchCalls extends Signatures {
  errorView: FetchErrorView;
  view: (request: Request, context: this['context']) => Answer;
  middleware: (request: Request, next: Parameters<FetchMiddleware>[1], context: this['context']) => Answer;
}

/**
 * The type of the option `views` of `toFetchHandler`. `FetchViews<typeof router>` asks for a function for each string
 * in the table, and types its `kwargs` and `reverse`.
 */
export type FetchViews<Table> = ViewTree<Table, FetchCalls>;

type FetchHandlerOptions<Views = object> = HandlerOptions<
  (request: Request, context: HandedErrorContext) => Answer,
  FetchMiddleware,
  Request,
  Views
>;
/** Only Node's request has `httpVersion`, so a view that is written for Node does not fit this type. */
type NotNodeRequest = { readonly httpVersion?: undefined };
type Handler = (request: Request, env?: unknown, executionCtx?: unknown) => Promise<Response>;

/**
 * Serves a table as a function from `Request` to `Response`, for Bun, Deno, Workers, Hono and the like. The function
 * never rejects: a failure becomes an error page.
 *
 * @param router A router whose views are functions, or strings that name functions in `options.views`.
 * @param options Error handlers, middleware for every request, and more.
 * @throws {DefinitionError} If an option is wrong, a string names no function, or a `redirectTo` names no route.
 * @example
 * const hello = (request, { kwargs }) => new Response(`Hello, ${kwargs.name}`);
 * const handler = toFetchHandler(createRouter([path('hello/<name>/', hello)]));
 * const response = await handler(new Request('http://localhost/hello/Ada/'));
 * await response.text(); // => 'Hello, Ada'
 */
export function toFetchHandler<Routes extends AnyRoute, Views extends object = object>(
  router: Router<Routes> & ViewsMustFit<Routes, { view: unknown; before: [Request]; result: Answer }>,
  options?: FetchHandlerOptions<Views & ViewsForHandler<Routes, Request, NotNodeRequest>>,
): Handler;
export function toFetchHandler(router: SomeRouter, options?: FetchHandlerOptions): Handler {
  const settings = new Settings(router, options);
  const hasHosts = settings.resolver.hosts.length > 0;
  // Bun, Deno and workerd drop the body of an answer to HEAD themselves. They need to see it first, to announce its
  // length.
  const serverHandlesHead = ['Bun', 'Deno', 'WebSocketPair'].some((name) => name in globalThis);

  const withoutBody = (response: Response, request: Request): Response => {
    if (!response.body) return response;
    response.body.cancel().catch((error: unknown) => settings.report(error, request));
    // If the answer has no body at all, some servers announce a length of 0, which is not what GET would send. So it
    // gets an empty stream. `@hono/node-server` also measures a stream that ends at once, so this one ends after a
    // timer.
    const pull = (stream: ReadableStreamDefaultController): Promise<void> =>
      new Promise((resolve) => setTimeout(resolve)).then(() => stream.close());
    const empty = new ReadableStream({ pull }, { highWaterMark: 0 });
    return copyOf(response, response.headers.has('Content-Length') ? null : empty);
  };

  return (request, env, executionCtx) => {
    const { method, url } = request;
    // Deno and workerd hand over the target as it was sent, while Bun and Node's `Request` have parsed it already.
    const parsed = hasAmbiguousPath(url) ? originOf(url)?.href : url;
    const target = parsed ?? url;
    const authority = (hasHosts && authorityOf(target)) || NO_AUTHORITY;
    const address = { method, target, authority, mount: '', isBare: false, isAmbiguous: parsed === undefined };
    const answer = Promise.resolve(new FetchExchange(settings, request, address, env, executionCtx).start());
    return method !== 'HEAD' || serverHandlesHead ? answer : answer.then((response) => withoutBody(response, request));
  };
}
