// Calls views and middleware in the Fetch style, where they take a `Request` and return a `Response`.
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import type { ErrorContext, MiddlewareContext } from '../views/context.js';
import { addToFetch, type HeaderFields } from '../protocol/headers.js';
import type { Callable } from '../views/marks.js';
import { isResponse, plainPage, toResponse, type Page } from '../protocol/page.js';
import { fetchTurn, type FetchTurn, type Onward } from './chain.js';
import { isFetchDisconnect } from './disconnect.js';
import { Exchange, handlerOf } from './exchange.js';
import { copyOf, withOwnHeaders } from './responses.js';
import type { Outcome } from './search.js';

/** A view's result. A synchronous view's response is passed along without a promise around it, which saves time. */
type Answer = Response | Promise<Response>;

export class FetchExchange extends Exchange<Answer> {
  protected readonly handOver = undefined;
  declare protected request: Request;
  /** The original request, before any middleware replaced it. Its abort signal shows if the client has disconnected. */
  #received!: Request;
  #vary: string | undefined;
  #isDroppingBody = false;
  /**
   * True once any middleware has been called. Middleware may set headers on the response that `next()` returns. So once
   * this flag is set, a response with immutable headers, such as one from `fetch`, is replaced by a copy.
   */
  #hasMiddleware = false;
  /**
   * Middleware must get a response with mutable headers, which can mean making a copy. This field remembers the latest
   * response that is known to be mutable, so that it is not checked or copied again for each middleware.
   */
  #own: Response | undefined;

  override start(): Answer {
    this.#received = this.request;
    const answer = super.start();
    if (!(answer instanceof Promise)) return this.#amended(answer);
    // `#amended` makes final changes to a response, such as adding a `Vary` header to a language redirect. If this
    // request cannot need any such change, `answer` is returned directly, to save the cost of an extra promise.
    return this.mayAmendAnswer ? answer.then((response) => this.#amended(response)) : answer;
  }

  protected header(name: string): string | undefined {
    return this.request.headers.get(name) ?? undefined;
  }

  protected begin({ vary, dropsBody = false }: Outcome): void {
    this.#isDroppingBody ||= dropsBody;
    this.#vary ??= vary;
  }

  protected callView(view: Callable, context: MiddlewareContext): Answer {
    try {
      return this.#settle(view(this.request, context), context, undefined);
    } catch (error) {
      return this.fail(error, context, false);
    }
  }

  protected callMiddleware(middleware: Callable, context: MiddlewareContext, onward: Onward<Answer>): Answer {
    this.#hasMiddleware = true;
    const turn: FetchTurn<Answer> = fetchTurn(
      middleware,
      onward,
      (error) => this.fail(error, context, true),
      (response) => this.divert(() => this.#checked(response, context, turn)),
    );
    try {
      return this.#settle(middleware(this.request, turn.next, context), context, turn);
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

  protected defer(action: () => Answer): Answer {
    return Promise.resolve().then(action);
  }

  protected startOver(): boolean {
    return true;
  }

  protected isDisconnect(error: unknown): boolean {
    return isFetchDisconnect(this.#received, error);
  }

  /**
   * Makes a placeholder response for a client that has disconnected. The client never gets it, but middleware may log
   * it. The status is 499, which nginx also logs for a disconnected client.
   */
  protected abandon(): Answer {
    return this.send(plainPage(499));
  }

  #amended(response: Response): Response {
    if (this.#isDroppingBody) {
      response.body?.cancel().catch((error: unknown) => this.report(error));
      response = copyOf(response, null);
      if (response.status >= 200) {
        for (const name of ['Content-Length', 'Content-Encoding']) response.headers.delete(name);
      }
    }
    return this.#vary === undefined ? response : this.#withHeaders(response, { Vary: this.#vary });
  }

  #withHeaders(response: Response, headers: HeaderFields): Response {
    const copy = (this.#own = copyOf(response));
    if (copy !== response) addToFetch(copy.headers, headers);
    return copy;
  }

  #settle(given: unknown, context: MiddlewareContext, turn: FetchTurn<Answer> | undefined): Answer {
    if (typeof (given as PromiseLike<unknown> | undefined)?.then !== 'function') {
      return this.#checked(given, context, turn);
    }
    return Promise.resolve(given).then(
      (value) => this.#checked(value, context, turn),
      (error: unknown) => this.fail(error, context, false),
    );
  }

  #checked(given: unknown, context: MiddlewareContext, turn: FetchTurn<Answer> | undefined): Answer {
    try {
      if (isResponse(given) && !given.bodyUsed) {
        return this.#hasMiddleware && given !== this.#own ? (this.#own = withOwnHeaders(given)) : given;
      }
      // Middleware must normally return a response. But Express-style middleware calls `next(error)` and returns
      // nothing, so the refusal from that call is used as its response.
      if (given === undefined && turn?.refusal) return turn.refusal;
      const isHandler = !turn && handlerOf(context) !== undefined;
      if (given === undefined && !turn && !isHandler && this.#mayHaveUpgraded()) {
        return new Response(null, { status: 101 });
      }
      const where = context.route ? ` for ${context.route.pattern}` : '';
      const got = isResponse(given) ? 'one that was already read' : show(given);
      throw new TypeError(
        `${isHandler ? 'the error handler' : turn ? 'a middleware' : 'the view'}${where} must return a Response, not ${got}`,
      );
    } catch (error) {
      return this.fail(error, context, false);
    }
  }

  /**
   * Returns true if the view may have upgraded the request to a WebSocket on Bun. A view that returns no response is
   * normally an error, but Bun expects no response after an upgrade.
   */
  #mayHaveUpgraded(): boolean {
    return (
      'Bun' in globalThis &&
      isRecord(this.env) &&
      'upgrade' in this.env &&
      this.header('upgrade')?.toLowerCase() === 'websocket'
    );
  }
}
