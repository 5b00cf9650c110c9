// The shapes of entries, and of the routes that they carry for the compiler.
import type { Converters } from './elements.js';

/** One route as the compiler sees it. No value has this type. */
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
  /** What `match.name` holds. */
  name: Name;
  /** What the view gets. */
  kwargs: Kwargs;
  /** What `reverse` takes. */
  input: Input;
  view: View;
  /** The names that `reverse` knows it by: through app names as well as instances. */
  alias: Alias;
  /** Keeps one route from being a subtype of another of its name, which an array literal would drop. */
  keys: keyof Input;
  /**
   * The text of a view that is a string, with any prefix. As an optional key it leaves routes assignable to each other,
   * and yet keeps them apart in an array literal.
   */
  viewName: { [Key in ViewName | '']?: true };
  /** The strings that name middleware, error handlers (after `errorView:`) and the views of a `byMethod` (after `view:`). */
  use: Use;
  /** The keys that enclosing includes and hosts capture, and `'/'` if anything encloses it at all. */
  outer: { [Key in Outer | '']?: true };
}

/** What every `RouteType` extends. */
export interface AnyRoute {
  name: string | undefined;
  kwargs: Record<string, unknown>;
  input: unknown;
  view: unknown;
  alias: string | undefined;
}

/** A line of a URL table. Plain `Entry[]` suits a table built at run time. */
export interface Entry<Routes = AnyRoute> {
  readonly kind: 'urls-sugar.sugar' | 'urls-sugar.url' | 'urls-sugar.path' | 'urls-sugar.host' | 'urls-sugar.i18n';
  /** For the compiler only; never set. */
  readonly types?: { routes: Routes };
}

export interface Include<Routes = AnyRoute> {
  readonly kind: 'urls-sugar.include';
  /** For the compiler only; never set. */
  readonly types?: { routes: Routes };
}

/** Entries in order. A list among them, such as `patterns` returns, is read in its place. */
export type Entries = readonly (Entry | Entries)[];

export type FindingKind = 'unreachable' | 'ambiguous' | 'overlap' | 'duplicate-name' | 'suspicious' | 'unchecked';

export type Middleware = string | CallableFunction;

/**
 * What an entry says of its rows, for your own middleware. Type it by augmenting this interface:
 * `declare module 'urls-sugar' { interface Meta { isPublic: boolean } }`.
 */
export interface Meta {}

/** The options that hold for everything inside an entry. */
export interface ScopeOptions<Use extends Middleware = Middleware, ErrorView extends Middleware = Middleware> {
  /** A row's `meta` merges those around it, and the inner keys win. */
  readonly meta?: (Partial<Meta> & object) | undefined;
  /** The error handler for everything inside. On an include or `host`, it also answers the misses below the prefix. */
  readonly errorView?: ErrorView | undefined;
  /** Redirects a GET or HEAD for any other spelling to the link that `reverse` writes. */
  readonly canonical?: boolean | undefined;
  /** Middleware: functions, or strings that name them in a handler's `views`. */
  readonly use?: readonly Use[] | undefined;
  /** The kinds of finding that `check` accepts for these rows. */
  readonly allow?: readonly FindingKind[] | undefined;
}

export interface EntryOptions<
  Name extends string | undefined = string | undefined,
  Extra extends object = object,
  Use extends Middleware = Middleware,
  ErrorView extends Middleware = Middleware,
> extends ScopeOptions<Use, ErrorView> {
  /** What `reverse` knows the route by. */
  readonly name?: Name;
  /** Extra kwargs for the view. */
  readonly kwargs?: Extra | undefined;
}

export interface I18nOptions {
  /** The first is the default. */
  readonly languages: readonly string[];
  /** Which languages put their code in front of the path. Default: `'always'`. */
  readonly prefix?: 'always' | 'except-default' | 'never' | undefined;
}

/** A view or an include: anything but `undefined`. */
export type Defined = {} | null;

export interface ConverterOptions<Own> {
  /** More converters by name: whatever `variable` takes as a pattern. */
  readonly converters?: (Own & Converters) | undefined;
}
