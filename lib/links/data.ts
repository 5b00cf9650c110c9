// The data that a generated module holds about the table. All of it is public, and is sent to browsers.
import type { Template } from '../regex/spell.js';

/** Describes one key that a call of `reverse` may give: a variable, a group inside another group, or an extra kwarg. */
export interface SlotData {
  /** An unnamed group has no name, and takes a positional value. */
  readonly name?: string;
  /** The regex of a value, or of one item of a list. A key without it is accepted, but is never written into a link. */
  readonly item?: string;
  /** The regex of the variable's whole group, if that differs from `item`. */
  readonly group?: string;
  readonly list?: { readonly separator: string; readonly min: number; readonly max: number };
  readonly int?: true;
  /** True if no link can be written without a value for it. */
  readonly required?: true;
  /** The variable's default, or the value of an extra kwarg. */
  readonly fallback?: unknown;
  /** True for a variable of an include, which `bind({ kwargs })` may fill. */
  readonly inInclude?: true;
  /** True for a named group inside another group. */
  readonly nested?: true;
  /**
   * Marks values that the module cannot be sure to write as the router does, and therefore refuses: all of them, or
   * those that need some slashes escaped.
   */
  readonly unsure?: 'always' | 'slashes';
}

/** One row of the table, or a host pattern. */
export interface RowData {
  /** The texts of the link, and between them the numbers of the entry's slots. */
  readonly template: Template;
  /** How many optional parts the row has. Rows with fewer are tried first. */
  readonly optionals?: number;
  /** The row's regex. It is left out if the module can rebuild it from the template and the slots' regexes. */
  readonly source?: string;
  /** Each slot's group number in `source`, or 0 for none. It is left out if the groups are in the template's order. */
  readonly groups?: readonly number[];
}

/** Rows that are the same in several languages, except that `LANGUAGE_PREFIX` stands for each language's prefix. */
export interface Translation {
  /** An index into the table's `languages`. */
  readonly languages: number;
  readonly rows: readonly RowData[];
}

/** A named entry. It has `translations` if it is inside `i18nPatterns`, and otherwise `rows`. */
export interface EntryData {
  readonly name: string;
  /** Indexes into the table's `slots`. The host's variables come first. */
  readonly slots: readonly number[];
  readonly rows?: readonly RowData[];
  readonly translations?: readonly Translation[];
  /** An index into the table's `hosts`. */
  readonly host?: number;
}

export interface HostData extends RowData {
  /** Indexes into the table's `slots`. */
  readonly slots: readonly number[];
}

/** Describes an app that has instances with other names than its own, such as `polls` with `eu-polls`. */
export interface AppData {
  /** The app's name after those of the instances around it, as in `eu:polls`. */
  readonly name: string;
  /** The instances that the module has routes of. */
  readonly instances: readonly string[];
  /**
   * The instance that is used if `currentApp` names none. It is left out if that instance was excluded from the module.
   */
  readonly usual?: string;
  /** True if the app has further instances, whose names must not be published. */
  readonly hasExcluded?: true;
}

export interface TableData {
  readonly basePath: string;
  readonly maxPathLength: number;
  readonly slots: readonly SlotData[];
  readonly hosts?: readonly HostData[];
  readonly languages?: readonly (readonly string[])[];
  readonly apps?: readonly AppData[];
  /** Entries that share a name are listed in the order in which they are tried. */
  readonly entries: readonly EntryData[];
}

/** Stands for a prefix such as `en/`. It starts with half a surrogate pair, which no route can hold. */
export const LANGUAGE_PREFIX = '\ud800/';
