// What the package's own views need, to work under both handlers and when they are called by hand.
import type { Address } from '../protocol/address.js';
import type { Context, MiddlewareContext } from './context.js';
import type { HeaderFields } from '../protocol/headers.js';
import type { Callable } from './marks.js';
import { plainPage, sendPage, toResponse, type NodeResponse, type Page } from '../protocol/page.js';

// A registered symbol, so that a view from one copy of the package works under another's handler.
export const EXCHANGE = Symbol.for('urls-sugar.exchange');

/** What a context lets the package's own views do. */
export interface Services {
  readonly address: Address;
  /** Answers with that status's own handler, or else its default page. */
  refuse?(context: MiddlewareContext, status: number, headers: HeaderFields): unknown;
  /** `reason` is for the `debug` page. */
  miss(context: MiddlewareContext, reason: string): unknown;
  /** Calls a view inside middleware. `given` are the view's arguments. */
  through(chain: readonly Callable[], view: Callable, given: readonly unknown[], context: MiddlewareContext): unknown;
}

/** The arguments of a view. `exchange` is there only under a handler. */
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

/** The answer to a method that a view has no use for. */
export function answerOtherMethod(call: ViewCall, allowed: string): unknown {
  const headers = { Allow: allowed };
  return call.method === 'OPTIONS' ? reply(call, { status: 204, headers, body: null }) : refuseCall(call, 405, headers);
}
