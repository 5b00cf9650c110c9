// Declares the `context` argument of views, middleware and error handlers, and the options that the Node handler and
// the Fetch handler share.
import type { Reverse, Route } from '../types/router.js';

/**
 * The type of `context.state`, where middleware stores data for the view. To add properties, augment this interface:
 * `declare module 'urls-sugar/http' { interface State { user?: User } }`.
 */
export interface State {}

/** The last argument of a view. It holds the match, a `reverse` for this request, and the request's state. */
export interface Context<Kwargs = Record<string, unknown>, Links = Reverse> {
  /** The route's view as it was given in the route's definition: a function, or a name such as `'shop.item'`. */
  readonly view: unknown;
  /** The route's named values, such as `{ pk: 3 }` when `page/<int:pk>/` matches `/page/3/`. */
  readonly kwargs: Kwargs;
  /** The texts captured by unnamed regex groups, in a route defined with `url()`. */
  readonly args: (string | undefined)[];
  /** The route's name, with its namespaces, such as `'shop:item'`. */
  readonly name: string | undefined;
  /** The row that matched, as it appears in `router.routes`. */
  readonly route: Route;
  /**
   * Writes a link like `router.reverse`, but defaults to this request's host, namespace, language and mount point.
   *
   * Values captured by an enclosing `include` or `host` have defaults too. For example, with an include at `<org>/` and
   * a request for `/acme/home/`, a link to another route in that include gets `org: 'acme'` unless you give `org`.
   */
  readonly reverse: Links;
  /** The language of the row that matched. For a miss, it comes from the path's language prefix, such as `/it/`. */
  readonly language: string | undefined;
  /** A fresh object for each request, shared by its middleware, view and error handler. */
  readonly state: State;
  /**
   * The second argument that the runtime passed to the Fetch handler: a Cloudflare Worker's bindings, or Bun's server.
   */
  readonly env: unknown;
  /** The third argument that the runtime passed to the Fetch handler, such as a Cloudflare Worker's `ctx`. */
  readonly executionCtx: unknown;
  /** Lets the request fall through to the next matching route. Write `return context.pass()`. */
  readonly pass: () => Promise<Response>;
}

/**
 * The last argument of middleware. It is a view's `Context` without `pass`. Middleware can also run for a miss, so
 * `route` may be `undefined`.
 */
export interface MiddlewareContext<Kwargs = Record<string, unknown>, Links = Reverse> extends Omit<
  Context<Kwargs, Links>,
  'route' | 'pass'
> {
  /**
   * The row that matched, or `undefined` for a miss.
   *
   * For a miss, `kwargs` is empty, unless an `include` or `host` handles the 404 with its own `errorView`. For example,
   * if an include at `<org>/` handles the 404 for `/acme/typo`, then `kwargs` is `{ org: 'acme' }`.
   */
  readonly route: Route | undefined;
}

/** The last argument of an error handler. */
export interface ErrorContext extends MiddlewareContext {
  /**
   * The HTTP status to respond with. The Node handler has already set it; with the Fetch handler, pass it to your
   * `Response`.
   */
  readonly status: number;
  /** The value that was thrown. For a miss (404), or a method that is not allowed (405), it is an `HttpError`. */
  readonly error: unknown;
}

/**
 * The context type that an option such as `handler404` gives its error handler. A user may want one function to be both
 * a view and an error handler. A view's context has `pass`, so this type must declare `pass` too, or the compiler would
 * reject that function as an error handler.
 */
export interface HandedErrorContext extends ErrorContext {
  /** Always throws, because an error handler cannot let the request fall through to later routes. */
  readonly pass: () => never;
}

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/**
 * The options `handler400` to `handler599`, each of which is the error handler for one HTTP status.
 *
 * If a status has no handler of its own, `errorView` is used. If that is not set either, a 5xx goes to `handler500` and
 * a 4xx to `handler400`. This last fallback does not apply to a 403 or 404, or to a built-in view's 405, 412 or 416.
 */
type ErrorHandlers<ErrorView> = {
  readonly [Key in `handler${4 | 5}${Digit}${Digit}`]?: ErrorView | string | undefined;
};

export interface HandlerOptions<ErrorView, Middleware, Incoming, Views> extends ErrorHandlers<ErrorView> {
  /** The general error handler. A more specific option, such as `handler404`, takes precedence for its own status. */
  readonly errorView?: ErrorView | string | undefined;
  /** Middleware that runs once for each request that the handler answers, before the middleware of any route. */
  readonly use?: readonly (Middleware | string)[] | undefined;
  /**
   * Called with each unexpected error, but not with a deliberate one such as `new HttpError(403)`. By default the error
   * is written to standard error.
   */
  readonly onError?: ((error: unknown, request: Incoming) => unknown) | undefined;
  /**
   * Supplies the functions for routes that give their view or middleware as a string. For example, the view
   * `'shop.item'` is looked up as `views.shop.item`.
   */
  readonly views?: Views | undefined;
  /**
   * What to do when a path matches only after its trailing slash is added or removed: `'redirect'` to the matching path
   * (the default), `'ignore'` the difference, or be `'strict'` and treat it as not found.
   */
  readonly trailingSlash?: 'redirect' | 'ignore' | 'strict' | undefined;
  /**
   * What to do when a path matches only with other letter case in a route's literal text: be `'strict'` and treat it as
   * not found (the default), `'redirect'` to the route's spelling, or `'ignore'` the difference. Values keep their
   * case.
   */
  readonly letterCase?: 'strict' | 'redirect' | 'ignore' | undefined;
  /**
   * The mount point, such as `/app`, that a reverse proxy strips before it forwards a request. It is put back in front
   * of every link and redirect.
   */
  readonly mount?: string | ((request: Incoming) => string | null | undefined) | undefined;
  /**
   * Redirects a path that lacks its language prefix, for example `/about/` to `/it/about/`. With `true` the language is
   * chosen by `Accept-Language`. A function may return a language to prefer, such as one from a cookie.
   */
  readonly chooseLanguage?: boolean | ((request: Incoming) => string | null | undefined) | undefined;
  /**
   * Makes the default 404 page explain why no route matched. That reveals your routes, so leave it off in production.
   */
  readonly debug?: boolean | undefined;
}
