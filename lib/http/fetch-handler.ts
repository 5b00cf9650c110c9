import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import type { SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { Router } from '../types/router.js';
import type { Context, ErrorContext, HandlerOptions, ViewsMustFit } from './context.js';
import { Dispatcher, UNMOUNTED, type Decision } from './dispatcher.js';
import { toResponse } from './page.js';

type Answer = Response | Promise<Response>;

export type FetchView<Kwargs = {}> = (request: Request, context: Context<Kwargs>) => Answer;
export type FetchErrorView = (request: Request, context: ErrorContext) => Answer;
type FetchHandlerOptions = HandlerOptions<FetchErrorView, Request>;

/** A function from `Request` to `Response`, which never rejects. */
export function toFetchHandler<Routes extends AnyRoute>(
  router: Router<Routes> & ViewsMustFit<Routes, { view: unknown; before: [Request]; result: Answer }>,
  options?: FetchHandlerOptions,
): (request: Request) => Promise<Response>;
export function toFetchHandler(
  router: SomeRouter,
  options?: FetchHandlerOptions,
): (request: Request) => Promise<Response> {
  const dispatcher = new Dispatcher(router, options);

  const answer = async (decision: Decision, request: Request): Promise<Response> => {
    if (decision.kind === 'page') return toResponse(decision.page);
    if (decision.kind === 'miss' || decision.kind === 'error') return toResponse(decision.page());
    try {
      const { view, context } = decision;
      const response = await view(request, context);
      // Not `instanceof`, because some servers replace the global class.
      const isResponse =
        isRecord(response) && typeof response.status === 'number' && typeof response.arrayBuffer === 'function';
      if (isResponse && !response.bodyUsed) return response as unknown as Response;
      throw new TypeError(
        `the view for ${context.route?.pattern ?? 'an error'} must return a Response, not ${isResponse ? 'one that was already read' : show(response)}`,
      );
    } catch (error) {
      return answer(dispatcher.recover(error, decision, request), request);
    }
  };

  return async (request) => {
    const response = await answer(dispatcher.decide(request.url, UNMOUNTED), request);
    if (request.method !== 'HEAD' || !response.body) return response;
    response.body.cancel().catch((error: unknown) => dispatcher.report(error, request));
    // Given no body at all, some servers announce a length of 0, which is not what GET would send.
    const body = response.headers.has('Content-Length')
      ? null
      : new ReadableStream({ pull: (stream) => stream.close() }, { highWaterMark: 0 });
    return new Response(body, { status: response.status, statusText: response.statusText, headers: response.headers });
  };
}
