// Declares the types that are used while route definitions are validated. A call such as `path()` only records its
// arguments. `createRouter` later passes them to a "reader" function, such as `readPathEntry`, which validates them and
// counts the rows that they will give.
import type { Node } from '../regex/tree.js';
import type { Entry, FindingKind, Include } from '../types/entries.js';
import { EMPTY_PART, NONE, type Part } from './part.js';
import { PatternPool } from './pattern-pool.js';
import { snapshot } from './snapshot.js';

/**
 * The context passed to each function that validates an entry, such as `readHost`. The function calls `list` to
 * validate the entries nested in an include, a `host` or an `i18nPatterns`.
 */
export interface Reading {
  readonly pool: PatternPool;
  readonly language: string | undefined;
  list(entries: unknown, language: string | undefined): Outline;
}

/**
 * An outline is a list of entries that has been validated and counted, but not yet expanded into rows. A list with
 * translated URLs has one outline for each language.
 */
export interface Outline {
  readonly entries: readonly (Leaf | Branch)[];
  readonly rowCount: number;
  /** The number of levels of nested lists: 1 for a flat list of routes, 2 if it includes a flat list, and so on. */
  readonly height: number;
  readonly hasHost: boolean;
  /** True if some entry in the list has translated URL text. If none has, every language reuses this same object. */
  readonly isTranslated: boolean;
}

/** The validated form of the options that an include or a `host` passes down to every route inside it. */
export interface CheckedScopeOptions {
  readonly use: readonly unknown[];
  readonly allow: readonly FindingKind[];
  readonly meta: object | undefined;
  readonly errorView: unknown;
  readonly canonical: boolean | undefined;
}

export const NO_SCOPE_OPTIONS: CheckedScopeOptions = {
  use: Object.freeze([]),
  allow: NONE,
  meta: undefined,
  errorView: undefined,
  canonical: undefined,
};

interface Counted {
  readonly rowCount: number;
  readonly scopeOptions: CheckedScopeOptions;
  readonly isTranslated: boolean;
  /**
   * The entry's compiled URL patterns; optional elements and aliases give more than one. If there are several, they are
   * built lazily by a function, so that an oversized table is rejected before they take up memory.
   */
  readonly parts: readonly Part[] | (() => readonly Part[]);
}

export interface Leaf extends Counted {
  readonly view: unknown;
  readonly name: string | undefined;
}

export interface Branch extends Counted {
  readonly inner: Outline;
  /**
   * Set only for `i18nPatterns`. It has one item for each language, holding the nested entries as translated into that
   * language. The order matches `parts`, which holds the language prefixes.
   */
  readonly versions?: readonly { readonly language: string; readonly inner: Outline }[];
  /** Set only for an include that has the option `namespace` or `appName`. `instance` is the namespace's name. */
  readonly namespace?: { readonly instance: string; readonly appName: string | undefined };
  /** Set only for a `host()` entry. Entries with the same host pattern and converters share one `HostPattern`. */
  readonly host?: HostPattern;
}

export interface HostPattern {
  readonly pattern: string;
  readonly parts: readonly [Part];
  readonly nodes: readonly Node[];
}

/** Wraps a list of entries in a parent node (a `Branch`) that adds no prefix to their paths. */
export function around(inner: Outline, scopeOptions = NO_SCOPE_OPTIONS): Branch {
  // The option `errorView` (an error handler) costs one extra row. That row is a catch-all, which sends the handler the
  // requests that none of the inner routes match.
  const rowCount = inner.rowCount + Number(scopeOptions.errorView !== undefined);
  return { rowCount, scopeOptions, isTranslated: inner.isTranslated, parts: [EMPTY_PART], inner };
}

/**
 * The object that `path()`, `include()` and the like return at run time. It holds the user's arguments, which have not
 * been validated yet.
 */
export interface Definition {
  readonly kind: Entry['kind'] | Include['kind'];
  /** The call's main argument, such as the pattern given to `path()` or the list of entries given to `include()`. */
  readonly source: unknown;
  readonly target: unknown;
  readonly options: unknown;
}

export function define<Made>(kind: Definition['kind'], source: unknown, target: unknown, options: unknown): Made {
  return Object.freeze({ kind, source, target, options: snapshot(options, 2) }) as Made;
}
