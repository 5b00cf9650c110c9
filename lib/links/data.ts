// The types of the route data that is embedded in the generated browser module. All of this data is sent to browsers,
// so it is public.
import type { Template } from '../regex/spell.js';

/**
 * Describes one key that a caller may pass to `reverse`. It is a URL variable such as `pk`, a named regex group inside
 * another group, or an extra kwarg (a fixed value that the route passes to its view).
 */
export interface SlotData {
  /** The key's name. An unnamed regex group has none, and takes a positional value. */
  readonly name?: string;
  /**
   * The regex that a value must match, or that each item must match if the value is a list. Extra kwargs and nested
   * groups have no regex here, because their values are not written into the link.
   */
  readonly item?: string;
  /**
   * The regex of the variable's whole capture group, such as a list with its separators. It is omitted if it equals
   * `item`.
   */
  readonly group?: string;
  readonly list?: { readonly separator: string; readonly min: number; readonly max: number };
  readonly int?: true;
  /** True if every link to the route needs a value for this variable. */
  readonly required?: true;
  /**
   * For a URL variable, this is its default value. For an extra kwarg, it is the fixed value that the route passes to
   * its view.
   */
  readonly fallback?: unknown;
  /**
   * True if the variable is in the prefix of an include, like `org` in `path('<org>/', include(shop))`. A page can set
   * a default for such a variable with `bind({ kwargs })`.
   */
  readonly inInclude?: true;
  /** True for a named regex group inside another group, like `number` in `(?<page>p(?<number>\d+))`. */
  readonly nested?: true;
  /**
   * Set if the browser module might write a different link from the server's router, in which case it throws instead.
   * With `'always'`, it throws for any value of this key. With `'slashes'`, it throws only for a value that may need
   * some of its slashes written as `%2F` and others left plain.
   */
  readonly unsure?: 'always' | 'slashes';
}

/** One row of the table, or a host pattern. */
export interface RowData {
  /**
   * The link as a list of literal texts and variables, where a number is an index into the route's list of variables.
   * For example, `item/<int:pk>/` becomes `['item/', 0, '/']`.
   */
  readonly template: Template;
  /** How many `optional()` sections this row includes. `reverse` tries the rows with fewer first. */
  readonly optionals?: number;
  /**
   * The source of the row's regex. To save bytes, it is omitted if it can be rebuilt from `template` and the regexes of
   * the variables.
   */
  readonly source?: string;
  /**
   * For each of the route's variables, the number of its capture group in `source`, or 0 if this row lacks the
   * variable. The list is omitted if the groups are numbered in the order in which the variables appear in `template`.
   */
  readonly groups?: readonly number[];
}

/**
 * Rows that several languages share, because they differ only in a prefix such as `en/` or `de/`. They are stored once,
 * with the placeholder `LANGUAGE_PREFIX` in place of the prefix.
 */
export interface Translation {
  /** The languages that share these rows, as an index into `TableData.languages`, which is a list of lists. */
  readonly languages: number;
  readonly rows: readonly RowData[];
}

/** A named route. It has `translations` if it is inside `i18nPatterns`, and otherwise it has `rows`. */
export interface EntryData {
  readonly name: string;
  /**
   * The keys that `reverse` accepts for this route, as indexes into `TableData.slots`. The variables of the host name
   * come first.
   */
  readonly slots: readonly number[];
  readonly rows?: readonly RowData[];
  readonly translations?: readonly Translation[];
  /** The route's host pattern, as an index into `TableData.hosts`. It is omitted for a route outside any `host()`. */
  readonly host?: number;
}

export interface HostData extends RowData {
  /** The variables of the host pattern, as indexes into `TableData.slots`. */
  readonly slots: readonly number[];
}

/**
 * Describes an app (a reusable list of routes) that is included under a namespace other than its own name. Each such
 * namespace is an instance of the app: for example, `eu-polls` may be an instance of `polls`.
 */
export interface AppData {
  /**
   * The app's name, prefixed with any enclosing namespaces. For the app `polls` inside the namespace `eu`, it is
   * `eu:polls`.
   */
  readonly name: string;
  /**
   * The namespaces under which the app is included, except those whose routes are all excluded from the browser module.
   */
  readonly instances: readonly string[];
  /**
   * The default namespace for links to this app, used when the `currentApp` option selects none of `instances`. It is
   * omitted if that namespace is excluded from the browser module.
   */
  readonly usual?: string;
  /**
   * True if the app is also included under namespaces that the `only` or `except` option excludes. Their names are not
   * listed, because they must not reach browsers.
   */
  readonly hasExcluded?: true;
}

export interface TableData {
  readonly basePath: string;
  readonly maxPathLength: number;
  readonly slots: readonly SlotData[];
  readonly hosts?: readonly HostData[];
  readonly languages?: readonly (readonly string[])[];
  readonly apps?: readonly AppData[];
  /** The named routes. Those that share a name are listed in the order in which `reverse` tries them. */
  readonly entries: readonly EntryData[];
}

/**
 * A placeholder for a language prefix such as `en/`. It starts with a lone surrogate, which no route may contain, so it
 * cannot be confused with a route's own text.
 */
export const LANGUAGE_PREFIX = '\ud800/';
