// A list of elements as the parts that it expands to.
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readFlag, readOptions, refuse, within, type Options } from '../errors/options.js';
import { MAX_NESTING } from '../regex/parse.js';
import { literal, type Node } from '../regex/tree.js';
import type { Constant, Optional, Variable } from '../types/elements.js';
import { MAX_EXPANSIONS } from './limits.js';
import { Patterns, readText } from './patterns.js';
import { NONE, type Capture, type Part } from './row.js';
import { readVariable, type ReadVariable } from './variable.js';

const CONSTANT_OPTIONS = ['prefix', 'suffix'];
const VARIABLE_OPTIONS = ['separator', 'min', 'max', 'unambiguous', 'default', ...CONSTANT_OPTIONS];

/** One alias of a constant, or a variable, with the text around it. */
interface Piece {
  readonly before: string;
  readonly variable: ReadVariable | undefined;
  /** `undefined` after a file extension, whose slash depends on what follows. */
  readonly after: string | undefined;
  readonly hasOwnSuffix: boolean;
}

/** One way to write an element or a list of them. */
interface Expansion {
  readonly pieces: readonly Piece[];
  readonly optionalCount: number;
}

const ABSENT: Expansion = { pieces: NONE, optionalCount: 0 };

export interface Sugar {
  readonly count: number;
  expand(extra: Part['extra']): Part[];
}

/** An element that has been checked: the pieces to choose from, or an optional's own elements. */
type Item = { readonly aliases: readonly Piece[] } | { readonly optional: readonly Item[] };

export function readSugar(
  elements: unknown,
  syntax: Part['syntax'],
  language: string | undefined,
  patterns: Patterns,
): Sugar {
  if (!Array.isArray(elements)) {
    refuse(`urlSugar() takes an array of elements, not ${show(elements)}; use url() for a regex`);
  }
  const variables: Capture[] = [];
  let optionalCount = 0;

  const read = (element: unknown, depth: number): Item => {
    if (typeof element === 'string') {
      return {
        aliases: [{ before: readText(element, 'a constant'), variable: undefined, after: '/', hasOwnSuffix: false }],
      };
    }
    const known = element as Constant | Variable | Optional | null | undefined;
    switch (known?.kind) {
      case 'urls-sugar.constant':
        return { aliases: readConstant(known, language) };
      case 'urls-sugar.variable': {
        const piece = within(
          () => `variable ${show(known.name)}`,
          () => readVariablePiece(known, patterns),
        );
        if (variables.some(({ name }) => name === known.name)) {
          refuse(`the variable ${show(known.name)} comes twice; rename one`);
        }
        variables.push(piece.variable.captures[0]);
        return { aliases: [piece] };
      }
      case 'urls-sugar.optional':
        if (depth >= MAX_NESTING) refuse(`optionals are nested more than ${MAX_NESTING} deep`);
        // Each optional adds an expansion at least, so this stops a huge entry before it is read whole.
        if (++optionalCount >= MAX_EXPANSIONS) refuseSize();
        return { optional: known.elements.map((inner) => read(inner, depth + 1)) };
      default:
        return refuse(`${show(element)} is not an element; use a string, constant(), variable() or optional()`);
    }
  };

  const items = elements.map((element) => read(element, 0));
  const count = countOf(items);
  if (count > MAX_EXPANSIONS) refuseSize();
  return {
    count,
    expand: (extra) => expansionsOf(items).map((expansion) => toPart(expansion, variables, extra, syntax)),
  };
}

function refuseSize(): never {
  refuse(
    `its optionals and aliases give more than ${MAX_EXPANSIONS} expansions; nest the optionals, or use a list or the query string`,
  );
}

function affixes({ prefix = '', suffix }: Options): {
  prefix: string;
  after: string | undefined;
  hasOwnSuffix: boolean;
} {
  const after = suffix !== undefined ? readText(suffix, 'suffix') : prefix === '.' ? undefined : '/';
  return { prefix: readText(prefix, 'prefix'), after, hasOwnSuffix: suffix !== undefined };
}

function readConstant({ text, options }: Constant, language: string | undefined): Piece[] {
  const { prefix, after, hasOwnSuffix } = affixes(readOptions(options, CONSTANT_OPTIONS));
  if (typeof text === 'string') {
    return [{ before: prefix + readText(text, 'a constant'), variable: undefined, after, hasOwnSuffix }];
  }
  let chosen: unknown = text;
  if (isRecord(text) && !(text instanceof RegExp)) {
    const shown = `the constant ${show(Object.values(text).flat().at(0))}`;
    if (language === undefined) refuse(`${shown} has translations, so it must be inside i18nPatterns()`);
    chosen = Object.hasOwn(text, language) ? text[language] : undefined;
    if (chosen === undefined) refuse(`${shown} has no translation for ${show(language)}; add one`);
  }
  const aliases: unknown[] = Array.isArray(chosen) ? chosen : [chosen];
  if (aliases.length === 0) refuse('a constant has an empty list of aliases; give at least one');
  return aliases.map((alias) => ({
    before: prefix + readText(alias, 'a constant'),
    variable: undefined,
    after,
    hasOwnSuffix,
  }));
}

function readVariablePiece(
  { name, pattern, options: given }: Variable,
  patterns: Patterns,
): Piece & { variable: ReadVariable } {
  const options = readOptions(given, VARIABLE_OPTIONS);
  const unambiguous = readFlag(options.unambiguous, 'unambiguous');
  const variable = readVariable(name, pattern, options, patterns);
  const { prefix, after, hasOwnSuffix } = affixes(options);
  return { before: unambiguous ? `${prefix}${name}:` : prefix, variable, after, hasOwnSuffix };
}

function countOf(items: readonly Item[]): number {
  return items.reduce(
    (count, item) => count * ('aliases' in item ? item.aliases.length : countOf(item.optional) + 1),
    1,
  );
}

/** In the order that a regex would try them. */
function expansionsOf(items: readonly Item[]): Expansion[] {
  let heads: { pieces: Piece[]; optionalCount: number }[] = [{ pieces: [], optionalCount: 0 }];
  for (const item of items) {
    if ('aliases' in item && item.aliases.length === 1) {
      for (const head of heads) head.pieces.push(item.aliases[0]);
      continue;
    }
    const tails =
      'aliases' in item
        ? item.aliases.map((piece) => ({ pieces: [piece], optionalCount: 0 }))
        : [
            ...expansionsOf(item.optional).map(({ pieces, optionalCount }) => ({
              pieces,
              optionalCount: optionalCount + 1,
            })),
            ABSENT,
          ];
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
  };
}
