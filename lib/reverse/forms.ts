// The ways to write a row: texts and slots, with every choice in its regex made.
import { NONE, type Capture, type Part } from '../define/part.js';
import { capturesIn } from '../regex/analyze.js';
import type { Piece, Speller } from '../regex/spell.js';
import { sequence } from '../regex/tree.js';
import { Row } from '../table/row.js';

/** A variable or an outermost group. */
export interface Slot {
  /** The same in every row of an endpoint. */
  readonly key: string;
  readonly capture: Capture;
  /** Its number among the captures of the row, or of its host. */
  readonly number: number;
  /** Which of the row's parts it is in. */
  readonly depth: number;
}

/** A kwarg that the view gets whatever the path says. A default has its variable's capture. */
export interface Fixed {
  readonly value: unknown;
  readonly capture?: Capture;
}

export interface Form {
  readonly row: Row;
  /** Texts, and indexes into `slots`. */
  readonly pieces: readonly (string | number)[];
  /** The host's come first. */
  readonly slots: readonly Slot[];
  readonly hostSlotCount: number;
  readonly fixed: ReadonlyMap<string, Fixed>;
  /** The names of the groups inside others. They have no slot, yet give kwargs. */
  readonly nested: readonly (string | undefined)[];
}

/** What the captures of these parts would be as slots. The first part is at `firstDepth`. */
export function slotsIn(parts: readonly Part[], firstDepth = 0): Slot[] {
  let number = 0;
  return parts.flatMap(({ captures }, offset) => {
    const depth = firstDepth + offset;
    return captures.map((capture, at) => ({ key: `${depth} ${capture.name ?? at}`, capture, number: number++, depth }));
  });
}

export interface Spelled {
  /** All that the row has, in order. */
  readonly slots: readonly Slot[];
  /** In the order to try them. */
  readonly forms: readonly Form[];
  /** There are too many to list. `wanted` then narrows them to those that can take the caller's values. */
  readonly isCut: boolean;
}

/** Sugar and `path` give only texts, guards and groups, so there is one way to write them. */
const spellPlain: Speller = (nodes) => {
  const captures = capturesIn(sequence(nodes));
  const groups: number[] = [];
  const pieces = nodes.map((node) => {
    if (node.type !== 'group') return node.type === 'text' ? node.text : '';
    groups.push(captures.indexOf(node, (groups.at(-1) ?? -1) + 1));
    return { number: groups[groups.length - 1], isEcho: false };
  });
  return { groups, ways: [pieces], isCut: false };
};

export function formsOf(row: Row, maxPathLength: number, wanted?: (slot: Slot) => boolean): Spelled {
  const { host, hostDepth } = row.endpoint.site;
  const hostSlots = slotsIn(host?.parts ?? NONE, hostDepth).filter(({ capture }) => capture.name !== undefined);
  const all = slotsIn(row.parts);
  const speller = row.parts.find((part) => part.spell)?.spell ?? spellPlain;
  const { groups, ways, isCut } = speller(row.nodes, maxPathLength, wanted && ((number) => wanted(all[number])));
  const nested = all.flatMap(({ capture }, number) => (groups.includes(number) ? [] : capture.name));
  return {
    slots: [...hostSlots, ...groups.map((number) => all[number])],
    forms: ways.map((way) => toForm(row, hostSlots, all, nested, way)),
    isCut,
  };
}

function toForm(
  row: Row,
  hostSlots: readonly Slot[],
  all: readonly Slot[],
  nested: Form['nested'],
  way: readonly Piece[],
): Form {
  const slots = [...hostSlots];
  const pieces = way.map((piece) => {
    if (typeof piece === 'string') return piece;
    const slot = all[piece.number];
    if (slots.includes(slot)) return slots.indexOf(slot);
    return piece.isEcho ? '' : slots.push(slot) - 1;
  });

  // From weakest to strongest, as `resolve` merges them.
  const fixed = new Map<string, Fixed>();
  row.parts.forEach(({ defaulted, extra }, depth) => {
    for (const slot of slots.slice(hostSlots.length)) {
      if (slot.depth === depth) fixed.delete(slot.capture.name as string);
    }
    for (const capture of defaulted) fixed.set(capture.name as string, { value: capture.fallback, capture });
    for (const [name, value] of Object.entries(extra ?? {})) fixed.set(name, { value });
  });
  return { row, pieces, slots, hostSlotCount: hostSlots.length, fixed, nested };
}
