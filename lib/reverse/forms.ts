// What `reverse` keeps of an endpoint: its slots, and a form for each row. No call adds to it.
import type { Capture } from '../define/part.js';
import { templateOf, type Template, type Way } from '../regex/spell.js';
import type { Endpoint, Matchable, Row } from '../table/row.js';

/** A variable or an outermost group. A call's values, and a template's blanks, are numbered as the slots are. */
export interface Slot {
  readonly name: string | undefined;
  readonly capture: Capture;
  /** Which of a row's parts it is in, or stands for its host. */
  readonly depth: number;
  readonly isInHost: boolean;
  /** Some of the endpoint's rows lack it. */
  readonly isOptional: boolean;
  /** No row lacks it, and no choice in a regex leaves it out. */
  readonly isRequired: boolean;
}

/** The host's come first. An endpoint's first row has every optional part, and its last row has none. */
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

/** The slot's number among the captures of the row, or of its host; -1 if the row lacks it. */
export function numberIn({ parts, endpoint }: Row, { capture, depth, isInHost }: Slot): number {
  if (isInHost) return (endpoint.site.host as Matchable).parts[0].captures.indexOf(capture);
  let number = parts[depth].captures.indexOf(capture);
  for (let outer = 0; outer < depth && number >= 0; outer++) number += parts[outer].captures.length;
  return number;
}

/** A row, as a link is written from it. */
export class Form {
  /** The slots that the row has. */
  readonly places: readonly number[];
  #template: Template | undefined;

  constructor(
    readonly row: Row,
    readonly slots: readonly Slot[],
    readonly longest: number,
  ) {
    this.places = [...slots.keys()].filter((place) => !slots[place].isOptional || numberIn(row, slots[place]) >= 0);
  }

  /** Of its path, after `basePath`. */
  get template(): Template {
    const inPath = (place: number): boolean => !this.slots[place].isInHost;
    return (this.#template ??= templateOf(this.row.nodes, this.places.filter(inPath), this.longest));
  }
}

export function optionalCountOf({ parts }: Row): number {
  return parts.reduce((sum, { optionalCount }) => sum + optionalCount, 0);
}

/** In the order to try them: fewest optional parts first, then as in the table. */
export function formsOf(rows: readonly Row[], slots: readonly Slot[], longest: number): Form[] {
  return rows
    .map((row) => ({ row, rank: optionalCountOf(row) }))
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ row }) => new Form(row, slots, longest));
}

/** Empty if the endpoint has no host. */
export function hostTemplateOf({ site: { host } }: Endpoint, slots: readonly Slot[]): Way {
  return host ? (templateOf(host.nodes, [...slots.keys()], Infinity) as Way) : [];
}
