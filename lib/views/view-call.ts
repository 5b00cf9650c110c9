// Lets the built-in views, such as `byMethod`, work with the Node handler, with the Fetch handler, and when a test
// calls them directly.
import type { Address } from '../protocol/address.js';
import type { Context, MiddlewareContext } from './context.js';
import type { HeaderFields } from '../protocol/headers.js';
import type { Callable } from './marks.js';
import { plainPage, sendPage, toResponse, type NodeResponse, type Page } from '../protocol/page.js';

// The key under which a view's context holds the `Services` object, through which a built-in view calls back into the
// HTTP handler. The key uses `Symbol.for`, so that it works even if the view and the handler come from two installed
// copies of this package.
export const EXCHANGE = Symbol.for('urls-sugar.exchange');

/** What the HTTP handler offers to built-in views such as `byMethod` and `redirectTo`. It is not public API. */
export interface Services {
  readonly address: Address;
  /** Responds with an error status such as 405, through the user's error handler for it, or else with a plain page. */
  refuse?(context: MiddlewareContext, status: number, headers: HeaderFields): unknown;
  /**
   * Returns the kwargs that the answering endpoint would get if the request's path ended in a slash, if it would match.
   */
  kwargsWithSlash?(): Readonly<Record<string, unknown>> | undefined;
  /** Treats the request as a miss. If the `debug` option is on, the 404 page shows `reason`. */
  miss(context: MiddlewareContext, reason: string): unknown;
  /** Runs the middleware in `chain`, and then the view. `given` holds the view's arguments. */
  through(chain: readonly Callable[], view: Callable, given: readonly unknown[], context: MiddlewareContext): unknown;
}

/** A view's arguments, normalised from Node's `(req, res, context)` or Fetch's `(request, context)`. */
export interface ViewCall {
  readonly method: string;
  /** Node's response object. It is `undefined` with the Fetch handler. */
  readonly res: NodeResponse | undefined;
  readonly context: Context | undefined;
  /**
   * The HTTP handler's helper methods, with which a built-in view can send a 404, for example. It is `undefined` if a
   * test has made the context by hand.
   */
  readonly exchange: Services | undefined;
}

export function readCall(given: readonly unknown[]): ViewCall {
  const [{ method }, second] = given as [{ method: string }, Partial<NodeResponse> | undefined];
  const res = typeof second?.writeHead === 'function' ? (second as NodeResponse) : undefined;
  const context = given[res ? 2 : 1] as (Context & { [EXCHANGE]?: Services }) | undefined;
  return { method, res, context, exchange: context?.[EXCHANGE] };
}

export function reply({ res }: ViewCall, page: Page): Response | void {
  return res ? sendPage(res, page) : toResponse(page);
}

export function refuseCall(call: ViewCall, status: number, headers: HeaderFields): unknown {
  const { context, exchange } = call;
  return exchange?.refuse && context && !('error' in context)
    ? exchange.refuse(context, status, headers)
    : reply(call, plainPage(status, headers));
}

/**
 * Responds to an HTTP method that the view does not support: 204 for OPTIONS, and 405 for any other. Both responses
 * list the supported methods in `Allow`.
 */
export function answerOtherMethod(call: ViewCall, allowed: string): unknown {
  const headers = { Allow: allowed };
  return call.method === 'OPTIONS' ? reply(call, { status: 204, headers, body: null }) : refuseCall(call, 405, headers);
}
