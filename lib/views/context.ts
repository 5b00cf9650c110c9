// What views, middleware and error handlers are given.
import type { Reverse, Route } from '../types/router.js';

/**
 * What middleware leaves for the view. Type it by augmenting this interface:
 * `declare module 'urls-sugar/http' { interface State { user?: User } }`.
 */
export interface State {}

/** The match, and what else belongs to this request. */
export interface Context<Kwargs = Record<string, unknown>, Links = Reverse> {
  readonly view: unknown;
  readonly kwargs: Kwargs;
  readonly args: (string | undefined)[];
  readonly name: string | undefined;
  readonly route: Route;
  /**
   * Bound to the request's host, namespace instance, language and mount point. It takes from the request
   * the variables that an enclosing `host` or include has captured.
   */
  readonly reverse: Links;
  /** The row's; where no row matched, the one whose prefix the path has. */
  readonly language: string | undefined;
  /** A fresh object for each request, shared by its middleware, view and error handler. */
  readonly state: State;
  /** The Fetch handler's second argument: a Worker's bindings, or Bun's server. */
  readonly env: unknown;
  /** The Fetch handler's third argument. */
  readonly executionCtx: unknown;
  /** Declines the request, so that the search goes on. Return its result, which under the Node handler is nothing. */
  readonly pass: () => Promise<Response>;
}

/** Where no route matched, `route` is `undefined`, and `kwargs` has only those of an include or `host` that answers the miss. */
export interface MiddlewareContext<Kwargs = Record<string, unknown>, Links = Reverse> extends Omit<
  Context<Kwargs, Links>,
  'route' | 'pass'
> {
  readonly route: Route | undefined;
}

export interface ErrorContext extends MiddlewareContext {
  readonly status: number;
  /** What the view threw, or an `HttpError`. */
  readonly error: unknown;
}

/** What a handler really passes, so that an error handler may also declare `Omit<Context, 'route'>`. */
export interface HandedErrorContext extends ErrorContext {
  /** It throws: an error handler cannot pass. */
  readonly pass: () => never;
}

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** Without one of its own, a 5xx goes to `handler500`, and a 4xx other than 403 and 404 to `handler400`. */
type ErrorHandlers<ErrorView> = {
  readonly [Key in `handler${4 | 5}${Digit}${Digit}`]?: ErrorView | string | undefined;
};

export interface HandlerOptions<ErrorView, Middleware, Incoming, Views> extends ErrorHandlers<ErrorView> {
  /** The error handler for every status that has none of its own. */
  readonly errorView?: ErrorView | string | undefined;
  /** Runs outermost, once for each request that the handler answers. */
  readonly use?: readonly (Middleware | string)[] | undefined;
  /** Told of each throw or rejection but an `HttpError`. Default: writes it to standard error. */
  readonly onError?: ((error: unknown, request: Incoming) => unknown) | undefined;
  /** A tree of objects or modules, in which views and middleware that are strings are looked up. */
  readonly views?: Views | undefined;
  /** What to do when only the path with its last slash added or removed matches. Default: `'redirect'`. */
  readonly trailingSlash?: 'redirect' | 'ignore' | 'strict' | undefined;
  /** The prefix that a proxy has cut off. Links and redirects get it. */
  readonly mount?: string | ((request: Incoming) => string | null | undefined) | undefined;
  /** Redirects a miss to the same path behind a language's prefix. A function may name the language. */
  readonly chooseLanguage?: boolean | ((request: Incoming) => string | null | undefined) | undefined;
  /** Explains a miss on the default 404 page. It shows the table, so leave it off in production. */
  readonly debug?: boolean | undefined;
}
