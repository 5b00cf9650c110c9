// The pipeline's calls, for a `Request` and a `Response`.
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import type { ErrorContext, MiddlewareContext } from '../views/context.js';
import { addToFetch, type HeaderFields } from '../views/headers.js';
import type { Callable } from '../views/marks.js';
import { isRequest, isResponse, toResponse, type Page } from '../views/page.js';
import { Exchange, handlerOf } from './exchange.js';
import { copyOf, withOwnHeaders } from './responses.js';
import type { Outcome } from './search.js';

/** An answer that is ready is not made to wait for a promise. */
type Answer = Response | Promise<Response>;

export class FetchExchange extends Exchange<Answer> {
  protected readonly handOver = undefined;
  declare protected request: Request;
  #vary: string | undefined;
  /** From then on, each answer must have headers that can be changed. */
  #hasMiddleware = false;
  /** The last one that is known to. */
  #own: Response | undefined;

  override start(): Answer {
    const answer = super.start();
    // A view that passes later may still lead to an outcome that varies.
    return answer instanceof Promise
      ? this.mayVary
        ? answer.then((response) => this.#varied(response))
        : answer
      : this.#varied(answer);
  }

  protected header(name: string): string | undefined {
    return this.request.headers.get(name) ?? undefined;
  }

  protected begin({ vary }: Outcome): void {
    this.#vary ??= vary;
  }

  protected callView(view: Callable, context: MiddlewareContext): Answer {
    try {
      return this.#settle(view(this.request, context), context, undefined);
    } catch (error) {
      return this.fail(error, context, false);
    }
  }

  protected callMiddleware(middleware: Callable, context: MiddlewareContext, onward: () => Answer): Answer {
    this.#hasMiddleware = true;
    const step: Step = { refusal: undefined };
    const next = (given?: unknown): Promise<Response> => {
      if (given instanceof Error) step.refusal ??= Promise.resolve(this.fail(given, context, true));
      else if (given !== undefined && isRequest(given)) this.request = given;
      return step.refusal ?? Promise.resolve(onward());
    };
    try {
      return this.#settle(middleware(this.request, next, context), context, step);
    } catch (error) {
      return this.fail(error, context, false);
    }
  }

  protected callErrorView(view: Callable, context: ErrorContext, headers: HeaderFields): Answer {
    if (Object.keys(headers).length === 0) return this.callView(view, context);
    const withHeaders = async (...given: unknown[]): Promise<unknown> => {
      const response = await view(...given);
      return isResponse(response) && !response.bodyUsed ? this.#withHeaders(response, headers) : response;
    };
    return this.callView(withHeaders, context);
  }

  protected send(page: Page): Answer {
    return (this.#own = toResponse(page));
  }

  protected passed(answer: Answer): Answer {
    return Promise.resolve(answer);
  }

  protected startOver(): boolean {
    return true;
  }

  #varied(response: Response): Response {
    return this.#vary === undefined ? response : this.#withHeaders(response, { Vary: this.#vary });
  }

  #withHeaders(response: Response, headers: HeaderFields): Response {
    const copy = (this.#own = copyOf(response));
    if (copy !== response) addToFetch(copy.headers, headers);
    return copy;
  }

  #settle(given: unknown, context: MiddlewareContext, step: Step | undefined): Answer {
    if (typeof (given as PromiseLike<unknown> | undefined)?.then !== 'function') {
      return this.#checked(given, context, step);
    }
    return Promise.resolve(given).then(
      (value) => this.#checked(value, context, step),
      (error: unknown) => this.fail(error, context, false),
    );
  }

  #checked(given: unknown, context: MiddlewareContext, step: Step | undefined): Answer {
    try {
      if (isResponse(given) && !given.bodyUsed) {
        return this.#hasMiddleware && given !== this.#own ? (this.#own = withOwnHeaders(given)) : given;
      }
      // Middleware that is written as for Node calls `next(error)`, and returns nothing.
      if (given === undefined && step?.refusal) return step.refusal;
      const isHandler = !step && handlerOf(context) !== undefined;
      if (given === undefined && !step && !isHandler && this.#mayHaveUpgraded()) {
        return new Response(null, { status: 101 });
      }
      const where = context.route ? ` for ${context.route.pattern}` : '';
      const got = isResponse(given) ? 'one that was already read' : show(given);
      throw new TypeError(
        `${isHandler ? 'the error handler' : step ? 'a middleware' : 'the view'}${where} must return a Response, not ${got}`,
      );
    } catch (error) {
      return this.fail(error, context, false);
    }
  }

  /** On Bun, a view that has upgraded the request to a WebSocket returns nothing. */
  #mayHaveUpgraded(): boolean {
    return (
      'Bun' in globalThis &&
      isRecord(this.env) &&
      'upgrade' in this.env &&
      this.header('upgrade')?.toLowerCase() === 'websocket'
    );
  }
}

/** One middleware's turn. */
interface Step {
  /** The error page, once it has handed an error to `next`. */
  refusal: Promise<Response> | undefined;
}
