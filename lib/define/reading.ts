// Declares the types that are used while entries are validated. A call such as `path()` only records its arguments.
// `createRouter` later passes them to a "reader" function, such as `readPathEntry`, which validates them.
import type { Node } from '../regex/tree.js';
import type { Entry, FindingKind, Include } from '../types/entries.js';
import { EMPTY_PART, NONE, type Part } from './part.js';
import { PatternPool } from './pattern-pool.js';
import { snapshot } from './snapshot.js';

/**
 * The context passed to each function that validates an entry, such as `readHost`. If the entry contains other entries,
 * as an include does, the function validates those recursively by calling `list`.
 */
export interface Reading {
  readonly pool: PatternPool;
  readonly language: string | undefined;
  list(entries: unknown, language: string | undefined): Outline;
}

/**
 * An outline is a list of entries that has been validated, and whose rows have been counted but not yet made. A list
 * with translated URLs has one outline for each language.
 */
export interface Outline {
  readonly entries: readonly (Leaf | Branch)[];
  readonly rowCount: number;
  /** The number of levels of nested lists: 1 for a flat list of entries, 2 if it includes a flat list, and so on. */
  readonly height: number;
  readonly hasHost: boolean;
  /**
   * True if some entry in the list has a URL that differs by language, such as `about/` and `chi-siamo/`. If false, the
   * list is validated once and the result is shared by all languages.
   */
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
   * The entry's parts, or a function that builds them. Sugar can have thousands of expansions, so the function delays
   * that work until the table is known not to be too large.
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
   * Set only for an `i18nPatterns` entry, which repeats a list of entries for each language. Each item holds the list
   * as translated into one language. The items line up with the URL prefixes in `parts`: if `translations[1]` is the
   * Italian list, then `parts[1]` is `it/`.
   */
  readonly translations?: readonly { readonly language: string; readonly inner: Outline }[];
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

/** Makes a `Branch` (an entry that contains other entries) from a validated list. The branch has no URL prefix. */
export function around(inner: Outline, scopeOptions = NO_SCOPE_OPTIONS): Branch {
  // An `errorView` adds a miss row, which counts towards the limit on rows.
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
