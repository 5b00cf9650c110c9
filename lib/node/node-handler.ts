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

/** Under a framework, `Req` and `Res` may be its own request and response types. */
export type NodeView<Kwargs = {}, Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  context: Context<Kwargs>,
) => unknown;
// Declared as a method, whose parameters are compared both ways, so that the type of the option `handler404` fits it.
export type NodeErrorView<Req = IncomingMessage, Res = ServerResponse> = {
  view(req: Req, res: Res, context: ErrorContext): unknown;
}['view'];

// Not imported, so that the compiler can spell it out in users' declarations.
type Next = (error?: unknown) => void;

/** Connect's and Express's middleware, with the context as a fourth argument. */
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

/** The type of the option `views` for a router: `NodeViews<typeof router>`. */
export type NodeViews<Table, Req = IncomingMessage, Res = ServerResponse> = ViewTree<Table, NodeCalls<Req, Res>>;

/** Declared as a method, so that a function for `node:http` alone also fits `typeof` a handler. */
type Handler = {
  handle(req: IncomingMessage | Http2ServerRequest, res: ServerResponse | Http2ServerResponse, next?: Next): void;
}['handle'];

/** Declared as methods, whose parameters are compared both ways, so that they may take a framework's own types. */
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

/** Only a Fetch request has this member. */
type NotFetchRequest = { readonly arrayBuffer?: undefined };

/** The request and response that a view is held to: Node's, or the richer ones that it declares. */
interface NodeCall extends CallShape {
  before: this['view'] extends (req: infer Req, res: infer Res, ...rest: never) => unknown
    ? [
        Req extends IncomingMessage | Http2ServerRequest ? Req : IncomingMessage,
        Res extends ServerResponse | Http2ServerResponse ? Res : ServerResponse,
      ]
    : [IncomingMessage, ServerResponse];
}

/** A listener for `node:http`, `node:https` and `node:http2`, and Express or Connect middleware. */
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
    // As another handler's view, it is given a context.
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
