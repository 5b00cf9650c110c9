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
   * The regex that the variable's value must match. For a list, each item must match it. It is omitted for a key whose
   * value is never written into the link, such as a fixed kwarg that the route passes to its view.
   */
  readonly item?: string;
  /**
   * The regex of the variable's whole capture group. For a list such as `1,2,3`, it matches all the items and their
   * separators, whereas `item` matches only one item. It is omitted if it equals `item`.
   */
  readonly group?: string;
  readonly list?: { readonly separator: string; readonly min: number; readonly max: number };
  readonly int?: true;
  /** True if every link to the route needs a value for this variable. */
  readonly required?: true;
  /**
   * The value that the view receives if the URL does not supply one. It is either a variable's default or one of the
   * route's fixed `kwargs`.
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
   * Marks a key for which the browser cannot be sure of writing the same link as the server, and so throws an error.
   * - `'always'`: it throws whenever the key has a value.
   * - `'slashes'`: it throws only if the value may need a mix of escaped and plain slashes, as in `a%2Fb/c`.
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
   * Maps each of the route's variables to the number of its capture group in the regex `source`. A 0 means that this
   * row lacks the variable. The list is omitted in the usual case, where the first variable in `template` is group 1,
   * the second is group 2, and so on.
   */
  readonly groups?: readonly number[];
}

/**
 * Rows that several languages share, because they differ only in a prefix such as `en/` or `de/`. They are stored once,
 * with the placeholder `LANGUAGE_PREFIX` in place of the prefix.
 */
export interface Translation {
  /**
   * An index into `TableData.languages`. The item there lists the languages that share these rows, such as
   * `['en', 'de']`.
   */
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
   * The namespaces under which the app is included, such as `eu-polls` and `us-polls`. A namespace is listed only if
   * the browser module has at least one of its routes.
   */
  readonly instances: readonly string[];
  /**
   * The default namespace for links to this app. A caller can choose another namespace from `instances` with the
   * `currentApp` option. This field is omitted if the browser module has no routes in the default namespace.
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
