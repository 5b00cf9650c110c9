// The pipeline of both handlers: the handler's middleware, a row's, its view, and the error handlers.
import { explain } from '../check/explain.js';
import { show } from '../errors/messages.js';
import type { RowMatch } from '../resolve/resolver.js';
import type { Visit } from '../reverse/call.js';
import type { ReverseOptions } from '../types/router.js';
import { linkPrefix } from '../url/location.js';
import { splitTarget } from '../url/target.js';
import { acceptedTags } from './accept-language.js';
import type { Address } from '../views/address.js';
import type { ErrorContext, MiddlewareContext } from '../views/context.js';
import type { HeaderFields } from '../views/headers.js';
import { HttpError, meaningOf } from '../views/http-error.js';
import { RequestVisit } from './visit.js';
import { debugPage, plainPage, type Page } from '../views/page.js';
import { EXCHANGE, type Services } from '../views/call.js';
import { firstMatch, laterOutcomes, MISS, type Outcome } from './search.js';
import { Settings } from './settings.js';
import type { Callable } from '../views/marks.js';

/** The status whose handler was running when something failed; `undefined` for a view or middleware. */
export type Stage = number | undefined;

/** Gives a framework a miss or, with `failure`, an error that has no handler here. */
export type HandOver<Answer> = (failure?: { error: unknown; headers: HeaderFields }) => Answer;

function refusePass(): never {
  throw new TypeError('only the view or middleware of a route can pass');
}

/** One request. A subclass makes the calls in its own way, and hands each failure to `fail`. */
export abstract class Exchange<Answer> implements Services {
  readonly address: Address;
  readonly #settings: Settings;
  readonly #request: unknown;
  readonly #env: unknown;
  readonly #executionCtx: unknown;
  readonly #state = {};
  #first: RowMatch | null = null;
  /** The answer of the last pass or failure. Middleware that has not yet called `next` by then starts nothing. */
  #diverted: { answer?: Answer } | undefined;
  #later: Generator<Outcome, void> | undefined;
  /** The context of the handler's own middleware. It follows the search from row to row. */
  #outer: MiddlewareContext | undefined;

  constructor(settings: Settings, request: unknown, address: Address, env?: unknown, executionCtx?: unknown) {
    this.address = address;
    this.#settings = settings;
    this.#request = request;
    this.#env = env;
    this.#executionCtx = executionCtx;
  }

  protected abstract readonly handOver: HandOver<Answer> | undefined;
  protected abstract header(name: string): string | undefined;
  protected abstract callView(view: Callable, context: MiddlewareContext): Answer;
  protected abstract callMiddleware(middleware: Callable, context: MiddlewareContext, onward: () => Answer): Answer;
  protected abstract callErrorView(view: Callable, context: ErrorContext, headers: HeaderFields, stage: Stage): Answer;
  protected abstract send(page: Page): Answer;
  /** Takes back what was prepared for an answer that has failed. False if it is too late for another. */
  protected abstract startOver(): boolean;

  start(): Answer {
    const { use, errorViews } = this.#settings;
    const outcome = this.#firstOutcome();
    if (use.length === 0) return this.#enter(outcome);
    if (outcome === MISS && this.handOver && !errorViews.has(404)) return this.handOver();
    this.#outer = this.#contextFor(outcome, refusePass);
    return this.#through(use, 0, this.#outer, () => this.#enter(outcome));
  }

  miss(): Answer {
    return this.#divert(() => this.#enter(MISS));
  }

  refuse(context: MiddlewareContext, status: number, headers: HeaderFields): Answer {
    const view = this.#settings.errorViews.get(status);
    if (!view) return this.send(plainPage(status, headers));
    return this.callErrorView(view, errorContext(context, status, new HttpError(status)), headers, status);
  }

  protected isHandlersOwn(context: MiddlewareContext): boolean {
    return context === this.#outer;
  }

  protected report(error: unknown): void {
    this.#settings.report(error, this.#request);
  }

  /** Each failure leads further down, from view to error handler to `handler500` to a plain page, so this ends. */
  protected fail(error: unknown, context: MiddlewareContext, stage: Stage): Answer {
    return this.#divert(() => this.#recover(error, context, stage));
  }

  #divert(action: () => Answer): Answer {
    const diverted: { answer?: Answer } = (this.#diverted = {});
    return (diverted.answer = action());
  }

  #recover(error: unknown, context: MiddlewareContext, stage: Stage): Answer {
    const settings = this.#settings;
    const meaning = stage === undefined ? meaningOf(error) : undefined;
    const { status, headers } = meaning ?? { status: 500, headers: {} };
    const isLast = stage === 500;
    const isHandedOver =
      this.handOver !== undefined && !isLast && !settings.errorViews.has(settings.handlerFor(status));
    const isInTime = this.startOver();
    // A framework logs what it is given. An error that was meant for a page is news only if that cannot be sent.
    if (meaning ? !isInTime : !isHandedOver || settings.onError) this.report(error);
    if (!isInTime && !isHandedOver) return undefined as Answer;
    return isLast ? this.send(plainPage(500)) : this.#answerError(error, status, headers, context);
  }

  #firstOutcome(): Outcome {
    const { address } = this;
    const { mount } = this.#settings;
    if (mount !== '' || address.mount !== '') {
      try {
        const proxy = typeof mount === 'string' ? mount : askMount(mount, this.#request);
        const framework = linkPrefix(address.mount);
        if (proxy === undefined || framework === undefined) {
          throw new HttpError(400, 'the mount point has a dot segment');
        }
        address.mount = proxy + framework;
      } catch (error) {
        address.mount = '';
        return { match: undefined, error };
      }
    }
    const match = (this.#first = firstMatch(address, this.#settings));
    return match ? { match, target: address.target, page: undefined } : this.#nextOutcome();
  }

  #nextOutcome(): Outcome {
    const { chooseLanguage } = this.#settings;
    this.#later ??= laterOutcomes(this.address, this.#settings, this.#first, () => {
      const named = typeof chooseLanguage === 'function' ? chooseLanguage(this.#request) : undefined;
      if (named && typeof named !== 'string') {
        throw new TypeError(`chooseLanguage must return a string or nothing, at once, not ${show(named)}`);
      }
      return [...(typeof named === 'string' ? [named] : []), ...acceptedTags(this.header('accept-language'))];
    });
    try {
      return this.#later.next().value ?? MISS;
    } catch (error) {
      return { match: undefined, error };
    }
  }

  #enter(outcome: Outcome): Answer {
    const context = this.#contextFor(
      outcome,
      outcome.match ? this.#step(() => this.#divert(() => this.#enter(this.#nextOutcome()))) : refusePass,
    );
    if (this.#outer) Object.assign(this.#outer, context, { pass: refusePass });
    if (!outcome.match) {
      if ('error' in outcome) return this.fail(outcome.error, context, undefined);
      return this.#answerMiss(context);
    }
    const { page, match } = outcome;
    const view = this.#settings.viewOf(match.route);
    const chain = this.#settings.middlewareOf(match.route);
    if (chain.length === 0 && !page) return this.callView(view, context);
    return this.#through(chain, 0, context, () => (page ? this.send(page) : this.callView(view, context)));
  }

  #through(chain: readonly Callable[], at: number, context: MiddlewareContext, last: () => Answer): Answer {
    if (at === chain.length) return last();
    return this.callMiddleware(
      chain[at],
      context,
      this.#step(() => this.#through(chain, at + 1, context, last)),
    );
  }

  /** A `next` or `pass`. It acts once, and not at all if the request has meanwhile been diverted. */
  #step(action: () => Answer): () => Answer {
    const before = this.#diverted;
    let answer: Answer;
    let isTaken = false;
    return () => {
      if (isTaken) return answer;
      isTaken = true;
      return (answer = this.#diverted === before ? action() : (this.#diverted?.answer as Answer));
    };
  }

  #answerMiss(context: MiddlewareContext): Answer {
    const { errorViews, debug, router, resolver } = this.#settings;
    if (errorViews.has(404)) return this.#answerError(new HttpError(404), 404, {}, context);
    if (this.handOver) return this.handOver();
    if (!debug) return this.send(plainPage(404));
    const { target, authority } = this.address;
    const { path } = splitTarget(target);
    const url = resolver.hosts.length > 0 && authority.hostname ? `http://${authority.hostname}${path}` : path;
    const remark = this.#first ? '\nEach view that had its turn has passed.' : '';
    return this.send(debugPage(explain(router, url) + remark));
  }

  #answerError(error: unknown, status: number, headers: HeaderFields, context: MiddlewareContext): Answer {
    const stage = this.#settings.handlerFor(status);
    const view = this.#settings.errorViews.get(stage);
    if (view) return this.callErrorView(view, errorContext(context, status, error), headers, stage);
    return this.handOver ? this.handOver({ error, headers }) : this.send(plainPage(status, headers));
  }

  #contextFor(outcome: Outcome, pass: () => Answer): MiddlewareContext {
    const { match } = outcome;
    const { resolver, reverser, languages } = this.#settings;
    const language = match ? match.route.language : languages.languageOf(this.address);
    let visit: Visit | undefined;
    const reverse = (wanted: unknown, values?: unknown, options?: ReverseOptions): string =>
      reverser.reverse(
        wanted,
        values,
        options,
        (visit ??= new RequestVisit(resolver, this.address, outcome, language)),
      );
    const context = {
      view: match?.view,
      kwargs: match?.kwargs ?? {},
      args: match?.args ?? [],
      name: match?.name,
      route: match?.route,
      reverse,
      language,
      state: this.#state,
      env: this.#env,
      executionCtx: this.#executionCtx,
      pass,
      [EXCHANGE]: this,
    };
    return context;
  }
}

function askMount(mount: Callable, request: unknown): string | undefined {
  const cut = mount(request) ?? '';
  if (typeof cut !== 'string') throw new TypeError(`mount must return a string, not ${show(cut)}`);
  return linkPrefix(cut);
}

function errorContext(context: MiddlewareContext, status: number, error: unknown): ErrorContext {
  return Object.assign({ ...context, status, error }, { pass: refusePass });
}
