// Declares what readers take and return. A call such as `path()` only records its arguments, as a definition.
// `createRouter` later hands each definition to the reader for its kind, which checks it and counts its rows.
import type { Node } from '../regex/tree.js';
import type { Entry, FindingKind, Include } from '../types/entries.js';
import { EMPTY_PART, NONE, type Part } from './part.js';
import { PatternPool } from './pattern-pool.js';
import { snapshot } from './snapshot.js';

/**
 * The context that every reader gets. Its `list` reads the entries inside an include, a `host` or an `i18nPatterns`.
 */
export interface Reading {
  readonly pool: PatternPool;
  readonly language: string | undefined;
  list(entries: unknown, language: string | undefined): Outline;
}

/** An outline is a list of entries that has been checked for one language, but not yet turned into rows. */
export interface Outline {
  readonly entries: readonly (Leaf | Branch)[];
  readonly rowCount: number;
  /** How deeply lists are nested here. A list without includes has a height of 1. */
  readonly height: number;
  readonly hasHost: boolean;
  /** True if some entry inside has translations. If not, all languages share this outline. */
  readonly isTranslated: boolean;
}

/** An entry's `ScopeOptions` after they have been checked. They hold for every route inside the entry. */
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
   * The entry's expansions. If there are several, this is a function, which is called only once the whole table is
   * known to be within its limits.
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
   * Only an `i18nPatterns` has this. For each of its parts, it holds the language and the entries as read in that
   * language.
   */
  readonly versions?: readonly { readonly language: string; readonly inner: Outline }[];
  /** Only an include with a `namespace` or an `appName` has this. */
  readonly namespace?: { readonly instance: string; readonly appName: string | undefined };
  /** Only a `host` has this. Two with the same pattern and converters share one object. */
  readonly host?: HostPattern;
}

export interface HostPattern {
  readonly pattern: string;
  readonly parts: readonly [Part];
  readonly nodes: readonly Node[];
}

/** Makes a branch that encloses some entries and adds nothing to their paths. */
export function around(inner: Outline, scopeOptions = NO_SCOPE_OPTIONS): Branch {
  // An `errorView` needs one more row, which catches the misses below the branch.
  const rowCount = inner.rowCount + Number(scopeOptions.errorView !== undefined);
  return { rowCount, scopeOptions, isTranslated: inner.isTranslated, parts: [EMPTY_PART], inner };
}

/**
 * A definition is what `path()`, `include()` and the like really return. Its fields are the user's arguments, still
 * unchecked.
 */
export interface Definition {
  readonly kind: Entry['kind'] | Include['kind'];
  /** The call's main argument: sugar's elements, a pattern, or the entries or module to include. */
  readonly source: unknown;
  readonly target: unknown;
  readonly options: unknown;
}

export function define<Made>(kind: Definition['kind'], source: unknown, target: unknown, options: unknown): Made {
  return Object.freeze({ kind, source, target, options: snapshot(options, 2) }) as Made;
}
