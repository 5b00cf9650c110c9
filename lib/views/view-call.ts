// Lets the package's own views, such as `byMethod`, work under both handlers and when a test calls them directly.
import type { Address } from '../protocol/address.js';
import type { Context, MiddlewareContext } from './context.js';
import type { HeaderFields } from '../protocol/headers.js';
import type { Callable } from './marks.js';
import { plainPage, sendPage, toResponse, type NodeResponse, type Page } from '../protocol/page.js';

// A context holds its `Services` under this key. The symbol is registered, so that a view from one copy of the package
// works under the handler of another.
export const EXCHANGE = Symbol.for('urls-sugar.exchange');

/** The package's own views use these services of the handler. Users' views do not see them. */
export interface Services {
  readonly address: Address;
  /** Answers with that status's own handler, or else its default page. */
  refuse?(context: MiddlewareContext, status: number, headers: HeaderFields): unknown;
  /** Answers the request as a miss. `reason` is shown on the `debug` page. */
  miss(context: MiddlewareContext, reason: string): unknown;
  /** Calls a view inside middleware. `given` are the view's arguments. */
  through(chain: readonly Callable[], view: Callable, given: readonly unknown[], context: MiddlewareContext): unknown;
}

/**
 * Holds a view's arguments in one form for both handlers. `res` is set only on Node, and `exchange` only if the context
 * came from this package.
 */
export interface ViewCall {
  readonly method: string;
  readonly res: NodeResponse | undefined;
  readonly context: Context | undefined;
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

/** Answers a method that a view does not serve: OPTIONS gets a 204 and any other a 405, both with `Allow`. */
export function answerOtherMethod(call: ViewCall, allowed: string): unknown {
  const headers = { Allow: allowed };
  return call.method === 'OPTIONS' ? reply(call, { status: 204, headers, body: null }) : refuseCall(call, 405, headers);
}
