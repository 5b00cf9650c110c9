// A list of elements as the parts that it expands to.
import { show } from '../errors/messages.js';
import { refuse, type Options } from '../errors/options.js';
import { literal, type Node } from '../regex/tree.js';
import { Kinds } from './kinds.js';
import { MAX_EXPANSIONS } from './limits.js';
import { NONE, type Capture, type Part } from './part.js';
import { PatternPool, readText } from './pattern-pool.js';
import type { Expandable } from './route.js';
import type { ReadVariable } from './variable-group.js';

export const AFFIX_OPTIONS = ['prefix', 'suffix'];

/** One alias of a constant, or a variable, with the text around it. */
export interface Piece {
  readonly before: string;
  readonly variable?: ReadVariable;
  /** `undefined` after a file extension, whose slash depends on what follows. */
  readonly after: string | undefined;
  readonly hasOwnSuffix: boolean;
}

/** One way to write an element or a list of them. */
export interface Expansion {
  readonly pieces: readonly Piece[];
  readonly optionalCount: number;
}

/** An element that has been checked. */
export interface Item {
  readonly count: number;
  /** In the order that a regex would try them. */
  expansions(): readonly Expansion[];
}

/** What the elements of one entry share while they are read. */
export interface ElementReading {
  readonly pool: PatternPool;
  readonly language: string | undefined;
  readonly variables: Capture[];
  depth: number;
  optionalCount: number;
}

export const ELEMENT_KINDS = /* @__PURE__ */ new Kinds<(element: never, reading: ElementReading) => Item>(
  'readElement',
);

export function oneOf(pieces: readonly Piece[]): Item {
  return { count: pieces.length, expansions: () => pieces.map((piece) => ({ pieces: [piece], optionalCount: 0 })) };
}

export function readSugar(
  elements: unknown,
  syntax: Part['syntax'],
  language: string | undefined,
  pool: PatternPool,
): Expandable {
  if (!Array.isArray(elements)) {
    refuse(`urlSugar() takes an array of elements, not ${show(elements)}; use url() for a regex`);
  }
  const variables: Capture[] = [];
  const { count, expansions } = readElements(elements, { pool, language, variables, depth: 0, optionalCount: 0 });
  limitExpansions(count);
  return { count, expand: (extra) => expansions().map((expansion) => toPart(expansion, variables, extra, syntax)) };
}

export function limitExpansions(count: number): void {
  if (count > MAX_EXPANSIONS) {
    refuse(
      `its optionals and aliases give more than ${MAX_EXPANSIONS} expansions; nest the optionals, or use a list or the query string`,
    );
  }
}

export function readElements(elements: readonly unknown[], reading: ElementReading): Item {
  const items = elements.map((element) => {
    if (typeof element === 'string') {
      return oneOf([{ before: readText(element, 'a constant'), after: '/', hasOwnSuffix: false }]);
    }
    const read =
      ELEMENT_KINDS.readerOf(element) ??
      refuse(`${show(element)} is not an element; use a string, constant(), variable() or optional()`);
    return read(element as never, reading);
  });
  return { count: items.reduce((product, { count }) => product * count, 1), expansions: () => combine(items) };
}

export function affixes({ prefix = '', suffix }: Options): {
  prefix: string;
  after: string | undefined;
  hasOwnSuffix: boolean;
} {
  const after = suffix !== undefined ? readText(suffix, 'suffix') : prefix === '.' ? undefined : '/';
  return { prefix: readText(prefix, 'prefix'), after, hasOwnSuffix: suffix !== undefined };
}

function combine(items: readonly Item[]): Expansion[] {
  let heads: { pieces: Piece[]; optionalCount: number }[] = [{ pieces: [], optionalCount: 0 }];
  for (const item of items) {
    const tails = item.expansions();
    if (tails.length === 1) {
      for (const head of heads) head.pieces.push(...tails[0].pieces);
      continue;
    }
    heads = heads.flatMap((head) =>
      tails.map((tail) => ({
        pieces: head.pieces.concat(tail.pieces),
        optionalCount: head.optionalCount + tail.optionalCount,
      })),
    );
  }
  return heads;
}

function toPart(
  { pieces, optionalCount }: Expansion,
  variables: readonly Capture[],
  extra: Part['extra'],
  syntax: Part['syntax'],
): Part {
  const nodes: Node[] = [];
  const captures: Capture[] = [];
  const pattern: string[] = [];
  let text = '';
  pieces.forEach(({ before, variable, after }, at) => {
    const ending = after ?? (at < pieces.length - 1 ? '/' : '');
    text += before;
    if (variable) {
      if (text !== '') nodes.push(literal(text));
      nodes.push(variable.group);
      captures.push(...variable.captures);
      text = '';
    }
    text += ending;
    pattern.push(variable ? `${before}<${variable.group.name}>` : before, ending);
  });
  if (text !== '') nodes.push(literal(text));
  const defaulted = variables.filter((each) => each.fallback !== undefined && !captures.includes(each));
  const last = pieces.at(-1);
  // A part lives as long as the router, so its arrays are trimmed to size.
  return {
    nodes: nodes.slice(),
    captures: captures.length > 0 ? captures.slice() : NONE,
    defaulted: defaulted.length > 0 ? defaulted : NONE,
    extra,
    optionalCount,
    pattern: pattern.join(''),
    endsInExtension: last !== undefined && last.after === undefined,
    addsSlash: last?.after === '/' && !last.hasOwnSuffix,
    syntax,
    spell: undefined,
  };
}
