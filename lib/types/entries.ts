// Declares the types of entries (what `path()` and the like return) and their options. An entry's type also records the
// names and values of its routes, so that calls of `resolve` and `reverse` can be type-checked.
import type { Converters } from './elements.js';

/**
 * Holds what the compiler knows about one route, such as its name and the types of its values. It exists only at
 * compile time. It is exported so that TypeScript can name it in the `.d.ts` files that it generates for your code.
 */
export interface RouteType<
  Name extends string | undefined = string | undefined,
  Kwargs = Record<string, unknown>,
  Input = Record<string, unknown>,
  View = unknown,
  Alias extends string | undefined = Name,
  ViewName extends string = string,
  Use extends string = never,
  Outer extends string = never,
> {
  /** The type of `match.name`. */
  name: Name;
  /** The type of the `kwargs` that the view gets. */
  kwargs: Kwargs;
  /** The type of the values that `reverse` takes. */
  input: Input;
  view: View;
  /**
   * The union of the names that `reverse` accepts for the route. An included route can have two names, because the
   * include's `namespace` and its `appName` both work as a prefix. For example, the route `index`, included with
   * `{ namespace: 'staff', appName: 'polls' }`, has `'staff:index' | 'polls:index'`.
   */
  alias: Alias;
  /**
   * The names of the values that `reverse` takes. This member stops TypeScript from losing a route when it infers the
   * type of an array of routes.
   *
   * For example, two routes named `archive` may take `{ year }` and `{ year, month }`. The second type is a subtype of
   * the first, so TypeScript would merge them and keep only the first. Listing the keys prevents that, because
   * `'year' | 'month'` is not a subtype of `'year'`.
   */
  keys: keyof Input;
  /**
   * If the route's view is a string such as `'blog.feed'`, this is `{ 'blog.feed'?: true }`. The compiler reads the key
   * to check that the handler's `views` option has that function. The literal type `'blog.feed'` would be too strict:
   * an array that starts with this route could not take a route with another view.
   */
  viewName: { [Key in ViewName | '']?: true };
  /**
   * A route can refer to a function by name, as in `use: ['auth']`. This member is the union of such names, so that the
   * compiler can check that the handler is given a function for each name. A prefix shows the function's role:
   * - `'auth'` (no prefix) is a middleware;
   * - `'errorView:oops'` is an error handler;
   * - `'view:save'` is the view for one HTTP method, as in `byMethod({ POST: 'save' })`.
   */
  use: Use;
  /**
   * Has a key for each variable that the route inherits from an enclosing include or host, such as `tenant` inside
   * `host('<tenant>.example.com', …)`. The other keys are only markers: `'/'` is present if the route has such an
   * include or host, `''` is always present, and those that start with `?` tell which middleware runs for a miss.
   */
  outer: { [Key in Outer | '']?: true };
}

/**
 * The type that every `RouteType` extends. Use it to constrain a type parameter, as in
 * `<Routes extends AnyRoute>(router: Router<Routes>)`.
 */
export interface AnyRoute {
  name: string | undefined;
  kwargs: Record<string, unknown>;
  input: unknown;
  view: unknown;
  alias: string | undefined;
}

/**
 * One item in the list given to `createRouter`, as returned by `path`, `urlSugar` or `url`. If you build the list at
 * run time, for example in a loop, declare it as `Entry[]`.
 */
export interface Entry<Routes = AnyRoute> {
  readonly kind: 'urls-sugar.sugar' | 'urls-sugar.url' | 'urls-sugar.path' | 'urls-sugar.host' | 'urls-sugar.i18n';
  /** This member only carries types for the compiler. It is never set. */
  readonly types?: { routes: Routes };
}

/** The type that `include()` returns. Pass it in place of a view, as in `path('blog/', include(blogRoutes))`. */
export interface Include<Routes = AnyRoute> {
  readonly kind: 'urls-sugar.include';
  /** This member only carries types for the compiler. It is never set. */
  readonly types?: { routes: Routes };
}

/** A list of entries. It may contain nested lists, such as the one that `host()` returns; these are flattened. */
export type Entries = readonly (Entry | Entries)[];

/**
 * The kinds of problem that `check` reports. A route can suppress a kind with an option, as in `allow: ['overlap']`.
 */
export type FindingKind = 'unreachable' | 'ambiguous' | 'overlap' | 'duplicate-name' | 'suspicious' | 'unchecked';

export type Middleware = string | CallableFunction;

/**
 * The type of the option `meta`, which holds facts about a route for your own middleware. To type it, augment this
 * interface: `declare module 'urls-sugar' { interface Meta { isPublic: boolean } }`.
 */
export interface Meta {}

/** Options that can be set on a single route, or on an include or `host` to apply to every route inside it. */
export interface ScopeOptions<Use extends Middleware = Middleware, ErrorView extends Middleware = Middleware> {
  /**
   * Custom data, such as `{ isPublic: true }`, that your middleware can read from `context.route.meta`. A route
   * inherits the `meta` of the includes around it. If a key is set twice, the innermost value wins.
   */
  readonly meta?: (Partial<Meta> & object) | undefined;
  /**
   * The error handler for this route, or for every route inside this include or `host`. On an include, it also handles
   * a miss under the include's prefix, such as `/api/nothing/` for an include at `api/`. On a `host`, it handles a miss
   * on that host.
   */
  readonly errorView?: ErrorView | undefined;
  /**
   * If true, a GET or HEAD request is redirected to the route's canonical URL, which is the one that `reverse` writes.
   * For example, a route with the aliases `constant(['cases', 'tickets'])` redirects `/tickets/` to `/cases/`.
   */
  readonly canonical?: boolean | undefined;
  /**
   * Middleware for this route, or for every route inside this include or `host`. Each item is a function, or a name to
   * look up in the `views` option of the handler.
   */
  readonly use?: readonly Use[] | undefined;
  /** The kinds of problem, such as `'overlap'`, that are deliberate here and that `check` should not report. */
  readonly allow?: readonly FindingKind[] | undefined;
}

export interface EntryOptions<
  Name extends string | undefined = string | undefined,
  Extra extends object = object,
  Use extends Middleware = Middleware,
  ErrorView extends Middleware = Middleware,
> extends ScopeOptions<Use, ErrorView> {
  /** The name by which `reverse` finds the route. It is ignored if the entry has an `include()` in place of a view. */
  readonly name?: Name;
  /** The extra kwargs: fixed values that the view gets in its `kwargs`, beside those from the URL. */
  readonly kwargs?: Extra | undefined;
}

export interface I18nOptions {
  /** Language codes, such as `['en', 'it']`, which are also the URL prefixes. The first is the default language. */
  readonly languages: readonly string[];
  /**
   * Says which languages get a URL prefix such as `/it/`: all of them, all but the first, or none. Default: `'always'`.
   */
  readonly prefix?: 'always' | 'except-default' | 'never' | undefined;
}

/** The type of the view argument of `path()` and similar functions. A view can be any value except `undefined`. */
export type Defined = {} | null;

export interface ConverterOptions<Own> {
  /**
   * Custom converters, by name. For example, with `{ year: /\d{4}/ }`, the pattern `<year:start>` matches four digits
   * and names the value `start`. Each converter is a regex, or an object `{ pattern, parse?, format? }`.
   */
  readonly converters?: (Own & Converters) | undefined;
}
