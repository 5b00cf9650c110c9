// Checks a handler's options, and looks up every view and middleware that is a string. This runs once, when the handler
// is made.
import { readUse } from '../define/entry-options.js';
import { NONE } from '../define/part.js';
import { isRecord } from '../input/predicates.js';
import { messageOf, show } from '../input/messages.js';
import { readChoice, readFlag, readOptions, refuse, within } from '../input/options.js';
import { Resolver } from '../resolve/resolver.js';
import { Reverser } from '../reverse/reverser.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { Row } from '../table/row.js';
import { linkPrefix } from '../url/location.js';
import { LanguagePrefixes } from './language-prefixes.js';
import { Misses } from './misses.js';
import { methodsOf, redirectOf, type Callable } from '../views/marks.js';
import { ViewFinder } from './look-up.js';

const OPTIONS = [
  'views',
  'use',
  'trailingSlash',
  'mount',
  'chooseLanguage',
  'onError',
  'debug',
  'errorView',
  'handler400 to handler599',
];
const ERROR_HANDLER = /^handler[45]\d\d$/;

/**
 * Wraps an error handler's function. One function may serve as both `handler404` and `handler500`, and the wrappers
 * tell those apart.
 */
export interface ErrorHandler {
  readonly view: Callable;
}

export class Settings {
  readonly router: SomeRouter;
  readonly resolver: Resolver;
  readonly reverser: Reverser;
  readonly languages: LanguagePrefixes;
  readonly use: readonly Callable[];
  readonly misses: Misses | undefined;
  readonly trailingSlash: 'redirect' | 'ignore' | 'strict';
  /** Either the mount point, already encoded as the start of a link, or the user's function that gives it. */
  readonly mount: string | Callable;
  readonly chooseLanguage: boolean | Callable;
  readonly debug: boolean;
  readonly onError: Callable | undefined;
  readonly #finder: ViewFinder;
  readonly #byStatus = new Map<number, ErrorHandler>();
  readonly #anyStatus: ErrorHandler | undefined;
  /** Maps the `errorView` of each entry to its handler. */
  readonly #ofEntries = new Map<unknown, ErrorHandler>();
  /** The function for each view of the table that is a string, or a `byMethod` with strings. */
  readonly #namedViews = new Map<unknown, Callable>();
  /** Maps a row's `use` list to its functions. The rows of one include share one list. */
  readonly #chains = new Map<readonly unknown[], readonly Callable[]>();

  constructor(router: SomeRouter, given: unknown) {
    const { resolver, reverser, misses } = internalsOf(router);
    this.resolver = resolver;
    this.reverser = reverser;
    this.misses = misses.length > 0 ? new Misses(misses, resolver) : undefined;
    this.router = router;
    this.languages = new LanguagePrefixes(this.resolver);
    const handlers = isRecord(given) ? Object.keys(given).filter((key) => ERROR_HANDLER.test(key)) : [];
    const options = readOptions(given, [...OPTIONS, ...handlers]);
    const { onError, mount, chooseLanguage } = options;
    if (onError !== undefined && typeof onError !== 'function') {
      refuse(`onError must be a function, not ${show(onError)}`);
    }
    this.onError = onError as Callable | undefined;
    this.debug = readFlag(options.debug, 'debug');
    this.trailingSlash = readChoice(options.trailingSlash, 'trailingSlash', ['redirect', 'ignore', 'strict']);
    this.mount = typeof mount === 'function' ? (mount as Callable) : readMount(mount ?? '');
    this.chooseLanguage =
      typeof chooseLanguage === 'function'
        ? (chooseLanguage as Callable)
        : readFlag(chooseLanguage, 'chooseLanguage, unless a function,');

    this.#finder = new ViewFinder(options.views);
    this.use = this.#chainOf(readUse(options.use));
    let current: Row;
    within(
      () => `the route ${current.pattern}`,
      () => {
        for (current of resolver.rows) this.#prepareView(current);
        for (current of [...resolver.rows, ...misses]) this.#prepareScopeOptions(current);
      },
    );
    const handlerAt = (key: string): ErrorHandler =>
      within(
        () => key,
        () => this.#toHandler(options[key], undefined),
      );
    for (const key of handlers) {
      if (options[key] !== undefined) this.#byStatus.set(Number(key.slice(-3)), handlerAt(key));
    }
    this.#anyStatus = options.errorView === undefined ? undefined : handlerAt('errorView');
  }

  viewOf({ view }: Row): Callable {
    return (this.#namedViews.size > 0 && this.#namedViews.get(view)) || (view as Callable);
  }

  middlewareOf(row: Row): readonly Callable[] {
    return (this.#chains.size > 0 && this.#chains.get(row.use)) || NONE;
  }

  /**
   * Returns the row's `errorView`, else the handler for this very status, else the handler's `errorView`. It never
   * falls back to `handler400` or `handler500`.
   */
  ownHandlerFor(status: number, row: Row | undefined): ErrorHandler | undefined {
    return (
      (row && this.#ofEntries.get(row.endpoint.scopeOptions.errorView)) ?? this.#byStatus.get(status) ?? this.#anyStatus
    );
  }

  handlerFor(status: number, row: Row | undefined): ErrorHandler | undefined {
    const fallback = status === 403 || status === 404 ? status : status >= 500 ? 500 : 400;
    return this.ownHandlerFor(status, row) ?? this.#byStatus.get(fallback);
  }

  /** Tells `onError` of an error, or logs it. This never throws, even if `onError` does. */
  report(error: unknown, request: unknown): void {
    const { onError } = this;
    if (!onError) return console.error(error);
    new Promise((resolve) => resolve(onError(error, request))).catch((failure: unknown) => {
      console.error(new AggregateError([error, failure], 'onError failed while reporting an error'));
    });
  }

  #prepareView(row: Row): void {
    const view = this.#namedViews.get(row.view) ?? this.#finder.view(row.view);
    if (view !== row.view) this.#namedViews.set(row.view, view);
    this.#checked(view, row.namespace);
  }

  #prepareScopeOptions({ endpoint, namespace }: Row): void {
    const { use, errorView } = endpoint.scopeOptions;
    if (use.length > 0 && !this.#chains.has(use)) this.#chains.set(use, this.#chainOf(use));
    if (errorView === undefined || this.#ofEntries.has(errorView)) return;
    this.#ofEntries.set(errorView, this.#toHandler(errorView, namespace));
  }

  #toHandler(view: unknown, currentApp: string | undefined): ErrorHandler {
    return { view: this.#checked(this.#finder.view(view), currentApp) };
  }

  #chainOf(use: readonly unknown[]): Callable[] {
    return use.map((each) => this.#finder.middleware(each));
  }

  /** Refuses a view that redirects to an unknown name, for any method. */
  #checked(view: Callable, currentApp: string | undefined): Callable {
    try {
      for (const each of [view, ...methodsOf(view).map((chain) => chain.view)]) {
        const redirect = redirectOf(each);
        if (redirect && !redirect.isAbsolute) this.reverser.buildersFor(redirect.target, currentApp);
      }
    } catch (error) {
      refuse(`redirectTo(): ${messageOf(error)}`);
    }
    return view;
  }
}

function readMount(mount: unknown): string {
  const prefix = typeof mount === 'string' && !/[?#]|^(?:\w+:)?\/\//.test(mount) ? linkPrefix(mount) : undefined;
  return (
    prefix ?? refuse(`mount must be a plain path such as "/app", or a function of the request, not ${show(mount)}`)
  );
}
