// The ways to write a row: texts and slots, with every choice in its regex made.
import { capturesIn } from '../regex/analyze.js';
import type { Node } from '../regex/tree.js';
import { MAX_EXPANSIONS } from '../table/limits.js';
import { NONE, Row, type Capture, type Part } from '../table/row.js';
import { isWellFormed } from '../url/unicode.js';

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
}

type Piece = string | { readonly slot: Slot; readonly isEcho: boolean };
type Template = Piece | { readonly all: readonly Template[] } | { readonly oneOf: readonly Template[] };

/** Forms with the same slots differ only in their text, and the later ones are tried only if the first does not read back. */
const MOST_ALIKE = 64;
const IMPOSSIBLE: Template = { oneOf: [] };
const NOTHING_FIXED: ReadonlyMap<string, Fixed> = new Map();

/** What the captures of these parts would be as slots. The first part is at `firstDepth`. */
export function slotsIn(parts: readonly Part[], firstDepth = 0): Slot[] {
  let number = 0;
  return parts.flatMap(({ captures }, offset) => {
    const depth = firstDepth + offset;
    return captures.map((capture, at) => ({ key: `${depth} ${capture.name ?? at}`, capture, number: number++, depth }));
  });
}

/** A row, as `reverse` sees it. */
export class RowTemplate {
  /** In order. */
  readonly slots: Slot[];
  readonly #hostSlots: readonly Slot[];
  readonly #row: Row;
  readonly #longest: number;
  readonly #candidates: Slot[];
  readonly #byGroup = new Map<symbol, Slot>();
  readonly #template: Template;
  #nextCapture = 0;

  constructor(row: Row, maxPathLength: number) {
    this.#row = row;
    this.#longest = maxPathLength;
    const { host, hostDepth } = row.endpoint.site;
    this.#hostSlots = slotsIn(host?.parts ?? NONE, hostDepth).filter(({ capture }) => capture.name !== undefined);
    this.slots = [...this.#hostSlots];
    this.#candidates = slotsIn(row.parts);
    this.#template = { all: row.nodes.map((node) => this.#templateOf(node)) };
  }

  /**
   * The forms in the order to try them. `isCut` says that there are too many to list, and that some
   * choice of slots may be missing; `wanted` then narrows them to those that can take the caller's values.
   */
  forms(wanted?: (slot: Slot) => boolean): { forms: Form[]; isCut: boolean } {
    const all = spellings(this.#template, wanted).map((pieces) => toForm(this.#row, this.#hostSlots, pieces));
    const counts = new Map<string, number>();
    const forms = all.filter(({ slots }) => {
      const key = slots.map((slot) => slot.number).join();
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return (counts.get(key) as number) <= MOST_ALIKE;
    });
    return { forms, isCut: all.length >= MAX_EXPANSIONS && hasChoiceOfSlots(this.#template) };
  }

  #templateOf(node: Node): Template {
    switch (node.type) {
      case 'text':
        return node.text;
      case 'chars':
        return node.set.ranges.length > 0 && isWellFormed(node.sample) ? node.sample : IMPOSSIBLE;
      case 'sequence':
        return { all: node.items.map((item) => this.#templateOf(item)) };
      case 'choice':
        return { oneOf: node.options.map((option) => this.#templateOf(option)) };
      case 'scope':
        this.#nextCapture++;
        return this.#templateOf(node.body);
      case 'group': {
        const slot = this.#candidates[this.#nextCapture];
        this.#nextCapture += capturesIn(node).length;
        this.#byGroup.set(node.id, slot);
        this.slots.push(slot);
        return { slot, isEcho: false };
      }
      case 'backreference': {
        const slot = this.#byGroup.get(node.id);
        return slot ? { slot, isEcho: true } : '';
      }
      case 'repeat': {
        const slotsBefore = this.slots.length;
        const body = this.#templateOf(node.body);
        if (node.min === 0) return this.slots.length > slotsBefore && node.max > 0 ? { oneOf: ['', body] } : '';
        if (typeof body === 'string') {
          return body.length * node.min > this.#longest ? IMPOSSIBLE : body.repeat(node.min);
        }
        return body === IMPOSSIBLE ? body : { all: Array.from({ length: node.min }, () => body) };
      }
      default:
        this.#nextCapture += capturesIn(node).length;
        return '';
    }
  }
}

function holds(template: Template, wanted: (slot: Slot) => boolean): boolean {
  if (typeof template === 'string') return false;
  if ('slot' in template) return !template.isEcho && wanted(template.slot);
  return ('all' in template ? template.all : template.oneOf).some((inner) => holds(inner, wanted));
}

function hasChoiceOfSlots(template: Template): boolean {
  if (typeof template === 'string' || 'slot' in template) return false;
  return 'all' in template ? template.all.some(hasChoiceOfSlots) : holds(template, () => true);
}

function spellings(template: Template, wanted: ((slot: Slot) => boolean) | undefined): Piece[][] {
  if (typeof template === 'string' || 'slot' in template) return [[template]];
  if ('oneOf' in template) {
    const useful = wanted ? template.oneOf.filter((option) => holds(option, wanted)) : [];
    return (useful.length > 0 ? useful : template.oneOf)
      .flatMap((option) => spellings(option, wanted))
      .slice(0, MAX_EXPANSIONS);
  }
  let heads: Piece[][] = [[]];
  for (const item of template.all) {
    const tails = spellings(item, wanted);
    heads = heads
      .slice(0, Math.ceil(MAX_EXPANSIONS / tails.length))
      .flatMap((head) => tails.map((tail) => joined(head, tail)));
  }
  return heads.slice(0, MAX_EXPANSIONS);
}

function joined(head: readonly Piece[], tail: readonly Piece[]): Piece[] {
  const [last, first] = [head.at(-1), tail.at(0)];
  return typeof last === 'string' && typeof first === 'string'
    ? [...head.slice(0, -1), last + first, ...tail.slice(1)]
    : [...head, ...tail];
}

function toForm(row: Row, hostSlots: readonly Slot[], spelling: readonly Piece[]): Form {
  const slots = [...hostSlots];
  const pieces = spelling.map((piece) => {
    if (typeof piece === 'string') return piece;
    if (slots.includes(piece.slot)) return slots.indexOf(piece.slot);
    return piece.isEcho ? '' : slots.push(piece.slot) - 1;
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
  return { row, pieces, slots, hostSlotCount: hostSlots.length, fixed: fixed.size > 0 ? fixed : NOTHING_FIXED };
}
