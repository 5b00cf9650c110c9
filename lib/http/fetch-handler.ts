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

export type FetchView<Kwargs = {}> = (request: Request, context: Context<Kwargs>) => Answer;
// Declared as a method, whose parameters are compared both ways, so that the type of the option `handler404` fits it.
export type FetchErrorView = { view(request: Request, context: ErrorContext): Answer }['view'];
/** `await next()` gives the inner answer, with headers that can be changed. It also takes another request, or an error. */
export type FetchMiddleware<Kwargs = Record<string, unknown>> = (
  request: Request,
  // Declared as a method, so that a test may pass a `next` that takes only a request.
  next: { next(requestOrError?: unknown): Promise<Response> }['next'],
  context: MiddlewareContext<Kwargs>,
) => Answer;

interface FetchCalls extends Signatures {
  errorView: FetchErrorView;
  view: (request: Request, context: this['context']) => Answer;
  middleware: (request: Request, next: Parameters<FetchMiddleware>[1], context: this['context']) => Answer;
}

/** The type of the option `views` for a router: `FetchViews<typeof router>`. */
export type FetchViews<Table> = ViewTree<Table, FetchCalls>;

type FetchHandlerOptions<Views = object> = HandlerOptions<
  (request: Request, context: HandedErrorContext) => Answer,
  FetchMiddleware,
  Request,
  Views
>;
/** Only Node's request has this member. */
type NotNodeRequest = { readonly httpVersion?: undefined };
type Handler = (request: Request, env?: unknown, executionCtx?: unknown) => Promise<Response>;

/** A function from `Request` to `Response`, which never rejects. */
export function toFetchHandler<Routes extends AnyRoute, Views extends object = object>(
  router: Router<Routes> & ViewsMustFit<Routes, { view: unknown; before: [Request]; result: Answer }>,
  options?: FetchHandlerOptions<Views & ViewsForHandler<Routes, Request, NotNodeRequest>>,
): Handler;
export function toFetchHandler(router: SomeRouter, options?: FetchHandlerOptions): Handler {
  const settings = new Settings(router, options);
  const hasHosts = settings.resolver.hosts.length > 0;
  // These servers drop the body of an answer to HEAD themselves, and need it to announce its length.
  const serverHandlesHead = ['Bun', 'Deno', 'WebSocketPair'].some((name) => name in globalThis);

  const withoutBody = (response: Response, request: Request): Response => {
    if (!response.body) return response;
    response.body.cancel().catch((error: unknown) => settings.report(error, request));
    // Given no body at all, some servers announce a length of 0, which is not what GET would send.
    // `@hono/node-server` does that for a stream that ends at once too, so this one waits for a timer.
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
