// Works out an endpoint's slots, which are the places in a link that take values, and a form for each row, which is the
// row as a template to fill.
import type { Capture } from '../define/part.js';
import { templateOf, type Template, type Way } from '../regex/spell.js';
import type { Endpoint, Matchable, Row } from '../table/row.js';

/**
 * A slot is a variable, or an outermost group of a regex. Its index among the endpoint's slots is called its place. A
 * call's values and a template's blanks use the same index.
 */
export interface Slot {
  readonly name: string | undefined;
  readonly capture: Capture;
  /** The index of the row's part that has the slot. For a host's variable, it is that of the `host` entry. */
  readonly depth: number;
  readonly isInHost: boolean;
  /** True if the slot is inside an `optional`, so that some of the endpoint's rows lack it. */
  readonly isOptional: boolean;
  /**
   * True if every link has the slot. A group inside `(…)?` in a regex is neither optional in sugar's sense nor
   * required.
   */
  readonly isRequired: boolean;
}

/**
 * Lists an endpoint's slots, the host's first. They are read from the first row, which has every optional part. The
 * last row has none, and so shows which are optional.
 */
export function slotsOf({ rows, site: { host, hostDepth } }: Endpoint, longest: number): Slot[] {
  const last = rows[rows.length - 1];
  const slotsIn = ({ parts }: Matchable, isInHost: boolean): Slot[] =>
    parts.flatMap(({ captures, nodes }, depth) => {
      const outermost = captures.filter(({ isOutermost }) => isOutermost);
      const template = templateOf(nodes, [...outermost.keys()], longest);
      return outermost.map((capture, at) => {
        const isOptional = !isInHost && !last.parts[depth].captures.includes(capture);
        const isRequired = !isOptional && template.includes(at);
        return { name: capture.name, capture, depth: isInHost ? hostDepth : depth, isInHost, isOptional, isRequired };
      });
    });
  return [...(host ? slotsIn(host, true) : []), ...slotsIn(rows[0], false)];
}

/**
 * Returns the index of the slot's capture among those of the row, or of its host. Returns -1 if the row lacks the slot.
 */
export function numberIn({ parts, endpoint }: Row, { capture, depth, isInHost }: Slot): number {
  if (isInHost) return (endpoint.site.host as Matchable).parts[0].captures.indexOf(capture);
  let number = parts[depth].captures.indexOf(capture);
  for (let outer = 0; outer < depth && number >= 0; outer++) number += parts[outer].captures.length;
  return number;
}

/** A form is a row prepared for writing links: literal texts, with blanks for its slots. */
export class Form {
  /** The indexes of the slots that this row has. */
  readonly places: readonly number[];
  #template: Template | undefined;

  constructor(
    readonly row: Row,
    readonly slots: readonly Slot[],
    readonly longest: number,
  ) {
    this.places = [...slots.keys()].filter((place) => !slots[place].isOptional || numberIn(row, slots[place]) >= 0);
  }

  /** The template of the row's path, without `basePath`. It is made on first use. */
  get template(): Template {
    const inPath = (place: number): boolean => !this.slots[place].isInHost;
    return (this.#template ??= templateOf(this.row.nodes, this.places.filter(inPath), this.longest));
  }
}

export function optionalCountOf({ parts }: Row): number {
  return parts.reduce((sum, { optionalCount }) => sum + optionalCount, 0);
}

/** Returns a form for each row, in the order to try them: fewest optional parts first, and otherwise in table order. */
export function formsOf(rows: readonly Row[], slots: readonly Slot[], longest: number): Form[] {
  return rows
    .map((row) => ({ row, rank: optionalCountOf(row) }))
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ row }) => new Form(row, slots, longest));
}

/** Returns the template of the endpoint's host name. It is empty if the endpoint is not inside a `host`. */
export function hostTemplateOf({ site: { host } }: Endpoint, slots: readonly Slot[]): Way {
  return host ? (templateOf(host.nodes, [...slots.keys()], Infinity) as Way) : [];
}
