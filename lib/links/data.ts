// What a generated module knows of the table. It is public, and every byte of it is sent to browsers.
import type { Template, Way } from '../regex/spell.js';

/** A variable or group; or, without `item`, a key that a call may give though no link writes it. */
export interface SlotData {
  readonly name?: string;
  /** The regex of a value, or of one item. */
  readonly item?: string;
  /** The regex of its group, where that differs. */
  readonly group?: string;
  readonly list?: readonly [separator: string, min: number, max: number];
  readonly int?: true;
  /** Its default, or the value of an extra kwarg. */
  readonly fallback?: unknown;
  /** So a page's kwargs may lend it. */
  readonly inInclude?: true;
  /** It is a group inside another. */
  readonly nested?: true;
  /** Only the router can judge a value for it, or one with slashes that its regex refuses. */
  readonly unsure?: 'always' | 'slashes';
}

/** Without `source`, the regex is the template itself. `numbers` has each slot's group, or 0, where the template does not tell. */
export type RowData = readonly [template: Template, optionals?: number, source?: string, numbers?: readonly number[]];

/** With its language, or `''`. */
export type Row = readonly [language: string, ...RowData];

/** The same rows for each language of a list. In their texts, `LANGUAGE_PREFIX` stands for its prefix. */
export type Block = readonly [languages: number, ...rows: RowData[]];

export type EntryData = readonly [name: string, slots: readonly number[], blocks: readonly Block[], host?: number];

export interface TableData {
  readonly base: string;
  readonly longest: number;
  readonly slots: readonly SlotData[];
  readonly hosts?: readonly (readonly [slots: readonly number[], row: Row])[];
  /** The first list is `['']`, for the entries outside `i18nPatterns`. */
  readonly languages: readonly (readonly string[])[];
  /** Each app, after the instances around it, and then its own instances. */
  readonly apps?: readonly (readonly string[])[];
  /** Those of one name are in the order to try them. */
  readonly entries: readonly EntryData[];
}

/** By slot. */
export type Texts = (string | undefined)[];

export interface Page {
  readonly location?: { readonly hostname: string; readonly port: string };
  readonly language?: string;
  readonly currentApp?: string;
  readonly kwargs?: Readonly<Record<string, unknown>>;
  readonly mount?: string;
}

/** The data, and those functions of `runtime/features.ts` that it needs. */
export interface Table extends TableData {
  waysOf?(template: Template, canFill: (at: number) => unknown, needed: readonly number[], most: number): Way[];
  placesFor?(
    table: Table,
    host: Row | undefined,
    forms: readonly Row[],
    open: number[],
    args: unknown[],
    count: number,
  ): number[][];
  isSpare?(slot: SlotData, value: unknown, texts: readonly string[] | false): unknown;
  comesBack?(slot: SlotData, written: string | undefined, back: string | undefined, value: unknown): boolean;
  instanceOf?(table: Table, name: string, currentApp: string | undefined): string;
  readHost?(slots: readonly SlotData[], host: Row, hostname: string): Texts | undefined;
  hostsOf?(table: Table, location: Page['location']): (readonly [number, Texts])[];
  leadTo?(hostname: string, origin: URL | undefined, location: Page['location']): string;
}

/** It starts with half a surrogate pair, which no route can hold. */
export const LANGUAGE_PREFIX = '\ud800/';
