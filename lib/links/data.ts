// The types of the data that is embedded in the generated browser module. All of this data is sent to browsers, so it
// is public.
import type { Template } from '../regex/spell.js';

/**
 * Describes one key that a caller may pass to `reverse`. Usually the key is a variable such as `pk`. It can also be a
 * named regex group inside another group, or an extra kwarg.
 */
export interface SlotData {
  /** The key's name. An unnamed regex group has none, and takes a positional value. */
  readonly name?: string;
  /**
   * The regex that the variable's value must match. If the value is a list, each item must match this regex. The field
   * is omitted for a key that never appears in the URL, such as an extra kwarg.
   */
  readonly item?: string;
  /**
   * The regex of the variable's whole capture group. For a list such as `1,2,3`, it matches all the items and their
   * separators, whereas `item` matches only one item. It is omitted if it equals `item`.
   */
  readonly group?: string;
  readonly list?: { readonly separator: string; readonly min: number; readonly max: number };
  readonly int?: true;
  /** True if every link to the endpoint needs a value for this variable. */
  readonly required?: true;
  /**
   * The value that the view receives if the URL does not supply one. It is an extra kwarg, or a variable's default as
   * `fallbackOf` in `slot-data.ts` gives it.
   */
  readonly fallback?: unknown;
  /**
   * True if the variable is in the prefix of an include, like `org` in `path('<org>/', include(shop))`. A web page can
   * give such a variable a default for all its links, by calling `bind({ kwargs: { org: 'acme' } })`.
   */
  readonly inInclude?: true;
  /** True for a named regex group inside another group, like `number` in `(?<page>p(?<number>\d+))`. */
  readonly nested?: true;
  /**
   * If this is set, the browser's `reverse` throws rather than risk a link that differs from the server's.
   * - With `'always'`, it throws whenever the caller gives a value for this variable.
   * - With `'slashes'`, it throws for a value like `a/b/c` if the regex needs a mix of `/` and `%2F`. Only the server
   *   has the code to find such a mix.
   */
  readonly unsure?: 'always' | 'slashes';
}

/** Describes one row, or one host pattern, so that the browser can write a link from it and check that link. */
export interface RowData {
  /**
   * The link as a list of literal texts and slots, where a number is an index into the endpoint's `slots`. For example,
   * `item/<int:pk>/` becomes `['item/', 0, '/']`.
   */
  readonly template: Template;
  /**
   * How many optionals this row includes: none for `news/`, and one for `news/page/2/`. `reverse` tries the rows with
   * the fewest first.
   */
  readonly optionals?: number;
  /**
   * The source of the row's regex. To save bytes, it is omitted if it can be rebuilt from `template` and the regexes of
   * the variables.
   */
  readonly source?: string;
  /**
   * Says which capture group of the regex `source` holds each of the endpoint's slots. For example, `[2, 0]` means that
   * the first slot is in group 2, and the second is absent. The list is omitted if the slots in `template` are the only
   * groups, and are numbered in order.
   */
  readonly groups?: readonly number[];
}

/**
 * Rows that are the same in several languages, apart from a prefix such as `en/` or `de/`. Each row is stored once,
 * with `LANGUAGE_MARK` in place of the prefix.
 */
export interface Translation {
  /**
   * An index into `TableData.languages`. The item there lists the languages that share these rows, such as
   * `['en', 'de']`.
   */
  readonly languages: number;
  readonly rows: readonly RowData[];
}

/**
 * A named endpoint. One inside `i18nPatterns()` has rows for each language, and keeps them in `translations`. Any other
 * keeps them in `rows`.
 */
export interface EntryData {
  readonly name: string;
  /**
   * The keys that `reverse` accepts for this endpoint, as indexes into `TableData.slots`. The variables of the host
   * name come first.
   */
  readonly slots: readonly number[];
  readonly rows?: readonly RowData[];
  readonly translations?: readonly Translation[];
  /** The endpoint's host pattern, as an index into `TableData.hosts`. It is omitted outside any `host()`. */
  readonly host?: number;
}

export interface HostData extends RowData {
  /** The variables of the host pattern, as indexes into `TableData.slots`. */
  readonly slots: readonly number[];
}

/** Describes an app and its instances. */
export interface AppData {
  /**
   * The app's name, prefixed with any enclosing namespaces. For the app `polls` inside the namespace `eu`, it is
   * `eu:polls`.
   */
  readonly name: string;
  /**
   * The namespaces of the app's instances, such as `eu-polls` and `us-polls`. An instance is listed only if the browser
   * module has at least one of its endpoints.
   */
  readonly instances: readonly string[];
  /**
   * The app's default instance. For example, if the default is `eu-polls`, then `polls:index` means `eu-polls:index`.
   * The field is omitted if all that instance's endpoints were left out of the browser module.
   */
  readonly usual?: string;
  /**
   * True if some of this app's instances were left out of the browser module by the `only` or `except` option. The
   * module is public, so it has only this flag and not their namespaces.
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
  /** The named endpoints. Those that share a name are listed in the order in which `reverse` tries them. */
  readonly entries: readonly EntryData[];
}
