// Takes one request through the steps that both handlers share: the handler's middleware, the row's middleware, the
// view and the error handlers.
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
 * Hands the request back to a framework such as Express. Without `failure` it is a miss; with it, an error that has no
 * handler here.
 */
export type HandOver<Answer> = (failure?: { error: unknown; headers: HeaderFields }) => Answer;

/**
 * An error handler's context holds that handler under this key, so that a failure inside the handler can be recognised.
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
 * An exchange handles one request. A subclass calls the user's functions in the style of Fetch or Node, and hands each
 * failure to `fail`.
 */
export abstract class Exchange<Answer> extends Chain<Answer> implements Shared {
  readonly state = {};
  readonly #settings: Settings;
  readonly #search: Search;
  /** The outcome of the search that is being answered now. */
  #outcome = MISS;
  /** The request as the handler's own middleware left it. Each row starts from this one, whatever earlier rows did. */
  #sharedRequest: unknown;
  /** The context that the handler's own middleware gets. It is updated whenever another row has its turn. */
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
  /** Lets the subclass prepare for an outcome, before any middleware or view runs for it. */
  protected abstract begin(outcome: Outcome): void;
  protected abstract callView(view: Callable, context: MiddlewareContext): Answer;
  protected abstract callErrorView(view: Callable, context: ErrorContext, headers: HeaderFields): Answer;
  protected abstract send(page: Page): Answer;
  /** Turns an answer into the value that `context.pass()` returns. */
  protected abstract passed(answer: Answer): Answer;
  /**
   * Undoes what a failed view has prepared, such as its headers. Returns false if it is too late to send another
   * answer.
   */
  protected abstract startOver(): boolean;
  /** Tells whether an error comes only from the client having left. */
  protected abstract isDisconnect(error: unknown): boolean;
  /** Ends a request whose client has left. */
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

  /** Tells whether an outcome of this request may ask for a `Vary` header, or for an answer without its body. */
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
   * Answers a failure. A failing view leads to its error handler, a failing error handler to the one for 500, and that
   * to a plain page, so this cannot loop. `isHandedOn` is true if middleware gave the error to `next` instead of
   * throwing it.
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
    // An error that is meant for the client, such as a 403, is reported only if its page can no longer be sent. Any
    // other is reported unless a framework will log it and there is no `onError`.
    if (meaning?.isMeant ? !isInTime : !isHandedOver || settings.onError) this.report(error);
    if (isHandedOver) return (this.handOver as HandOver<Answer>)({ error, headers });
    if (!isInTime) return undefined as Answer;
    return handler && handler !== failed
      ? this.#callHandler(handler, error, status, headers, context)
      : this.send(plainPage(status, headers));
  }

  /**
   * Returns the row whose `errorView` applies. On a miss the context has no route, but an include around the path may
   * have one.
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

  /** Answers one outcome, inside its row's middleware. For a miss, `reason` is shown on the `debug` page. */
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
    // `Object.assign` is used because an object spread with extra keys is slow here: it took a third of the time of a
    // miss.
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
