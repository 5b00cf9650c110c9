// Declares the types of entries, and of the routes that an entry's type carries for the compiler.
import type { Converters } from './elements.js';

/**
 * Describes one route to the compiler. No value has this type; it is exported so that the compiler can write your
 * declarations.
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
  /** All the names that `reverse` accepts for the route, through app names as well as instance names. */
  alias: Alias;
  /**
   * An array literal's type drops a member that is a subtype of another. Listing the keys keeps two routes of one name
   * from being merged in that way.
   */
  keys: keyof Input;
  /**
   * Holds the text of a string view, with any prefix, as a key. An optional key keeps routes apart in an array literal,
   * and still lets one be assigned to another.
   */
  viewName: { [Key in ViewName | '']?: true };
  /**
   * The strings in the route that name middleware. Those for error handlers start with `errorView:`, and those for the
   * views of a `byMethod` with `view:`.
   */
  use: Use;
  /**
   * Holds, as keys, the variables that enclosing includes and hosts capture. The key `'/'` means that the route is
   * inside an include or a host.
   */
  outer: { [Key in Outer | '']?: true };
}

/**
 * The type that every `RouteType` extends. Use it to constrain a type parameter, as in `<Routes extends
 * AnyRoute>(router: Router<Routes>)`.
 */
export interface AnyRoute {
  name: string | undefined;
  kwargs: Record<string, unknown>;
  input: unknown;
  view: unknown;
  alias: string | undefined;
}

/**
 * One item of a table, as `path`, `urlSugar` and `url` return it. Use plain `Entry[]` for a table that is built at run
 * time.
 */
export interface Entry<Routes = AnyRoute> {
  readonly kind: 'urls-sugar.sugar' | 'urls-sugar.url' | 'urls-sugar.path' | 'urls-sugar.host' | 'urls-sugar.i18n';
  /** This member only carries types for the compiler. It is never set. */
  readonly types?: { routes: Routes };
}

/** What `include` returns. An entry takes it in place of a view. */
export interface Include<Routes = AnyRoute> {
  readonly kind: 'urls-sugar.include';
  /** This member only carries types for the compiler. It is never set. */
  readonly types?: { routes: Routes };
}

/** A list of entries. It may hold further lists, such as those that `host` returns, which are read in place. */
export type Entries = readonly (Entry | Entries)[];

/** The kinds of finding that `check` reports, and that the option `allow` takes. */
export type FindingKind = 'unreachable' | 'ambiguous' | 'overlap' | 'duplicate-name' | 'suspicious' | 'unchecked';

export type Middleware = string | CallableFunction;

/**
 * The type of the option `meta`, which holds facts about a route for your own middleware. To type it, augment this
 * interface: `declare module 'urls-sugar' { interface Meta { isPublic: boolean } }`.
 */
export interface Meta {}

/** Scope options hold for every route inside an entry. */
export interface ScopeOptions<Use extends Middleware = Middleware, ErrorView extends Middleware = Middleware> {
  /**
   * Facts for your own middleware, which finds them in `context.route.meta`. They are merged with those of enclosing
   * entries, and the inner keys win.
   */
  readonly meta?: (Partial<Meta> & object) | undefined;
  /** The error handler for everything inside. On an include or `host`, it also answers the misses below the prefix. */
  readonly errorView?: ErrorView | undefined;
  /** Redirects a GET or HEAD for another spelling of a link, such as an alias, to the link that `reverse` writes. */
  readonly canonical?: boolean | undefined;
  /** Middleware for everything inside. Each is a function, or a string that names one in the handler's `views`. */
  readonly use?: readonly Use[] | undefined;
  /** The kinds of finding that are intended here, so that `check` does not report them. */
  readonly allow?: readonly FindingKind[] | undefined;
}

export interface EntryOptions<
  Name extends string | undefined = string | undefined,
  Extra extends object = object,
  Use extends Middleware = Middleware,
  ErrorView extends Middleware = Middleware,
> extends ScopeOptions<Use, ErrorView> {
  /** The name by which `reverse` finds the route. An include's entry ignores it. */
  readonly name?: Name;
  /** Extra values that the view gets in its `kwargs`. */
  readonly kwargs?: Extra | undefined;
}

export interface I18nOptions {
  /** The languages' codes, which are also their prefixes. The first is the default language. */
  readonly languages: readonly string[];
  /** Which languages put their code in front of the path. Default: `'always'`. */
  readonly prefix?: 'always' | 'except-default' | 'never' | undefined;
}

/** The type of an entry's target, which is a view or an include. It allows anything but `undefined`. */
export type Defined = {} | null;

export interface ConverterOptions<Own> {
  /** More converters, by the name that the route uses. Each is a regex, or an object `{ pattern, parse?, format? }`. */
  readonly converters?: (Own & Converters) | undefined;
}
