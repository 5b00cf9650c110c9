import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Context, ErrorContext, HandedErrorContext, HandlerOptions, MiddlewareContext } from '../views/context.js';
import { Settings } from '../http/settings.js';
import type { CallShape, Signatures, ViewsForHandler, ViewsMustFit, ViewTree } from '../http/view-types.js';
import type { SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { Router } from '../types/router.js';
import { hasAmbiguousPath } from '../url/browser.js';
import { authorityOf, NO_AUTHORITY, readAuthority } from '../url/host.js';
import { mountOf } from './mount.js';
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
// The type below is declared as a method because the compiler compares a method's parameters loosely. That lets the
// type of the option `handler404` fit it.
/** An error handler for `toNodeHandler`. Its context has the `status` and the `error`. */
export type NodeErrorView<Req = IncomingMessage, Res = ServerResponse> = {
  view(req: Req, res: Res, context: ErrorContext): unknown;
}['view'];

// This type is repeated here and not imported, so that the compiler can spell it out in users' declarations.
type Next = (error?: unknown) => void;

/** Middleware for `toNodeHandler`. It is that of Connect and Express, with the context as a fourth argument. */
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
 * The type of the option `views` of `toNodeHandler`. `NodeViews<typeof router>` asks for a function for each string in
 * the table, and types its `kwargs` and `reverse`.
 */
export type NodeViews<Table, Req = IncomingMessage, Res = ServerResponse> = ViewTree<Table, NodeCalls<Req, Res>>;

/**
 * The handler is declared as a method, so that a function for `node:http` alone can be assigned to a variable of its
 * type.
 */
type Handler = {
  handle(req: IncomingMessage | Http2ServerRequest, res: ServerResponse | Http2ServerResponse, next?: Next): void;
}['handle'];

/**
 * These are declared as methods because the compiler compares a method's parameters loosely. Users' functions may then
 * take a framework's own request type.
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

/** Only a Fetch request has `arrayBuffer`, so a view that is written for Fetch does not fit this type. */
type NotFetchRequest = { readonly arrayBuffer?: undefined };

/**
 * Says which `req` and `res` types a view is checked with: those that it declares if they extend Node's, and otherwise
 * Node's own.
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
 * Serves a table as a request listener for `node:http`, `node:https` and `node:http2`. It also works as Express or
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
export function toNodeHandler(router: SomeRouter, options?: NodeHandlerOptions): Handler {
  const settings = new Settings(router, options);
  const hasHosts = settings.resolver.hosts.length > 0;

  function reportStreamError(this: ServerResponse, error: Error): void {
    settings.report(error, this.req);
  }

  return (request, res, third) => {
    // The third argument is a framework's `next`. If this handler is used as a view of another, it is a context, and is
    // ignored.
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
