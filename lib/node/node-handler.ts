import type { IncomingMessage, ServerResponse } from 'node:http';
import { show } from '../errors/messages.js';
import type { CallShape, Context, ErrorContext, HandlerOptions, ViewsMustFit } from '../http/context.js';
import { Dispatcher, type Call, type Decision } from '../http/dispatcher.js';
import { HttpError } from '../http/http-error.js';
import { sendPage } from '../http/page.js';
import type { SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { Router } from '../types/router.js';
import { mountOf } from './mount.js';

/** Under a framework, `Req` and `Res` may be its own request and response types. */
export type NodeView<Kwargs = {}, Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  context: Context<Kwargs>,
) => unknown;
export type NodeErrorView<Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  context: ErrorContext,
) => unknown;

type Next = (error?: unknown) => void;
type Handler = (req: IncomingMessage, res: ServerResponse, next?: Next) => void;

/** Declared as a method, whose parameters are compared both ways, so that it may take a framework's own types. */
type ErrorView = { view(req: IncomingMessage, res: ServerResponse, context: ErrorContext): unknown }['view'];

/** The request and response that a view is held to: Node's, or the richer ones that it declares. */
interface NodeCall extends CallShape {
  before: this['view'] extends (req: infer Req, res: infer Res, ...rest: never) => unknown
    ? [Req extends IncomingMessage ? Req : IncomingMessage, Res extends ServerResponse ? Res : ServerResponse]
    : [IncomingMessage, ServerResponse];
}

/** What a view may have said of a body that will not be sent. Other headers, such as a host's CORS ones, stay. */
const BODY_HEADERS =
  /^(?:content-(?!security-policy)|(?:accept-ranges|etag|expires|last-modified|location|trailer|transfer-encoding)$)/;

/** A `node:http` listener, and Express or Connect middleware. */
export function toNodeHandler<Routes extends AnyRoute>(
  router: Router<Routes> & ViewsMustFit<Routes, NodeCall>,
  options?: HandlerOptions<ErrorView, IncomingMessage>,
): Handler;
export function toNodeHandler(router: SomeRouter, options?: HandlerOptions<ErrorView, IncomingMessage>): Handler {
  const dispatcher = new Dispatcher(router, options);

  function carryOut(decision: Decision, req: IncomingMessage, res: ServerResponse, next: Next | undefined): void {
    if (decision.kind === 'view' || decision.kind === 'error-view') {
      call(decision, req, res, next);
    } else if (next && decision.kind !== 'page') {
      if (decision.kind === 'miss') next();
      // A host takes a falsy value, or the word "route", for no error at all.
      else {
        next(
          typeof decision.error === 'object' && decision.error
            ? decision.error
            : new Error(`a view threw ${show(decision.error)}`),
        );
      }
    } else if (!res.headersSent) {
      sendPage(res, decision.kind === 'page' ? decision.page : decision.page());
    }
  }

  function call(decision: Call, req: IncomingMessage, res: ServerResponse, next: Next | undefined): void {
    const { view, context } = decision;
    if (decision.kind === 'error-view') res.statusCode = decision.context.status;
    // Koa starts every response as a 404.
    else if (res.statusCode === 404) res.statusCode = 200;
    // Without a listener, a write after the end would crash the process.
    res.on('error', reportStreamError);
    try {
      const result = view(req, res, context) as PromiseLike<unknown> | undefined;
      if (typeof result?.then === 'function') {
        result.then(undefined, (error: unknown) => recover(error, decision, req, res, next));
      }
    } catch (error) {
      recover(error, decision, req, res, next);
    }
  }

  function recover(
    error: unknown,
    failed: Call,
    req: IncomingMessage,
    res: ServerResponse,
    next: Next | undefined,
  ): void {
    try {
      const decision = dispatcher.recover(error, failed, req, next !== undefined);
      if (res.headersSent) {
        // Only a cut connection tells the client that what it has is not the whole answer.
        if (!res.writableEnded) res.destroy();
        // Other errors were reported; this one was meant for a page that can no longer be sent.
        if (error instanceof HttpError && failed.kind === 'view') dispatcher.report(error, req);
        if (decision.kind !== 'error') return;
      } else {
        forgetAnswer(res);
      }
      carryOut(decision, req, res, next);
    } catch (failure) {
      dispatcher.report(failure, req);
      res.destroy();
    }
  }

  function reportStreamError(this: ServerResponse, error: Error): void {
    dispatcher.report(error, this.req);
  }

  return (req, res, next) => {
    const mount = mountOf(req, next !== undefined);
    if (mount) carryOut(dispatcher.decide(req.url ?? '/', mount), req, res, next);
    else next?.();
  };
}

/** Undoes what a failed view had prepared, so that an error page can take its place. */
function forgetAnswer(res: ServerResponse): void {
  for (const name of res.getHeaderNames()) if (BODY_HEADERS.test(name)) res.removeHeader(name);
  if (!/no-store|no-cache|private/i.test(String(res.getHeader('cache-control')))) res.removeHeader('cache-control');
  res.statusMessage = '';
  // After a `writeHead` with such a status has thrown, Node sends no body, and the client would wait for it.
  if (res.statusCode < 200 || res.statusCode === 204 || res.statusCode === 304) res.setHeader('Connection', 'close');
}
