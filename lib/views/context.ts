// Declares the contexts that views, middleware and error handlers are given, and the options that both handlers take.
import type { Reverse, Route } from '../types/router.js';

/**
 * What middleware leaves for the view in `context.state`. To type it, augment this interface: `declare module
 * 'urls-sugar/http' { interface State { user?: User } }`.
 */
export interface State {}

/** The last argument of a view. It holds the match, a `reverse` for this request, and the request's state. */
export interface Context<Kwargs = Record<string, unknown>, Links = Reverse> {
  /** The route's view, as the table has it. */
  readonly view: unknown;
  /** The route's values by name. */
  readonly kwargs: Kwargs;
  /** The values of the unnamed groups of a `url()`. */
  readonly args: (string | undefined)[];
  /** The route's name, with its namespaces. */
  readonly name: string | undefined;
  /** The row that matched. */
  readonly route: Route;
  /**
   * Writes a link like `router.reverse`, but for this request's host, namespace instance, language and mount point. You
   * may leave out a variable that a `host` or an include around both routes has captured.
   */
  readonly reverse: Links;
  /** The language of the row. If no row matched, it is the language whose prefix the path has. */
  readonly language: string | undefined;
  /** A fresh object for each request, shared by its middleware, view and error handler. */
  readonly state: State;
  /** The Fetch handler's second argument: a Worker's bindings, or Bun's server. */
  readonly env: unknown;
  /** The Fetch handler's third argument. */
  readonly executionCtx: unknown;
  /** Declines the request, so that later routes get their turn. Write `return context.pass()`. */
  readonly pass: () => Promise<Response>;
}

/**
 * The last argument of middleware. It is a view's `Context`, except that middleware may also run for a miss. `route` is
 * then `undefined`, and `kwargs` has only the values of the include or `host` that answers the miss.
 */
export interface MiddlewareContext<Kwargs = Record<string, unknown>, Links = Reverse> extends Omit<
  Context<Kwargs, Links>,
  'route' | 'pass'
> {
  readonly route: Route | undefined;
}

/** The last argument of an error handler. */
export interface ErrorContext extends MiddlewareContext {
  /** The status to answer with. Under Fetch, pass it to your `Response`. */
  readonly status: number;
  /** Whatever the view threw. For a miss or a refused method, it is an `HttpError`. */
  readonly error: unknown;
}

/**
 * The context that an error handler really gets. It has `pass`, so that a function declared with `Omit<Context,
 * 'route'>` fits too.
 */
export interface HandedErrorContext extends ErrorContext {
  /** Always throws, because an error handler cannot pass. */
  readonly pass: () => never;
}

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/**
 * The options `handler400` to `handler599`. A 5xx without its own handler goes to `handler500`. A 4xx other than 403
 * and 404 goes to `handler400`.
 */
type ErrorHandlers<ErrorView> = {
  readonly [Key in `handler${4 | 5}${Digit}${Digit}`]?: ErrorView | string | undefined;
};

export interface HandlerOptions<ErrorView, Middleware, Incoming, Views> extends ErrorHandlers<ErrorView> {
  /** The error handler for every status that has none of its own. */
  readonly errorView?: ErrorView | string | undefined;
  /** Middleware that runs once for each request that the handler answers, outside that of any route. */
  readonly use?: readonly (Middleware | string)[] | undefined;
  /**
   * Is called with each failure that is not meant for the client. By default the error is written to standard error.
   */
  readonly onError?: ((error: unknown, request: Incoming) => unknown) | undefined;
  /** A tree of objects or modules, in which views and middleware that are strings are looked up. */
  readonly views?: Views | undefined;
  /** What to do when only the path with its last slash added or removed matches. Default: `'redirect'`. */
  readonly trailingSlash?: 'redirect' | 'ignore' | 'strict' | undefined;
  /** The prefix that a proxy has cut off. Links and redirects get it. */
  readonly mount?: string | ((request: Incoming) => string | null | undefined) | undefined;
  /** Redirects a miss to the same path behind a language's prefix. A function may name the language. */
  readonly chooseLanguage?: boolean | ((request: Incoming) => string | null | undefined) | undefined;
  /** Explains a miss on the default 404 page. The page shows your table, so leave this off in production. */
  readonly debug?: boolean | undefined;
}
