// Validates the options of `toFetchHandler` and `toNodeHandler`. It also finds the function for each view or middleware
// that is named by a string, such as `'shop.item'`. This runs once, when the handler is created.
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
import { marksOf, METHODS, REDIRECT, REDIRECTION, type Callable } from '../views/marks.js';
import { ViewFinder } from './look-up.js';

const OPTIONS = [
  'views',
  'use',
  'trailingSlash',
  'letterCase',
  'mount',
  'chooseLanguage',
  'onError',
  'debug',
  'errorView',
  'handler400 to handler599',
];
const ERROR_HANDLER = /^handler[45]\d\d$/;

/**
 * One error handler option, such as `handler404`. The router compares these objects by identity, to avoid calling a
 * handler again after it has thrown. Comparing the functions would not do, because two options may share one function.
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
  readonly letterCase: 'strict' | 'redirect' | 'ignore';
  /** True unless `letterCase` is `'strict'`. */
  readonly foldsCase: boolean;
  /**
   * The mount point behind a reverse proxy, such as `/app`, percent-encoded for use in links. It may instead be the
   * user's function that returns it for a request.
   */
  readonly mount: string | Callable;
  readonly chooseLanguage: boolean | Callable;
  readonly debug: boolean;
  readonly onError: Callable | undefined;
  readonly #finder: ViewFinder;
  readonly #byStatus = new Map<number, ErrorHandler>();
  readonly #anyStatus: ErrorHandler | undefined;
  /**
   * Holds the error handlers that entries set with the option `errorView`. Each key is the option's value as the user
   * wrote it: a function, or a function's name such as `'shop.error'`.
   */
  readonly #ofEntries = new Map<unknown, ErrorHandler>();
  /**
   * Maps a view's name, such as `'shop.item'`, to its function. A key can also be a view that contains names, such as
   * `byMethod({ GET: 'shop.item' })`. The value is then a copy of that view, with functions in place of the names.
   */
  readonly #namedViews = new Map<unknown, Callable>();
  /**
   * Maps a row's list of middleware, which may contain names such as `'auth.login'`, to a list of the actual functions.
   * The key is the array itself. Rows often share one array, and its names are then looked up only once.
   */
  readonly #chains = new Map<readonly unknown[], readonly Callable[]>();

  constructor(router: SomeRouter, given: unknown) {
    const { resolver, reverser, misses } = internalsOf(router);
    this.resolver = resolver;
    this.reverser = reverser;
    this.router = router;
    const handlers = isRecord(given) ? Object.keys(given).filter((key) => ERROR_HANDLER.test(key)) : [];
    const options = readOptions(given, [...OPTIONS, ...handlers]);
    const { onError, mount, chooseLanguage } = options;
    if (onError !== undefined && typeof onError !== 'function') {
      refuse(`onError must be a function, not ${show(onError)}`);
    }
    this.onError = onError as Callable | undefined;
    this.debug = readFlag(options.debug, 'debug');
    this.trailingSlash = readChoice(options.trailingSlash, 'trailingSlash', ['redirect', 'ignore', 'strict']);
    this.letterCase = readChoice(options.letterCase, 'letterCase', ['strict', 'redirect', 'ignore']);
    this.foldsCase = this.letterCase !== 'strict';
    this.misses = misses.length > 0 ? new Misses(misses, resolver, this.foldsCase) : undefined;
    this.languages = new LanguagePrefixes(resolver, this.foldsCase);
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
        for (current of resolver.rows) {
          this.#prepareView(current);
          this.#prepareScopeOptions(current);
        }
        for (current of misses) this.#prepareScopeOptions(current);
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

  /** Lists the error handlers' functions. */
  errorViews(): Callable[] {
    return [...this.#ofEntries.values(), ...this.#byStatus.values(), this.#anyStatus].flatMap(
      (each) => each?.view ?? [],
    );
  }

  middlewareOf(row: Row): readonly Callable[] {
    return (this.#chains.size > 0 && this.#chains.get(row.use)) || NONE;
  }

  /**
   * Returns the error handler that the user has set for a status. The first of these options that is set wins:
   * - the `errorView` of the row's route, or else of the innermost entry around it that has one;
   * - the option for this exact status, such as `handler405`;
   * - the `errorView` of the handler itself.
   */
  ownHandlerFor(status: number, row: Row | undefined): ErrorHandler | undefined {
    return (
      (row && this.#ofEntries.get(row.endpoint.scopeOptions.errorView)) ?? this.#byStatus.get(status) ?? this.#anyStatus
    );
  }

  /**
   * Returns the error handler for a status, with a fallback if the user has set none for that status. `handler500` is
   * the fallback for every 5xx, and `handler400` for every 4xx except 403 and 404.
   */
  handlerFor(status: number, row: Row | undefined): ErrorHandler | undefined {
    const fallback = status === 403 || status === 404 ? status : status >= 500 ? 500 : 400;
    return this.ownHandlerFor(status, row) ?? this.#byStatus.get(fallback);
  }

  /**
   * Passes an error to the user's `onError` callback, or logs it if there is none. Never throws, even if `onError`
   * does.
   */
  report(error: unknown, request: unknown): void {
    const { onError } = this;
    if (!onError) return log(error);
    new Promise((resolve) => resolve(onError(error, request))).catch((failure: unknown) => {
      log(new AggregateError([error, failure], 'onError failed while reporting an error'));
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

  /**
   * Checks that a view made by `redirectTo('name')` names a route that exists, and throws if not. The views inside a
   * `byMethod({ GET: … })` view are checked too. Returns `view` unchanged.
   */
  #checked(view: Callable, currentApp: string | undefined): Callable {
    const { [METHODS]: views, [REDIRECT]: target, [REDIRECTION]: redirection } = marksOf(view);
    views?.forEach((inner) => this.#checked(inner as Callable, currentApp));
    try {
      if (target !== undefined && !redirection?.isAbsolute) this.reverser.buildersFor(target, currentApp);
    } catch (error) {
      refuse(`redirectTo(): ${messageOf(error)}`);
    }
    return view;
  }
}

function log(error: unknown): void {
  try {
    console.error(error);
  } catch {
    console.error('a view or middleware threw a value that cannot be printed');
  }
}

function readMount(mount: unknown): string {
  if (mount === '') return '';
  const prefix = typeof mount === 'string' && !/[?#]|^(?:\w+:)?\/\//.test(mount) ? linkPrefix(mount) : undefined;
  return (
    prefix ?? refuse(`mount must be a plain path such as "/app", or a function of the request, not ${show(mount)}`)
  );
}
