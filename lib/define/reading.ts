// A definition is inert data. `createRouter` has each one read by the reader of its kind, which checks it and counts its rows.
import type { Node } from '../regex/tree.js';
import type { Entry, FindingKind, Include } from '../types/entries.js';
import { EMPTY_PART, NONE, type Part } from './part.js';
import { PatternPool } from './pattern-pool.js';
import { snapshot } from './snapshot.js';

/** What a reader is given. */
export interface Reading {
  readonly pool: PatternPool;
  readonly language: string | undefined;
  list(entries: unknown, language: string | undefined): Outline;
}

/** A checked list of entries, in one language. */
export interface Outline {
  readonly entries: readonly (Leaf | Branch)[];
  readonly rowCount: number;
  /** How many lists deep it is, counting itself. */
  readonly height: number;
  readonly hasHost: boolean;
  /** Otherwise every language has this very outline. */
  readonly isTranslated: boolean;
}

/** What an entry lays on everything inside it. */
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
  /** An entry with several expansions is expanded only once the whole table is known to be within its limits. */
  readonly parts: readonly Part[] | (() => readonly Part[]);
}

export interface Leaf extends Counted {
  readonly view: unknown;
  readonly name: string | undefined;
}

export interface Branch extends Counted {
  readonly inner: Outline;
  /** For `i18nPatterns`: the language of each part, and the list in that language. */
  readonly versions?: readonly { readonly language: string; readonly inner: Outline }[];
  /** For an include that has one. */
  readonly namespace?: { readonly instance: string; readonly appName: string | undefined };
  /** Entries with the same pattern and converters have the same object here. */
  readonly host?: HostPattern;
}

export interface HostPattern {
  readonly pattern: string;
  readonly parts: readonly [Part];
  readonly nodes: readonly Node[];
}

/** A branch that adds nothing to the path. */
export function around(inner: Outline, scopeOptions = NO_SCOPE_OPTIONS): Branch {
  // An `errorView` adds a line for the misses below the branch.
  const rowCount = inner.rowCount + Number(scopeOptions.errorView !== undefined);
  return { rowCount, scopeOptions, isTranslated: inner.isTranslated, parts: [EMPTY_PART], inner };
}

/** What an entry or include holds at run time. Nothing in it is trusted before it has been read. */
export interface Definition {
  readonly kind: Entry['kind'] | Include['kind'];
  /** The elements, the pattern, or the included entries or module. */
  readonly source: unknown;
  readonly target: unknown;
  readonly options: unknown;
}

export function define<Made>(kind: Definition['kind'], source: unknown, target: unknown, options: unknown): Made {
  return Object.freeze({ kind, source, target, options: snapshot(options, 2) }) as Made;
}
