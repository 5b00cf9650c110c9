// The pipeline's calls, for a `Request` and a `Response`.
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import type { Address } from '../views/address.js';
import type { ErrorContext, MiddlewareContext } from '../views/context.js';
import { Exchange, type Stage } from './exchange.js';
import { addToFetch, type HeaderFields } from '../views/headers.js';
import { isResponse, toResponse, type Page } from '../views/page.js';
import { Settings } from './settings.js';
import type { Callable } from '../views/marks.js';

export class FetchExchange extends Exchange<Promise<Response>> {
  protected readonly handOver = undefined;
  readonly #request: Request;
  /** On Bun, a view that has upgraded the request to a WebSocket returns nothing. */
  readonly #mayUpgrade: boolean;

  constructor(settings: Settings, request: Request, address: Address, env: unknown, executionCtx: unknown) {
    super(settings, request, address, env, executionCtx);
    this.#request = request;
    this.#mayUpgrade =
      'Bun' in globalThis &&
      isRecord(env) &&
      'upgrade' in env &&
      request.headers.get('upgrade')?.toLowerCase() === 'websocket';
  }

  protected header(name: string): string | undefined {
    return this.#request.headers.get(name) ?? undefined;
  }

  protected callView(view: Callable, context: MiddlewareContext): Promise<Response> {
    return this.#answerOf(() => view(this.#request, context), 'the view', context, undefined);
  }

  protected callMiddleware(
    middleware: Callable,
    context: MiddlewareContext,
    onward: () => Promise<Response>,
  ): Promise<Response> {
    let inner: Promise<Response> | undefined;
    const next = (): Promise<Response> => (inner ??= onward().then(withOpenHeaders));
    return this.#answerOf(() => middleware(this.#request, next, context), 'a middleware', context, undefined);
  }

  protected callErrorView(
    view: Callable,
    context: ErrorContext,
    headers: HeaderFields,
    stage: Stage,
  ): Promise<Response> {
    const call = async (): Promise<unknown> => {
      const given = await view(this.#request, context);
      if (!isResponse(given) || given.bodyUsed || Object.keys(headers).length === 0) return given;
      const response = withOpenHeaders(given);
      addToFetch(response.headers, headers);
      return response;
    };
    return this.#answerOf(call, 'the error handler', context, stage);
  }

  protected send(page: Page): Promise<Response> {
    return Promise.resolve(toResponse(page));
  }

  protected startOver(): boolean {
    return true;
  }

  async #answerOf(call: () => unknown, caller: string, context: MiddlewareContext, stage: Stage): Promise<Response> {
    try {
      const given = await call();
      if (isResponse(given) && !given.bodyUsed) return given;
      if (given === undefined && this.#mayUpgrade && caller === 'the view') return new Response(null, { status: 101 });
      const where = context.route ? ` for ${context.route.pattern}` : '';
      throw new TypeError(
        `${caller}${where} must return a Response, not ${isResponse(given) ? 'one that was already read' : show(given)}`,
      );
    } catch (error) {
      return this.fail(error, context, stage);
    }
  }
}

/** The headers of a response from `fetch` or `Response.redirect` cannot be changed; those of its copy can. */
function withOpenHeaders(response: Response): Response {
  try {
    response.headers.delete('x-urls-sugar');
    return response;
  } catch {
    // An upgrade or a network error cannot be copied.
    return response.status < 200 ? response : new Response(response.body, response);
  }
}
