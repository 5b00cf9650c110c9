// Takes one request through the steps that the Node handler and the Fetch handler share: the handler's middleware, the
// matched row's middleware, the view and, if something fails, an error handler.
import { explain } from '../check/explain.js';
import { NONE } from '../define/part.js';
import { attempt, handled } from '../input/predicates.js';
import { show } from '../input/messages.js';
import type { Kwargs } from '../resolve/kwargs.js';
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
import { kwargsWithSlash, MISS, Search, type Outcome } from './search.js';
import { Settings, type ErrorHandler } from './settings.js';

/**
 * Hands the request back to the surrounding framework, for example by calling Express's `next`. It has two uses:
 * - The request is a miss. There is then no argument.
 * - An error occurred, and the user has set no error handler for it. `failure` then holds the error.
 */
export type HandOver<Answer> = (failure?: { error: unknown; headers: HeaderFields }) => Answer;

/**
 * Before an error handler is called, it is stored as `context[HANDLER]`. If an error is then caught, this property
 * tells us which error handler threw. Calling that handler again could loop for ever.
 */
const HANDLER = Symbol();
const NO_HEADERS: HeaderFields = {};
/** Each pass calls the next row's view from within the last one's. After this many, the stack is given up. */
const PASSES_PER_STACK = 16;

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
   * The request object as it was after the handler's middleware had run. A row's middleware may replace the request
   * object. If that row then passes, the next row gets this saved object, not the replacement.
   */
  #sharedRequest: unknown;
  /**
   * The `context` object that the handler's middleware gets. It is updated in place whenever a view passes. So a
   * logging middleware that reads `context.name` after `await next()` sees the route that answered.
   */
  #outer: MiddlewareContext | undefined;
  #passCount = 0;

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
   * Lets the subclass prepare for the outcome that is about to be handled, before its middleware and view run. For
   * example, the Node subclass sets `req.params` here.
   */
  protected abstract begin(outcome: Outcome): void;
  protected abstract callView(view: Callable, context: MiddlewareContext): Answer;
  protected abstract callErrorView(view: Callable, context: ErrorContext, headers: HeaderFields): Answer;
  protected abstract send(page: Page): Answer;
  /**
   * Decides what `context.pass()` returns to a view. `answer` is the response for the next outcome. A Fetch view gets a
   * promise of `answer`, and a Node view gets `undefined`.
   */
  protected abstract passed(answer: Answer): Answer;
  /** Runs `action` in a microtask, on an empty stack. */
  protected abstract defer(action: () => Answer): Answer;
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

  kwargsWithSlash(): Kwargs | undefined {
    return kwargsWithSlash(this.#outcome, this.#settings.resolver, this.address);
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
   * True if the router might have to change this request's response before it is sent. There are two such changes:
   * - With the option `chooseLanguage`, a redirect to the visitor's language gets a `Vary` header.
   * - A response to OPTIONS may have its body removed.
   */
  protected get mayAmendAnswer(): boolean {
    return this.#settings.chooseLanguage !== false || this.address.method === 'OPTIONS';
  }

  protected isHandlersOwn(context: MiddlewareContext): boolean {
    return context === this.#outer;
  }

  protected report(error: unknown): void {
    if (!attempt(() => this.isDisconnect(error))) this.#settings.report(error, this.request);
  }

  /**
   * Responds to an error from a view or middleware by calling the error handler for the error's status. If that handler
   * throws, the handler for status 500 is called. If the 500 handler throws too, a plain 500 page is sent.
   *
   * @param isHandedOn True if middleware called `next(error)` instead of throwing.
   */
  protected fail(error: unknown, context: MiddlewareContext, isHandedOn: boolean): Answer {
    const hasLeft = attempt(() => this.isDisconnect(error));
    return this.divert(() => (hasLeft ? this.abandon() : this.#recover(error, context, isHandedOn)));
  }

  #recover(error: unknown, context: MiddlewareContext, isHandedOn: boolean): Answer {
    const settings = this.#settings;
    const failed = handlerOf(context);
    const meaning = failed ? undefined : attempt(() => meaningOf(error, isHandedOn));
    const { status, headers } = meaning ?? { status: 500, headers: NO_HEADERS };
    const handler = settings.handlerFor(status, failed ? undefined : this.#rowOf(context));
    const isHandedOver = this.handOver !== undefined && !handler;
    const isInTime = this.startOver();
    // `report` passes the error to the user's `onError` callback, or logs it if there is no callback.
    // - A deliberate error, such as a thrown 403, is reported only if it is too late to send the error page.
    // - An unexpected error that we hand over to a framework such as Express goes to `onError` if that is set. We do
    //   not log it, because the framework will.
    // - Any other unexpected error is always reported.
    if (meaning?.isMeant ? !isInTime : !isHandedOver || settings.onError) this.report(error);
    if (isHandedOver) return (this.handOver as HandOver<Answer>)({ error, headers });
    if (!isInTime) return undefined as Answer;
    return handler && handler !== failed
      ? this.#callHandler(handler, error, status, headers, context)
      : this.send(plainPage(status, headers));
  }

  /** Returns the row whose options decide which error handler is called: the matched row, or a miss row. */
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
   * Answers the request as `outcome` says: by calling a view, or by sending a redirect or an error page. If a row
   * matched, its middleware runs first. `reason` is an explanation to show on the 404 page in debug mode.
   */
  #enter(outcome: Outcome, reason?: string): Answer {
    const { match, isMiss, page, methodUse = NONE, failure } = outcome;
    this.request = this.#sharedRequest ??= this.request;
    this.#turnTo(outcome);
    const pass = match && this.once(() => this.divert(() => this.#passOn(outcome)));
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

  #passOn({ isMiss }: Outcome): Answer {
    const enterNext = (): Answer => this.#enter(isMiss ? MISS : this.#nextOutcome());
    return ++this.#passCount % PASSES_PER_STACK === 0 ? this.defer(this.once(enterNext)) : enterNext();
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
    // `Object.assign` copies the context much faster than spread syntax does. With `{ ...context, status, error }`,
    // this one line would take a third of the time spent on a 404 request.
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
