// The types of a generated module's own code.
import type { Template, Way } from '../../regex/spell.js';
import type { ReverseOptions } from '../../types/router.js';
import type { EntryData, RowData, SlotData, TableData } from '../data.js';

/** The argument of `bind`. */
export interface Page {
  readonly location?: { readonly hostname: string; readonly port: string };
  readonly language?: string;
  readonly currentApp?: string;
  readonly kwargs?: object;
  readonly mount?: string;
}

/** One call of `reverse`. */
export interface Call {
  readonly table: Table;
  readonly page: Page;
  readonly name: string;
  readonly options: ReverseOptions;
  /** The positional values, if the caller gave an array. */
  readonly args: readonly unknown[] | undefined;
  readonly kwargs: ReadonlyMap<string, unknown>;
  /** The first reason why an entry did not fit. It is reported only if no entry fits. */
  cause?: string;
}

export interface Row extends RowData {
  readonly language?: string;
}

/** An entry with its slots and rows looked up, ready for one call. */
export interface Target {
  readonly slots: readonly SlotData[];
  readonly host: RowData | undefined;
  /** All of the entry's rows in the table's order. A link is read back with these. */
  readonly rows: readonly Row[];
  /** The rows in the call's language, in the order in which they are tried for writing a link. */
  readonly forms: readonly Row[];
}

/** The decoded text of each slot in a link, or `undefined` for a slot that the link lacks. */
export type Texts = (string | undefined)[];

export interface Link {
  /** The host name is empty for an entry outside any `host`. */
  readonly hostname: string;
  readonly path: string;
}

/** A host pattern that matches the current page, and the texts of its variables there. */
export interface PageHost {
  readonly index: number;
  readonly texts: Texts;
}

/** The table's data, and those functions of `features/` that this table needs. */
export interface Table extends TableData {
  withInstances?(call: Call): string;
  waysOf?(template: Template, canFill: (place: number) => boolean, needed: readonly number[], most: number): Way[];
  mayBeLeftOut?(slot: SlotData, value: unknown): boolean;
  readsAlike?(slot: SlotData, written: string | undefined, read: string | undefined, value: unknown): boolean;
  readHost?(slots: readonly SlotData[], host: RowData, hostname: string): Texts | undefined;
  hostsOfPage?(call: Call): PageHost[];
  originFor?(hostname: string, origin: URL | undefined, page: Page): string;
  translatedRows?(table: Table, entry: EntryData): Row[];
  placesFor?(table: Table, target: Target, open: readonly number[], count: number): number[][];
}
