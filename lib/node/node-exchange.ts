// Calls views and middleware in Node's style, where they take `req` and `res` and write the answer themselves.
import { ServerResponse, type IncomingMessage } from 'node:http';
import { show } from '../input/messages.js';
import type { Address } from '../protocol/address.js';
import type { Context, ErrorContext, MiddlewareContext } from '../views/context.js';
import { nodeTurn, refusalIn, type NodeTurn } from '../http/chain.js';
import { Exchange, handlerOf, type HandOver } from '../http/exchange.js';
import type { HeaderFields } from '../protocol/headers.js';
import { addToNode, dropPackaging, isResponse, sendPage, type Page } from '../protocol/page.js';
import type { Outcome } from '../http/search.js';
import { Settings } from '../http/settings.js';
import type { Callable } from '../views/marks.js';
import { dropBody, keepVary } from './amend-answer.js';
import { isNodeDisconnect, watchForReset } from './disconnect.js';
import { dropAnswerHeaders, errorForFramework } from './failed-answer.js';

export type Next = (error?: unknown) => void;

/**
 * Express adds these properties to Node's request, and Express middleware reads them. This router therefore updates
 * them too: for example, it puts the match's kwargs in `params`.
 */
interface ExpressRequest extends IncomingMessage {
  params?: object | undefined;
  next?: Next | undefined;
}

export class NodeExchange extends Exchange<void> {
  protected readonly handOver: HandOver<void> | undefined;
  readonly #req: ExpressRequest;
  readonly #res: ServerResponse;
  /**
   * The `req.params` that a framework such as Express had set. They are restored if the request goes back to the
   * framework unanswered.
   */
  readonly #params: object | undefined;
  #hasVaried = false;
  #isDroppingBody = false;
  /** Reports an `error` event on the response, for example when a view writes after calling `res.end()`. */
  #errorListener: ((error: Error) => void) | undefined;
  /**
   * `#prepare` wraps `res.end` to set `#hasEnded`, and keeps the wrapper here. If `res.end` later differs from this
   * field, middleware such as `compression` has replaced it, and it must be wrapped again.
   */
  #watchedEnd: unknown = ServerResponse.prototype.end;
  #hasEnded = false;
  #hasFailed = false;

  constructor(
    settings: Settings,
    req: ExpressRequest,
    res: ServerResponse,
    next: Next | undefined,
    address: Address,
    errorListener: (error: Error) => void,
  ) {
    super(settings, req, address, undefined, undefined);
    this.#req = req;
    this.#res = res;
    this.#errorListener = errorListener;
    const { params, next: ownNext } = req;
    this.#params = params;
    const wasBegun = res.headersSent;
    this.handOver =
      next &&
      ((failure) => {
        // Express leaves half an answer hanging, and would run its later routes behind a refusal.
        const isWholeSuccess = this.#isEnded && res.statusCode < 300;
        if (!failure && !wasBegun && !isWholeSuccess && this.#isTooLate()) return;
        // The framework will now write its own response, which must keep its body.
        this.#isDroppingBody = false;
        if (req.params !== params) req.params = params;
        if (req.next !== ownNext) req.next = ownNext;
        this.#safely(() => (failure ? this.#handError(next, failure.error, failure.headers) : next()));
      });
  }

  get #isEnded(): boolean {
    return this.#hasEnded || this.#res.writableEnded;
  }

  protected header(name: string): string | undefined {
    return this.#req.headers[name]?.toString();
  }

  protected begin({ match, vary, dropsBody }: Outcome): void {
    this.#req.params = { ...this.#params, ...match?.kwargs };
    if (dropsBody && !this.#isDroppingBody) {
      this.#isDroppingBody = true;
      dropBody(this.#res, () => this.#isDroppingBody);
    }
    if (vary === undefined || this.#hasVaried || this.#res.headersSent) return;
    this.#hasVaried = true;
    keepVary(this.#res, vary);
  }

  protected callView(view: Callable, context: MiddlewareContext): void {
    // Express's `res.render`, `res.sendFile` and `res.format` report errors by calling `req.next`. So `req.next` is
    // replaced with a function that sends those errors to this router's error handlers.
    if ('next' in this.#req) this.#req.next = this.#turnFor(context, () => this.#leave(context)).next;
    this.#call(view, undefined, context);
  }

  protected callMiddleware(middleware: Callable, context: MiddlewareContext, onward: () => void): void {
    const turn = this.#turnFor(context, onward);
    if ('next' in this.#req) this.#req.next = turn.next;
    this.#call(middleware, turn, context);
  }

  protected callErrorView(view: Callable, context: ErrorContext, headers: HeaderFields): void {
    if (this.#isTooLate()) return;
    this.#prepare();
    this.#res.statusCode = context.status;
    dropPackaging(this.#res);
    addToNode(this.#res, headers);
    this.callView(view, context);
  }

  protected send(page: Page): void {
    this.#safely(() => this.#isTooLate() || sendPage(this.#res, page));
  }

  protected passed(): void {}

  protected defer(action: () => void): void {
    queueMicrotask(() => this.#safely(action));
  }

  protected isDisconnect(error: unknown): boolean {
    return isNodeDisconnect(this.#req, this.#res, error);
  }

  protected abandon(): void {}

  protected startOver(): boolean {
    const res = this.#res;
    if (res.headersSent || this.#hasEnded) {
      // Part of the response is already sent, so no error page can follow. Closing the connection is the only way to
      // tell the client that the response is incomplete.
      if (!this.#isEnded) this.#cut();
      return false;
    }
    dropAnswerHeaders(res);
    if (this.#req.httpVersionMajor >= 2) return true;
    res.statusMessage = '';
    // Suppose that the view failed inside `writeHead(204, headers)`, because of an invalid header. Node still remembers
    // that a 204 has no body, and will discard the body of our error page. Closing the connection stops the client from
    // waiting for that body.
    if (res.statusCode < 200 || res.statusCode === 204 || res.statusCode === 304) res.setHeader('Connection', 'close');
    return true;
  }

  #turnFor(context: MiddlewareContext, onward: () => void): NodeTurn {
    return nodeTurn(
      (leaving) => {
        if (this.#hasFailed && !handlerOf(context)) return;
        if (!leaving || (leaving === 'route' && this.isHandlersOwn(context))) onward();
        else if (leaving === 'router' && !handlerOf(context)) this.miss(context);
        else this.#leave(context);
      },
      (error) => this.#fail(error, context, true),
    );
  }

  /** Passes, for example when middleware calls `next('route')`. */
  #leave(context: MiddlewareContext): void {
    try {
      void (context as Context).pass();
    } catch (error) {
      // `pass()` throws if it is called from an error handler, which may not pass.
      this.#fail(error, context, false);
    }
  }

  /**
   * Calls a view or a middleware, and handles any error that it throws or rejects with. `turn` is given only for
   * middleware, and holds its `next` function.
   */
  #call(callee: Callable, turn: NodeTurn | undefined, context: MiddlewareContext): void {
    const res = this.#res;
    const refusal = refusalIn(this.#isEnded, res.statusCode, this.address.target);
    if (refusal) return this.report(refusal);
    this.#prepare();
    // A view that returns a Fetch `Response` and ignores `res` would leave the client waiting, so we throw for that
    // below. A view that has called `stream.pipe(res)` is fine, and we detect it by the `error` listener that `pipe`
    // adds.
    const listeners = errorListenersOf(res);
    try {
      const result = turn ? callee(this.#req, res, turn.next, context) : callee(this.#req, res, context);
      if (typeof result !== 'object' || result === null || result === res) return;
      const settle = (value: unknown): void => {
        if (
          !isResponse(value) ||
          turn?.isCalled ||
          res.headersSent ||
          this.#hasEnded ||
          errorListenersOf(res) > listeners
        ) {
          return;
        }
        const caller = `${turn ? 'a middleware' : 'the view'}${context.route ? ` for ${context.route.pattern}` : ''}`;
        throw new TypeError(
          `${caller} returned a Response, which toNodeHandler() cannot send; write to res, or use toFetchHandler()`,
        );
      };
      if (typeof (result as PromiseLike<unknown>).then !== 'function') return settle(result);
      Promise.resolve(result)
        .then(settle)
        .catch((error: unknown) => this.#fail(error, context, false));
    } catch (error) {
      this.#fail(error, context, false);
    }
  }

  #prepare(): void {
    const res = this.#res;
    // This block is set-up that must run only once for each request. It clears `#errorListener`, so that later calls of
    // `#prepare` skip the block.
    if (this.#errorListener) {
      // Writing to a response that has ended emits `error`, which would crash the process if nothing listened.
      res.on('error', this.#errorListener);
      this.#errorListener = undefined;
      if (this.#req.httpVersionMajor === 2) watchForReset(this.#req);
      // Koa presets every response's status to 404. Reset it to 200, which a view that sets no status expects.
      if (res.statusCode === 404) res.statusCode = 200;
    }
    // If a view calls `res.end()` and then throws, the response is complete and must not be cut off. Middleware such as
    // `compression` makes `res.end` asynchronous, so `res.writableEnded` becomes true too late to tell. This wrapper
    // sets `#hasEnded` at once.
    const end = res.end as Callable;
    if (end === this.#watchedEnd || !Object.hasOwn(res, 'end')) return;
    res.end = this.#watchedEnd = ((...given: unknown[]) => {
      const result = end.apply(res, given);
      this.#hasEnded = true;
      return result;
    }) as ServerResponse['end'];
  }

  #fail(error: unknown, context: MiddlewareContext, isHandedOn: boolean): void {
    // One request can fail twice, for example if middleware calls `next(error)` and then throws. The first error starts
    // an error handler, which writes the response, so the second is only logged. The exception is an error from the
    // error handler itself (`handlerOf(context)` is set), which still needs an error page.
    if (this.#hasFailed && !handlerOf(context)) return this.report(error);
    this.#hasFailed = true;
    this.#safely(() => this.fail(error, context, isHandedOn));
  }

  #handError(next: Next, error: unknown, headers: HeaderFields): void {
    const res = this.#res;
    const given = errorForFramework(error);
    if (!res.headersSent) addToNode(res, headers);
    // A view may end its response and then throw, while the response is still being flushed to the client. Express
    // reacts to such a late error by closing the connection, which would cut the response short. So the error is passed
    // to Express only after the response has closed.
    if (this.#isEnded && !(res.writableEnded && res.writableFinished) && !res.destroyed) {
      res.once('close', () => this.#safely(() => next(given)));
    } else {
      next(given);
    }
  }

  #isTooLate(): boolean {
    if (!this.#res.headersSent) return false;
    this.startOver();
    this.report(
      new Error(`a view or middleware had begun an answer to ${show(this.address.target)}, and then went on`),
    );
    return true;
  }

  #safely(action: () => unknown): void {
    try {
      action();
    } catch (failure) {
      this.report(failure);
      this.#cut();
    }
  }

  #cut(): void {
    // An HTTP/2 stream must be destroyed with an error. Otherwise it ends cleanly, and the client takes half an answer
    // for a whole one.
    this.#res.destroy(this.#req.httpVersionMajor >= 2 ? new Error('the answer failed after it had begun') : undefined);
  }
}

/** Counts the response's `error` listeners. A mock response in a user's test may have no `listenerCount` method. */
function errorListenersOf(res: Partial<ServerResponse>): number {
  return res.listenerCount?.('error') ?? 0;
}
