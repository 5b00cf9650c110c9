// The types for the code that runs in the generated browser module.
import type { Template, Way } from '../../regex/spell.js';
import type { ReverseOptions } from '../../types/router.js';
import type { EntryData, RowData, SlotData, TableData } from '../data.js';

/** Describes the current page. `bind(page)` returns a `reverse` that takes its defaults from this object. */
export interface Page {
  readonly location?: { readonly hostname: string; readonly port: string };
  readonly language?: string;
  readonly currentApp?: string;
  readonly kwargs?: object;
  readonly mount?: string;
}

/** The arguments and state of one call of `reverse`. */
export interface Call {
  readonly table: Table;
  readonly page: Page;
  readonly name: string;
  readonly options: ReverseOptions;
  /** The positional values, if the caller gave an array. */
  readonly args: readonly unknown[] | undefined;
  readonly kwargs: ReadonlyMap<string, unknown>;
  /** The reason why the first rejected endpoint did not fit. It becomes the error message if no other fits. */
  cause?: string;
}

export interface Row extends RowData {
  readonly language?: string;
}

/** The data that `reverse` needs while it tries to build a link to one endpoint. */
export interface Target {
  readonly slots: readonly SlotData[];
  readonly host: RowData | undefined;
  /**
   * All the endpoint's rows, in the order in which the server tries them. `reverse` matches a finished link against
   * these, to check that the server will read the right values from it.
   */
  readonly rows: readonly Row[];
  /** The rows of the link's language. `reverse` tries to build the link from each of them in turn. */
  readonly forms: readonly Row[];
}

/** The text of each slot in a link, without percent-encoding, or `undefined` for one that the link omits. */
export type Texts = (string | undefined)[];

export interface Link {
  /** The link's host name, or an empty string if the endpoint is not inside a `host()`. */
  readonly hostname: string;
  readonly path: string;
}

/**
 * Records that the current web page's host name matches one of the host patterns, such as `<tenant>.example.com`.
 * `index` is that pattern's position in `table.hosts`, and `texts` holds the captured values, such as the tenant.
 */
export interface PageHost {
  readonly index: number;
  readonly texts: Texts;
}

/**
 * The data of the generated browser module, plus optional functions from `features/`. Each function is present only if
 * the routes need it: for example, `readHost` only if some route is inside a `host()`.
 */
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
