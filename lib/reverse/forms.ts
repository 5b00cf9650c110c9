// Prepares an endpoint for `reverse`: it lists the endpoint's slots, and turns each of its rows into a form.
import type { Capture } from '../define/part.js';
import { templateOf, type Template, type Way } from '../regex/spell.js';
import type { Endpoint, Matchable, Row } from '../table/row.js';

/**
 * A slot is a position in a link that `reverse` fills with a value: a variable such as `<int:pk>`, or an outermost
 * group of a regex. An endpoint's slots are numbered in order, and the code calls that number a `place`.
 */
export interface Slot {
  readonly name: string | undefined;
  readonly capture: Capture;
  /**
   * The depth of the site whose entry declares this variable. For example, if a top-level include at `<org>/` contains
   * the route `<int:pk>/`, then `org` has depth 0 and `pk` has depth 1. A plain nested array adds a level too, even the
   * one that `host()` returns, unless it is spread. A variable in a host name has the depth of its `host()` entry.
   */
  readonly depth: number;
  readonly isInHost: boolean;
  /**
   * True if the variable is inside an `optional()`. The endpoint then has rows with and without it, such as
   * `news/<page>/` and `news/`.
   */
  readonly isOptional: boolean;
  /**
   * True if every link to the endpoint contains this variable. A variable can be left out in two ways: it is inside an
   * `optional()` (see `isOptional`), or it is a regex group that may be skipped, such as `(\d+)?`. This is false in
   * both cases.
   */
  readonly isRequired: boolean;
}

/** Lists an endpoint's slots: first those in its host name, then those in its path. */
export function slotsOf({ rows, site: { host, hostDepth } }: Endpoint, longest: number): Slot[] {
  // The first row has every variable, and the last row has no optionals, as with `news/<page>/` and `news/`. So a
  // variable that is missing from the last row is optional.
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
 * Returns the index of a slot among a row's captures, or -1 if the row lacks it. For a slot in the host name, the index
 * is among the host pattern's captures.
 */
export function numberIn({ parts, endpoint }: Row, { capture, depth, isInHost }: Slot): number {
  if (isInHost) return (endpoint.site.host as Matchable).parts[0].captures.indexOf(capture);
  let number = parts[depth].captures.indexOf(capture);
  for (let outer = 0; outer < depth && number >= 0; outer++) number += parts[outer].captures.length;
  return number;
}

/** A form is a row as `reverse` writes it: literal texts and slots. */
export class Form {
  /**
   * The places of the slots that this form contains. With an optional `page`, the form `news/<page>/` has `[0]`, and
   * the form `news/` has `[]`.
   */
  readonly places: readonly number[];
  #template: Template | undefined;

  constructor(
    readonly row: Row,
    readonly slots: readonly Slot[],
    readonly longest: number,
  ) {
    this.places = [...slots.keys()].filter((place) => !slots[place].isOptional || numberIn(row, slots[place]) >= 0);
  }

  /**
   * The link's path as literal texts and places, such as `['item/', 0, '/']`, without `basePath`. It is built on first
   * use.
   */
  get template(): Template {
    const inPath = (place: number): boolean => !this.slots[place].isInHost;
    return (this.#template ??= templateOf(this.row.nodes, this.places.filter(inPath), this.longest));
  }
}

export function optionalCountOf({ parts }: Row): number {
  return parts.reduce((sum, { optionalCount }) => sum + optionalCount, 0);
}

/**
 * Returns a form for each row, in the order in which `reverse` tries them. Rows with fewer optionals come first, so
 * that `news/` is preferred to `news/<page>/`. Ties keep their order.
 */
export function formsOf(rows: readonly Row[], slots: readonly Slot[], longest: number): Form[] {
  return rows
    .map((row) => ({ row, rank: optionalCountOf(row) }))
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ row }) => new Form(row, slots, longest));
}

/**
 * Returns the template for the host name of a link to this endpoint, such as `<tenant>.example.com`. It is empty for an
 * endpoint outside any `host()`.
 */
export function hostTemplateOf({ site: { host } }: Endpoint, slots: readonly Slot[]): Way {
  return host ? (templateOf(host.nodes, [...slots.keys()], Infinity) as Way) : [];
}
