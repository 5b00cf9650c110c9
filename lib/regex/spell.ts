// The ways to write a sequence of nodes: texts and outermost groups, with every choice made.
import { isWellFormed } from '../url/unicode.js';
import { capturesIn } from './analyze.js';
import type { Node } from './tree.js';

/** An outermost group, by its number among the captures. An echo is a backreference to it. */
export interface Blank {
  readonly number: number;
  readonly isEcho: boolean;
}

export type Piece = string | Blank;

export interface Spellings {
  /** The numbers of the outermost groups, in order. */
  readonly groups: readonly number[];
  /** In the order to try them. */
  readonly ways: readonly (readonly Piece[])[];
  /** There are too many to list, and some choice of groups may be missing. */
  readonly isCut: boolean;
}

/** No text is longer than `longest`. `wanted` narrows the ways to those that hold these groups. */
export type Speller = (nodes: readonly Node[], longest: number, wanted?: (group: number) => boolean) => Spellings;

type Template = Piece | { readonly all: readonly Template[] } | { readonly oneOf: readonly Template[] };

const MOST_WAYS = 4096;
/** Ways with the same groups differ only in their text, and the later ones are tried only if the first does not read back. */
const MOST_ALIKE = 64;
const IMPOSSIBLE: Template = { oneOf: [] };

export const spell: Speller = (nodes, longest, wanted) => {
  const groups = new Map<symbol, number>();
  const numbers: number[] = [];
  let nextCapture = 0;

  const templateOf = (node: Node): Template => {
    switch (node.type) {
      case 'text':
        return node.text;
      case 'chars':
        return node.set.ranges.length > 0 && isWellFormed(node.sample) ? node.sample : IMPOSSIBLE;
      case 'sequence':
        return { all: node.items.map(templateOf) };
      case 'choice':
        return { oneOf: node.options.map(templateOf) };
      case 'scope':
        nextCapture++;
        return templateOf(node.body);
      case 'group': {
        const number = nextCapture;
        nextCapture += capturesIn(node).length;
        groups.set(node.id, number);
        numbers.push(number);
        return { number, isEcho: false };
      }
      case 'backreference': {
        const number = groups.get(node.id);
        return number === undefined ? '' : { number, isEcho: true };
      }
      case 'repeat': {
        const groupsBefore = numbers.length;
        const body = templateOf(node.body);
        if (node.min === 0) return numbers.length > groupsBefore && node.max > 0 ? { oneOf: ['', body] } : '';
        if (typeof body === 'string') return body.length * node.min > longest ? IMPOSSIBLE : body.repeat(node.min);
        return body === IMPOSSIBLE ? body : { all: Array.from({ length: node.min }, () => body) };
      }
      default:
        nextCapture += capturesIn(node).length;
        return '';
    }
  };

  const template = { all: nodes.map(templateOf) };
  const all = spellings(template, wanted);
  const counts = new Map<string, number>();
  const ways = all.filter((pieces) => {
    const key = [
      ...new Set(pieces.flatMap((piece) => (typeof piece === 'string' || piece.isEcho ? [] : piece.number))),
    ].join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return (counts.get(key) as number) <= MOST_ALIKE;
  });
  return { groups: numbers, ways, isCut: all.length >= MOST_WAYS && hasChoiceOfGroups(template) };
};

function holds(template: Template, wanted: (group: number) => boolean): boolean {
  if (typeof template === 'string') return false;
  if ('number' in template) return !template.isEcho && wanted(template.number);
  return ('all' in template ? template.all : template.oneOf).some((inner) => holds(inner, wanted));
}

function hasChoiceOfGroups(template: Template): boolean {
  if (typeof template === 'string' || 'number' in template) return false;
  return 'all' in template ? template.all.some(hasChoiceOfGroups) : holds(template, () => true);
}

function spellings(template: Template, wanted: ((group: number) => boolean) | undefined): Piece[][] {
  if (typeof template === 'string' || 'number' in template) return [[template]];
  if ('oneOf' in template) {
    const useful = wanted ? template.oneOf.filter((option) => holds(option, wanted)) : [];
    return (useful.length > 0 ? useful : template.oneOf)
      .flatMap((option) => spellings(option, wanted))
      .slice(0, MOST_WAYS);
  }
  let heads: Piece[][] = [[]];
  for (const item of template.all) {
    const tails = spellings(item, wanted);
    heads = heads
      .slice(0, Math.ceil(MOST_WAYS / tails.length))
      .flatMap((head) => tails.map((tail) => joined(head, tail)));
  }
  return heads.slice(0, MOST_WAYS);
}

function joined(head: readonly Piece[], tail: readonly Piece[]): Piece[] {
  const [last, first] = [head.at(-1), tail.at(0)];
  return typeof last === 'string' && typeof first === 'string'
    ? [...head.slice(0, -1), last + first, ...tail.slice(1)]
    : [...head, ...tail];
}
