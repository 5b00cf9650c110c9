// Decides what a request gets: a view, a redirect or an error. The handlers only carry that out.
import { explain } from '../check/explain.js';
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { Reverser } from '../reverse/reverser.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { isBelow, readPath } from '../url/bounds.js';
import { toLocation } from '../url/location.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import type { Context, ErrorContext } from './context.js';
import { HttpError, Miss } from './http-error.js';
import { reverseFor } from './links.js';
import { debugPage, plainPage, type Page } from './page.js';
import { readSettings, type Settings } from './settings.js';
import type { Callable } from './views.js';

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
  readonly #settings: Settings;

  constructor(router: SomeRouter, given: unknown) {
    this.#router = router;
    ({ resolver: this.#resolver, reverser: this.#reverser } = internalsOf(router));
    this.#settings = readSettings(given, this.#resolver.rows);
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
    const twinMatch =
      twin === undefined || this.#settings.trailingSlash === 'strict' ? null : this.#resolver.resolve(twin);
    if (twinMatch && this.#settings.trailingSlash === 'ignore') return this.#call(twinMatch, mount);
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
    if (error instanceof Miss && !this.#settings.errorViews.has(404)) {
      return { kind: 'miss', page: () => plainPage(404) };
    }
    const isMeant = failed.kind === 'view' && error instanceof HttpError;
    const decision: Decision =
      failed.kind === 'error-view' && failed.context.status >= 500
        ? { kind: 'page', page: plainPage(500) }
        : this.#failure(error, failed.context, isMeant ? error.status : 500);
    if (!isMeant && !(hasHost && decision.kind === 'error' && !this.#settings.onError)) this.report(error, request);
    return decision;
  }

  /** Never throws or rejects. */
  report(error: unknown, request: unknown): void {
    if (!this.#settings.onError) return console.error(error);
    new Promise((resolve) => resolve(this.#settings.onError?.(error, request))).catch((failure: unknown) => {
      console.error(new AggregateError([error, failure], 'onError failed while reporting an error'));
    });
  }

  #call({ view, kwargs, args, name, route }: RowMatch, mount: Mount): Decision {
    const callable =
      typeof view === 'function' ? (view as Callable) : (this.#settings.namedViews.get(view) as Callable);
    return {
      kind: 'view',
      view: callable,
      context: { view, kwargs, args, name, route, reverse: reverseFor(this.#reverser, route, mount.path) },
    };
  }

  #miss(target: string, mount: Mount): Decision {
    if (this.#settings.errorViews.has(404)) return this.#failure(new HttpError(404), this.#unmatched(mount));
    return {
      kind: 'miss',
      page: () => (this.#settings.debug ? debugPage(explain(this.#router, target)) : plainPage(404)),
    };
  }

  #failure(
    error: unknown,
    context: Omit<ErrorContext, 'error' | 'status'>,
    status = (error as HttpError).status,
  ): Decision {
    const view = this.#settings.errorViews.get(status >= 500 ? 500 : status === 403 || status === 404 ? status : 400);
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
      reverse: reverseFor(this.#reverser, undefined, mount.path),
    };
  }
}
