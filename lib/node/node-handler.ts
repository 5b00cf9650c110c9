import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Context, ErrorContext, HandedErrorContext, HandlerOptions, MiddlewareContext } from '../views/context.js';
import { Settings } from '../http/settings.js';
import type { CallShape, Signatures, ViewsForHandler, ViewsMustFit, ViewTree } from '../http/view-types.js';
import { refuseSpareUse } from '../input/options.js';
import type { SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { Router } from '../types/router.js';
import { hasAmbiguousPath } from '../url/browser.js';
import { authorityOf, NO_AUTHORITY, readAuthority } from '../url/host.js';
import { mountOf } from './mount.js';
import { warnOfNext } from './next-warning.js';
import { NodeExchange } from './node-exchange.js';

/**
 * A view for `toNodeHandler`. `Kwargs` are the values that it needs from its route. Under a framework, `Req` and `Res`
 * may be that framework's types.
 */
export type NodeView<Kwargs = {}, Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  context: Context<Kwargs>,
) => unknown;
// `NodeErrorView` is written as a method so that TypeScript checks its parameters loosely (bivariantly). Users need
// that when they copy an error handler out of their options: `const view: NodeErrorView = options.handler404`. The
// option's type has a slightly different context parameter, which strict checking would reject.
/** An error handler for `toNodeHandler`. Its context has the `status` and the `error`. */
export type NodeErrorView<Req = IncomingMessage, Res = ServerResponse> = {
  view(req: Req, res: Res, context: ErrorContext): unknown;
}['view'];

// `Next` is declared again here, not imported from `node-exchange.ts`, because it can appear in the `.d.ts` files that
// a user's build generates. The compiler writes this local type out in full there. For an imported type it would need
// to import `node-exchange.ts`, which the package does not expose.
type Next = (error?: unknown) => void;

/**
 * Middleware for `toNodeHandler`. It has the signature of Express middleware, plus the context as a fourth argument.
 */
export type NodeMiddleware<Kwargs = Record<string, unknown>, Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  next: Next,
  context: MiddlewareContext<Kwargs>,
) => unknown;

interface NodeCalls<Req, Res> extends Signatures {
  errorView: NodeErrorView<Req, Res>;
  view: (req: Req, res: Res, context: this['context']) => unknown;
  middleware: (req: Req, res: Res, next: Next, context: this['context']) => unknown;
}

/**
 * The type of the `views` option of `toNodeHandler`, which maps view names to functions. For example, if a route gives
 * its view as the string `'shop.item'`, then `NodeViews<typeof router>` requires a function at `views.shop.item`. That
 * function's `context.kwargs` and `context.reverse` are typed from the router.
 */
export type NodeViews<Table, Req = IncomingMessage, Res = ServerResponse> = ViewTree<Table, NodeCalls<Req, Res>>;

/**
 * The request listener that `toNodeHandler` returns, which takes HTTP/1 and HTTP/2 requests. A user may write
 * `let listener = toNodeHandler(router)`, and later assign an HTTP/1-only listener to that variable. To allow that, the
 * type is written as a method, whose parameters TypeScript checks loosely (bivariantly).
 */
type Handler = {
  handle(req: IncomingMessage | Http2ServerRequest, res: ServerResponse | Http2ServerResponse, next?: Next): void;
}['handle'];

/**
 * The types of the error handlers and middleware in the options of `toNodeHandler`. They are written as methods so that
 * TypeScript checks their parameters loosely (bivariantly). A user can then declare `req` as Express's `Request`.
 */
interface Lenient {
  errorView(req: IncomingMessage, res: ServerResponse, context: HandedErrorContext): unknown;
  middleware(req: IncomingMessage, res: ServerResponse, next: Next, context: MiddlewareContext): unknown;
}

type NodeHandlerOptions<Views = object> = HandlerOptions<
  Lenient['errorView'],
  Lenient['middleware'],
  IncomingMessage,
  Views
>;

/**
 * Accepts Node's request but not a Fetch `Request`, which has an `arrayBuffer` method. This makes it a type error to
 * give the Node handler a view that was written for the Fetch handler.
 */
type NotFetchRequest = { readonly arrayBuffer?: undefined };

/**
 * Chooses the `req` and `res` types against which a view is type-checked. If the view declares subtypes of Node's
 * types, such as Express's `Request`, those are accepted. Otherwise it is checked against Node's own types.
 */
interface NodeCall extends CallShape {
  before: this['view'] extends (req: infer Req, res: infer Res, ...rest: never) => unknown
    ? [
        Req extends IncomingMessage | Http2ServerRequest ? Req : IncomingMessage,
        Res extends ServerResponse | Http2ServerResponse ? Res : ServerResponse,
      ]
    : [IncomingMessage, ServerResponse];
}

/**
 * Serves a router as a request listener for `node:http`, `node:https` and `node:http2`. It also works as Express or
 * Connect middleware.
 *
 * @param router A router whose views are functions, or strings that name functions in `options.views`.
 * @param options Error handlers, middleware for every request, and more.
 * @throws {DefinitionError} If an option is wrong, a string names no function, or a `redirectTo` names no route.
 * @example
 * import { createServer } from 'node:http';
 *
 * const hello = (req, res, { kwargs }) => res.end(`Hello, ${kwargs.name}`);
 * const server = createServer(toNodeHandler(createRouter([path('hello/<name>/', hello)])));
 * // server.listen(3000) then answers /hello/Ada/.
 */
export function toNodeHandler<Routes extends AnyRoute, Views extends object = object>(
  router: Router<Routes> & ViewsMustFit<Routes, NodeCall>,
  options?: NodeHandlerOptions<Views & ViewsForHandler<Routes, IncomingMessage, NotFetchRequest>>,
): Handler;
export function toNodeHandler(router: SomeRouter, options?: NodeHandlerOptions, ...spare: unknown[]): Handler {
  refuseSpareUse(spare, 'toNodeHandler', undefined, 'toNodeHandler(router, { views, use })');
  const settings = new Settings(router, options);
  warnOfNext(settings);
  const hasHosts = settings.resolver.hosts.length > 0;

  function reportStreamError(this: ServerResponse, error: Error): void {
    settings.report(error, this.req);
  }

  return (request, res, third) => {
    // Express and Connect pass `next` as the third argument. But if this handler is itself a view in another router,
    // the third argument is that router's context object, which is ignored.
    const next = typeof third === 'function' ? third : undefined;
    const req = request as IncomingMessage;
    const mount = mountOf(req, next);
    if (!mount) return next?.();
    const { method = 'GET', url: target = '/' } = req;
    const authority = hasHosts
      ? (authorityOf(target) ?? readAuthority((req.headers[':authority'] as string | undefined) ?? req.headers.host))
      : NO_AUTHORITY;
    const isAmbiguous = hasAmbiguousPath(target);
    const address = { method, target, authority, mount: mount.path, isBare: mount.isBare, isAmbiguous };
    new NodeExchange(settings, req, res as ServerResponse, next, address, reportStreamError).start();
  };
}
