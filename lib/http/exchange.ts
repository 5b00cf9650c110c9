// Takes one request through the steps that the Node handler and the Fetch handler share: global middleware, the matched
// route's middleware, the view and, if something fails, an error handler.
import { explain } from '../check/explain.js';
import { NONE } from '../define/part.js';
import { handled } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { Row } from '../table/row.js';
import { linkPrefix } from '../url/location.js';
import { splitTarget } from '../url/target.js';
import type { Address } from '../protocol/address.js';
import type { ErrorContext, MiddlewareContext } from '../views/context.js';
import type { HeaderFields } from '../protocol/headers.js';
import { HttpError, meaningOf, routineError } from '../protocol/http-error.js';
import type { Callable } from '../views/marks.js';
import { debugPage, plainPage, type Page } from '../protocol/page.js';
import { CHOSEN_WEIGHT, readRanges, type LanguageRange } from './accept-language.js';
import { Chain } from './chain.js';
import { createContext, type Shared } from './create-context.js';
import { MISS, Search, type Outcome } from './search.js';
import { Settings, type ErrorHandler } from './settings.js';

/**
 * Hands the request back to the surrounding framework, for example through Express's `next`. It is called without
 * `failure` when no route answers, and with `failure` when the user has set no error handler for an error.
 */
export type HandOver<Answer> = (failure?: { error: unknown; headers: HeaderFields }) => Answer;

/**
 * The `context` object that is passed to an error handler stores that error handler under this key. When something
 * throws, the key shows whether it was the error handler itself that failed.
 */
const HANDLER = Symbol();
const NO_HEADERS: HeaderFields = {};

function refusePass(): never {
  throw new TypeError('only the view or middleware of a route can pass');
}

export function handlerOf(context: MiddlewareContext): ErrorHandler | undefined {
  return (context as { [HANDLER]?: ErrorHandler })[HANDLER];
}

/**
 * Handles one HTTP request from start to finish. There is a subclass for Fetch and one for Node. Each calls the user's
 * views and middleware with its own kind of arguments, and passes whatever they throw to `this.fail`.
 */
export abstract class Exchange<Answer> extends Chain<Answer> implements Shared {
  readonly state = {};
  readonly #settings: Settings;
  readonly #search: Search;
  /** How the request is currently being answered: by a matched row's view, by a redirect or by a 404. */
  #outcome = MISS;
  /**
   * The request object after global middleware has run. A route's middleware may replace the request, so it is reset to
   * this object when that route falls through to the next one.
   */
  #sharedRequest: unknown;
  /**
   * The `context` object that is passed to global middleware. When the request falls through to another route, this
   * object is updated in place to describe that route.
   */
  #outer: MiddlewareContext | undefined;

  constructor(
    settings: Settings,
    request: unknown,
    readonly address: Address,
    readonly env: unknown,
    readonly executionCtx: unknown,
  ) {
    super();
    this.request = request;
    this.#settings = settings;
    this.#search = new Search(address, settings);
  }

  protected abstract readonly handOver: HandOver<Answer> | undefined;
  protected abstract header(name: string): string | undefined;
  /**
   * Lets the subclass prepare for the matched route, redirect or 404 that is about to be handled, before its middleware
   * and view run. For example, the Node subclass sets `req.params` here.
   */
  protected abstract begin(outcome: Outcome): void;
  protected abstract callView(view: Callable, context: MiddlewareContext): Answer;
  protected abstract callErrorView(view: Callable, context: ErrorContext, headers: HeaderFields): Answer;
  protected abstract send(page: Page): Answer;
  /**
   * A view calls `context.pass()` to fall through to the next route. This turns that route's response into the return
   * value of `pass()`: a promise under Fetch, and nothing under Node.
   */
  protected abstract passed(answer: Answer): Answer;
  /**
   * Clears the headers that a view set before it failed, so that an error page can be sent instead. Returns false if
   * that is too late, because the response has already begun.
   */
  protected abstract startOver(): boolean;
  /** Returns true if the error was caused only by the client disconnecting. */
  protected abstract isDisconnect(error: unknown): boolean;
  /** Ends a request whose client has disconnected. */
  protected abstract abandon(): Answer;

  start(): Answer {
    const { use } = this.#settings;
    const outcome = this.#firstOutcome();
    if (use.length === 0) return this.#enter(outcome);
    if (outcome === MISS && this.handOver && !this.#settings.handlerFor(404, undefined)) return this.handOver();
    this.#turnTo(outcome);
    this.#outer = this.#contextFor(outcome, refusePass);
    return this.run(use, this.#outer, () => this.#enter(outcome));
  }

  miss(context?: MiddlewareContext, reason?: string): Answer {
    return this.divert(() =>
      context && this.#rowOf(context)?.endpoint.scopeOptions.errorView !== undefined
        ? this.#answerMiss(context)
        : this.#enter(this.#search.miss(), reason),
    );
  }

  refuse(context: MiddlewareContext, status: number, headers: HeaderFields): Answer {
    const handler = this.#settings.ownHandlerFor(status, this.#rowOf(context));
    return handler
      ? this.#callHandler(handler, routineError(status), status, headers, context)
      : this.send(plainPage(status, headers));
  }

  through(
    chain: readonly Callable[],
    view: Callable,
    [request]: readonly unknown[],
    context: MiddlewareContext,
  ): Answer {
    this.request = request;
    return this.run(chain, context, () => this.callView(view, context));
  }

  /**
   * True if routing might have to alter the view's response. A redirect to the visitor's language (the option
   * `chooseLanguage`) adds a `Vary` header, and the response to OPTIONS may have its body removed.
   */
  protected get mayAmendAnswer(): boolean {
    return this.#settings.chooseLanguage !== false || this.address.method === 'OPTIONS';
  }

  protected isHandlersOwn(context: MiddlewareContext): boolean {
    return context === this.#outer;
  }

  protected report(error: unknown): void {
    if (!this.isDisconnect(error)) this.#settings.report(error, this.request);
  }

  /**
   * Responds to an error from a view or middleware by calling the matching error handler. If that throws too, the error
   * handler for 500 is called, and if that throws, a plain 500 page is sent, so this cannot loop.
   *
   * @param isHandedOn True if middleware called `next(error)` instead of throwing.
   */
  protected fail(error: unknown, context: MiddlewareContext, isHandedOn: boolean): Answer {
    return this.divert(() => (this.isDisconnect(error) ? this.abandon() : this.#recover(error, context, isHandedOn)));
  }

  #recover(error: unknown, context: MiddlewareContext, isHandedOn: boolean): Answer {
    const settings = this.#settings;
    const failed = handlerOf(context);
    const meaning = failed ? undefined : meaningOf(error, isHandedOn);
    const { status, headers } = meaning ?? { status: 500, headers: NO_HEADERS };
    const handler = settings.handlerFor(status, failed ? undefined : this.#rowOf(context));
    const isHandedOver = this.handOver !== undefined && !handler;
    const isInTime = this.startOver();
    // Reporting an error means calling the user's `onError`, or else logging it. A deliberate error, such as a thrown
    // 403, is reported only if it is too late to send its page. An unexpected error is always reported, except that we
    // do not log one that is handed to a framework such as Express, which logs it itself.
    if (meaning?.isMeant ? !isInTime : !isHandedOver || settings.onError) this.report(error);
    if (isHandedOver) return (this.handOver as HandOver<Answer>)({ error, headers });
    if (!isInTime) return undefined as Answer;
    return handler && handler !== failed
      ? this.#callHandler(handler, error, status, headers, context)
      : this.send(plainPage(status, headers));
  }

  /**
   * Returns the row whose `errorView` option (a custom error handler) applies to this request. Normally that is the
   * matched row. If no route matched, it is the catch-all row of an enclosing include, such as `api/` for `/api/typo`.
   */
  #rowOf(context: MiddlewareContext): Row | undefined {
    return (context.route as Row | undefined) ?? this.#outcome.match?.route;
  }

  #firstOutcome(): Outcome {
    const { address } = this;
    const { mount } = this.#settings;
    if (mount !== '' || address.mount !== '') {
      try {
        const proxy = typeof mount === 'string' ? mount : askMount(mount, this.request);
        const framework = linkPrefix(address.mount);
        if (proxy === undefined || framework === undefined) {
          throw new HttpError(400, 'the mount point has a dot segment');
        }
        address.mount = proxy + framework;
      } catch (error) {
        address.mount = '';
        return { ...MISS, failure: { error } };
      }
    }
    return this.#search.first() ?? this.#nextOutcome();
  }

  #nextOutcome(): Outcome {
    try {
      return this.#search.next(() => this.#wantedLanguages());
    } catch (error) {
      return { ...MISS, failure: { error } };
    }
  }

  #wantedLanguages(): LanguageRange[] {
    const { chooseLanguage } = this.#settings;
    const tag = typeof chooseLanguage === 'function' ? handled(chooseLanguage(this.request)) : undefined;
    if (tag && typeof tag !== 'string') {
      throw new TypeError(`chooseLanguage must return a string or nothing, at once, not ${show(tag)}`);
    }
    return [
      ...(typeof tag === 'string' ? [{ tag, weight: CHOSEN_WEIGHT }] : []),
      ...readRanges(this.header('accept-language')),
    ];
  }

  #turnTo(outcome: Outcome): void {
    if (outcome !== this.#outcome) this.begin((this.#outcome = outcome));
  }

  /**
   * Runs the middleware of the outcome's row, and then calls the view or sends the redirect or error page. If the
   * result is a 404 and the option `debug` is on, the page shows `reason`.
   */
  #enter(outcome: Outcome, reason?: string): Answer {
    const { match, isMiss, page, methodUse = NONE, failure } = outcome;
    this.request = this.#sharedRequest ??= this.request;
    this.#turnTo(outcome);
    const pass = match && this.once(() => this.divert(() => this.#enter(isMiss ? MISS : this.#nextOutcome())));
    const context = this.#contextFor(outcome, pass ? () => this.passed(pass()) : refusePass);
    if (this.#outer) Object.assign(this.#outer, context, { pass: refusePass });
    const answer = (): Answer => {
      if (failure) return this.fail(failure.error, context, false);
      if (isMiss) return this.#answerMiss(context, reason);
      if (page) return this.run(methodUse, context, () => this.send(page));
      return this.callView(this.#settings.viewOf((match as { route: Row }).route), context);
    };
    return match ? this.run(this.#settings.middlewareOf(match.route), context, answer) : answer();
  }

  #answerMiss(context: MiddlewareContext, reason?: string): Answer {
    const { debug, router, resolver } = this.#settings;
    const handler = this.#settings.handlerFor(404, this.#rowOf(context));
    if (handler) return this.#callHandler(handler, routineError(404), 404, NO_HEADERS, context);
    if (this.handOver) return this.handOver();
    if (!debug) return this.send(plainPage(404));
    const { target, authority } = this.address;
    const { path } = splitTarget(target);
    const url = resolver.hosts.length > 0 && authority.hostname ? `http://${authority.hostname}${path}` : path;
    const remark = reason ?? (this.#search.hasMatched ? 'Each view that had its turn has passed.' : '');
    return this.send(debugPage(`${explain(router, url)}\n${remark}`.trimEnd()));
  }

  #callHandler(
    handler: ErrorHandler,
    error: unknown,
    status: number,
    headers: HeaderFields,
    context: MiddlewareContext,
  ): Answer {
    // `Object.assign` is used for speed. Written as `{ ...context, status, error }`, this copy takes a third of the
    // time of a whole 404 request.
    const own = Object.assign({}, context, { pass: refusePass, status, error, [HANDLER]: handler });
    return this.callErrorView(handler.view, own, headers);
  }

  #contextFor(outcome: Outcome, pass: () => Answer): MiddlewareContext {
    const settings = this.#settings;
    const { match, isMiss } = outcome;
    const language = match?.route.language ?? (isMiss ? settings.languages.languageOf(this.address) : undefined);
    const table =
      match && isMiss
        ? { resolver: settings.misses?.resolver ?? settings.resolver, reverser: settings.reverser }
        : settings;
    return createContext(outcome, language, table, this, pass);
  }
}

function askMount(mount: Callable, request: unknown): string | undefined {
  const cut = handled(mount(request)) ?? '';
  if (typeof cut !== 'string') throw new TypeError(`mount must return a string, not ${show(cut)}`);
  return linkPrefix(cut);
}
