// Decides what a request gets: a view, a redirect or an error. The handlers only carry that out.
import { explain } from '../check/explain.js';
import { show } from '../messages.js';
import { readChoice, readFlag, readOptions, refuse, within } from '../options.js';
import { isBelow, readPath, splitTarget, toggleSlash } from '../resolve/path.js';
import type { Resolver, RowMatch } from '../resolve/resolver.js';
import type { Reverser, ReverseOptions } from '../reverse/reverser.js';
import type { Reverse } from '../router-types.js';
import { internalsOf, type SomeRouter } from '../router.js';
import type { Route } from '../table/row.js';
import type { Context, ErrorContext } from './context.js';
import { HttpError, Miss } from './http-error.js';
import { linkPrefix, toLocation } from './location.js';
import { debugPage, plainPage, type Page } from './page.js';
import { toCallable, type Callable } from './views.js';

const HANDLED_STATUSES = [400, 403, 404, 500];
const OPTIONS = ['views', 'trailingSlash', 'onError', 'debug', ...HANDLED_STATUSES.map((status) => `handler${status}`)];

/** Where a host has mounted the handler, as the client sent it. */
export interface Mount {
  readonly path: string;
  /** The request was for the mount point itself, with no slash after it. */
  readonly isBare: boolean;
}

export const UNMOUNTED: Mount = { path: '', isBare: false };

export type Decision =
  | { readonly kind: 'view'; readonly view: Callable; readonly context: Context }
  | { readonly kind: 'error-view'; readonly view: Callable; readonly context: ErrorContext }
  /** A redirect, or the last resort. */
  | { readonly kind: 'page'; readonly page: Page }
  // No handler is set for these two, so middleware passes them on.
  | { readonly kind: 'miss'; readonly page: () => Page }
  | { readonly kind: 'error'; readonly page: () => Page; readonly error: unknown };

export type Call = Extract<Decision, { view: Callable }>;

export class Dispatcher {
  readonly #router: SomeRouter;
  readonly #resolver: Resolver;
  readonly #reverser: Reverser;
  readonly #namedViews = new Map<unknown, Callable>();
  readonly #errorViews = new Map<number, Callable>();
  readonly #trailingSlash: 'redirect' | 'ignore' | 'strict';
  readonly #onError: Callable | undefined;
  readonly #debug: boolean;

  constructor(router: SomeRouter, given: unknown) {
    this.#router = router;
    ({ resolver: this.#resolver, reverser: this.#reverser } = internalsOf(router));
    const options = readOptions(given, OPTIONS);
    const { onError, views } = options;
    if (onError !== undefined && typeof onError !== 'function')
      refuse(`onError must be a function, not ${show(onError)}`);
    this.#onError = onError as Callable | undefined;
    this.#debug = readFlag(options.debug, 'debug');
    this.#trailingSlash = readChoice(options.trailingSlash, 'trailingSlash', ['redirect', 'ignore', 'strict']);
    for (const { view, pattern } of this.#resolver.rows) {
      if (typeof view === 'function' || this.#namedViews.has(view)) continue;
      this.#namedViews.set(
        view,
        within(
          () => `the route ${pattern}`,
          () => toCallable(view, views),
        ),
      );
    }
    for (const status of HANDLED_STATUSES) {
      const view = options[`handler${status}`];
      if (view !== undefined)
        this.#errorViews.set(
          status,
          within(
            () => `handler${status}`,
            () => toCallable(view, views),
          ),
        );
    }
  }

  /** `target` is what remains below the mount point. */
  decide(target: string, mount: Mount): Decision {
    // `*` names the server, not a path.
    if (target === '*') return this.#miss(target, mount);
    const match = mount.isBare ? null : this.#resolver.resolve(target);
    if (match) return this.#call(match, mount);

    const { bounds } = this.#resolver;
    const { path, query } = splitTarget(target);
    const read = readPath(target, bounds);
    // What is wrong with a path outside `basePath` is for a later middleware to judge.
    if (typeof read !== 'string' && isBelow(path, bounds.base)) {
      return this.#failure(new HttpError(read.reason === 'too-long' ? 414 : 400), this.#unmatched(mount));
    }
    const twin = mount.isBare ? path : toggleSlash(path);
    const twinMatch = twin === undefined || this.#trailingSlash === 'strict' ? null : this.#resolver.resolve(twin);
    if (twinMatch && this.#trailingSlash === 'ignore') return this.#call(twinMatch, mount);
    const location = twinMatch && toLocation(mount.path + twin, query);
    return location
      ? { kind: 'page', page: { status: 308, headers: { Location: location }, body: null } }
      : this.#miss(target, mount);
  }

  /**
   * What to do after a call threw. `hasHost` says that a framework will log what is passed on to it.
   * Each step leads further down, from view to error handler to `handler500` to a plain page, so it ends.
   */
  recover(error: unknown, failed: Call, request: unknown, hasHost = false): Decision {
    if (error instanceof Miss && !this.#errorViews.has(404)) return { kind: 'miss', page: () => plainPage(404) };
    const isMeant = failed.kind === 'view' && error instanceof HttpError;
    const decision: Decision =
      failed.kind === 'error-view' && failed.context.status >= 500
        ? { kind: 'page', page: plainPage(500) }
        : this.#failure(error, failed.context, isMeant ? error.status : 500);
    if (!isMeant && !(hasHost && decision.kind === 'error' && !this.#onError)) this.report(error, request);
    return decision;
  }

  /** Never throws or rejects. */
  report(error: unknown, request: unknown): void {
    if (!this.#onError) return console.error(error);
    new Promise((resolve) => resolve(this.#onError?.(error, request))).catch((failure: unknown) => {
      console.error(new AggregateError([error, failure], 'onError failed while reporting an error'));
    });
  }

  #call({ view, kwargs, args, name, route }: RowMatch, mount: Mount): Decision {
    const callable = typeof view === 'function' ? (view as Callable) : (this.#namedViews.get(view) as Callable);
    return {
      kind: 'view',
      view: callable,
      context: { view, kwargs, args, name, route, reverse: this.#reverseFor(route, mount) },
    };
  }

  #miss(target: string, mount: Mount): Decision {
    if (this.#errorViews.has(404)) return this.#failure(new HttpError(404), this.#unmatched(mount));
    return { kind: 'miss', page: () => (this.#debug ? debugPage(explain(this.#router, target)) : plainPage(404)) };
  }

  #failure(
    error: unknown,
    context: Omit<ErrorContext, 'error' | 'status'>,
    status = (error as HttpError).status,
  ): Decision {
    const view = this.#errorViews.get(status >= 500 ? 500 : status === 403 || status === 404 ? status : 400);
    return view
      ? { kind: 'error-view', view, context: { ...context, status, error } }
      : { kind: 'error', error, page: () => plainPage(status) };
  }

  #unmatched(mount: Mount): Omit<ErrorContext, 'error' | 'status'> {
    return {
      view: undefined,
      kwargs: {},
      args: [],
      name: undefined,
      route: undefined,
      reverse: this.#reverseFor(undefined, mount),
    };
  }

  #reverseFor(route: Route | undefined, mount: Mount): Reverse {
    return (wanted: unknown, values?: unknown, options?: ReverseOptions) =>
      linkPrefix(mount.path) +
      this.#reverser.reverse(wanted, values, {
        ...options,
        currentApp: options?.currentApp ?? route?.namespace,
        language: options?.language ?? route?.language,
      });
  }
}
