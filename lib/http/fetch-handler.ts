import { refuseSpareUse } from '../input/options.js';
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
 * A view for `toFetchHandler`. `Kwargs` is the type of the values that it reads from `context.kwargs`. For example, a
 * view for `item/<int:pk>/` is a `FetchView<{ pk: number }>`.
 */
export type FetchView<Kwargs = {}> = (request: Request, context: Context<Kwargs>) => Answer;
// `FetchErrorView` is written as a method so that TypeScript checks its parameters loosely (bivariantly). Users need
// that when they copy an error handler out of their options: `const view: FetchErrorView = options.handler404`. The
// option's type has a slightly different context parameter, which strict checking would reject.
/** An error handler for `toFetchHandler`. Its context has the `status` and the `error`. */
export type FetchErrorView = { view(request: Request, context: ErrorContext): Answer }['view'];
/**
 * Middleware for `toFetchHandler`. `await next()` runs the remaining middleware and the view, and returns a response
 * with mutable headers. `next(request)` does so with a different request. A guard should refuse by throwing.
 */
export type FetchMiddleware<Kwargs = Record<string, unknown>> = (
  request: Request,
  // `next` is declared as a method, because TypeScript checks a method's parameters less strictly. This lets a user's
  // test pass a fake `next` whose parameter is a `Request` rather than `unknown`.
  next: {
    /**
     * Goes on to the next middleware or the view, with the given `Request` if there is one.
     *
     * It refuses only for an `Error`, an object whose `status` or `statusCode` is 400 to 599, or a `Response` that is
     * not `ok`. **Any other value lets the visitor in,** with a warning. So `verify().then(() => next(), next)` does
     * not refuse when `verify` rejects with a plain object or a string. In a guard, throw instead.
     */
    next(requestOrError?: unknown): Promise<Response>;
  }['next'],
  context: MiddlewareContext<Kwargs>,
) => Answer;

interface FetchCalls extends Signatures {
  errorView: FetchErrorView;
  view: (request: Request, context: this['context']) => Answer;
  middleware: (request: Request, next: Parameters<FetchMiddleware>[1], context: this['context']) => Answer;
}

/**
 * The type of `toFetchHandler`'s option `views`, which holds the functions that routes name by string. If a route's
 * view is `'shop.item'`, `FetchViews<typeof router>` requires a function at `shop.item`, and types its `context.kwargs`
 * and `context.reverse` for that route.
 */
export type FetchViews<Table> = ViewTree<Table, FetchCalls>;

type FetchHandlerOptions<Views = object> = HandlerOptions<
  (request: Request, context: HandedErrorContext) => Answer,
  FetchMiddleware,
  Request,
  Views
>;
/**
 * Accepts any object except a Node request, which is recognised by its `httpVersion` property. This makes it a compile
 * error to give `toFetchHandler` a view that was written for Node.
 */
type NotNodeRequest = { readonly httpVersion?: undefined };
type Handler = (request: Request, env?: unknown, executionCtx?: unknown) => Promise<Response>;

/**
 * Turns a router into a function from `Request` to `Response`, for Bun, Deno, Workers, Hono and the like. The function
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
export function toFetchHandler(router: SomeRouter, options?: FetchHandlerOptions, ...spare: unknown[]): Handler {
  refuseSpareUse(spare, 'toFetchHandler', undefined, 'toFetchHandler(router, { views, use })');
  const settings = new Settings(router, options);
  const hasHosts = settings.resolver.hosts.length > 0;
  // A response to HEAD must have no body. Bun, Deno and workerd (Cloudflare Workers) measure the body to set
  // `Content-Length`, and then remove the body themselves. So on those servers we leave the body in.
  const serverHandlesHead = ['Bun', 'Deno', 'WebSocketPair'].some((name) => name in globalThis);

  const withoutBody = (response: Response, request: Request): Response => {
    if (!response.body) return response;
    response.body.cancel().catch((error: unknown) => settings.report(error, request));
    // Some servers add `Content-Length: 0` to a response whose body is `null`. That is wrong for HEAD, which must give
    // the same length as GET, or none. So an empty stream is used as the body. The stream closes after a timer, because
    // otherwise `@hono/node-server` still adds the 0.
    const pull = (stream: ReadableStreamDefaultController): Promise<void> =>
      new Promise((resolve) => setTimeout(resolve)).then(() => stream.close());
    const empty = new ReadableStream({ pull }, { highWaterMark: 0 });
    return copyOf(response, response.headers.has('Content-Length') ? null : empty);
  };

  return (request, env, executionCtx) => {
    const { method, url } = request;
    // Bun and Node normalise `..` and backslashes in `request.url`, so `/a/../b` arrives as `/b`. Deno and workerd
    // (Cloudflare Workers) do not. We normalise such a URL here, so that it is routed in the same way on every server.
    const parsed = hasAmbiguousPath(url) ? originOf(url)?.href : url;
    const target = parsed ?? url;
    const authority = (hasHosts && authorityOf(target)) || NO_AUTHORITY;
    const address = { method, target, authority, mount: '', isBare: false, isAmbiguous: parsed === undefined };
    const answer = Promise.resolve(new FetchExchange(settings, request, address, env, executionCtx).start());
    return method !== 'HEAD' || serverHandlesHead ? answer : answer.then((response) => withoutBody(response, request));
  };
}
