// Validates the elements of a `urlSugar` entry, and lists its expansions.
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readFlag, readOptions, refuse, within, type Options } from '../input/options.js';
import type { Constant, Optional, Variable } from '../types/elements.js';
import { builtInNameOf, str } from './converters.js';
import { MAX_EXPANSIONS, MAX_NESTING } from './limits.js';
import { NONE, type Capture } from './part.js';
import { PatternPool, readText } from './pattern-pool.js';
import { partOf, type Expansion, type Piece } from './pieces.js';
import type { Reading } from './reading.js';
import type { Expandable } from './route.js';
import { readList, readVariable, withVariable } from './variable-group.js';

const AFFIX_OPTIONS = ['prefix', 'suffix'];
const VARIABLE_OPTIONS = ['separator', 'min', 'max', 'unambiguous', 'default', ...AFFIX_OPTIONS];

/** A validated element. `count` is the number of its expansions: 1 for `'a'`, and 2 for `optional('a')`. */
interface Item {
  readonly count: number;
  /** Lists the expansions in the order in which they are tried. `optional('a')` gives `a/`, and then the empty one. */
  expansions(): readonly Expansion[];
}

/** The state that is kept while the elements of one `urlSugar` entry are validated. */
interface ElementReading {
  readonly pool: PatternPool;
  readonly language: string | undefined;
  variables: readonly Capture[];
  depth: number;
  optionalCount: number;
  isTranslated: boolean;
}

export function readElementList(elements: unknown, { pool, language }: Reading): Expandable {
  if (!Array.isArray(elements)) {
    refuse(`urlSugar() takes an array of elements, not ${show(elements)}; use url() for a regex`);
  }
  const reading: ElementReading = { pool, language, variables: NONE, depth: 0, optionalCount: 0, isTranslated: false };
  const { count, expansions } = readElements(elements, reading);
  limitExpansions(count);
  return {
    count,
    isTranslated: reading.isTranslated,
    expand: (extra) => expansions().map((expansion) => partOf(expansion, reading.variables, extra, pool)),
  };
}

function readElements(elements: readonly unknown[], reading: ElementReading): Item {
  const items = elements.map((element) => readElement(element, reading));
  return { count: items.reduce((product, { count }) => product * count, 1), expansions: () => combine(items) };
}

function readElement(element: unknown, reading: ElementReading): Item {
  if (typeof element === 'string') {
    return oneOf([{ before: readText(element, 'a constant'), variable: undefined, after: '/', hasOwnSuffix: false }]);
  }
  switch (isRecord(element) && element.kind) {
    case 'urls-sugar.constant':
      return readConstant(element as Constant, reading);
    case 'urls-sugar.variable':
      return readVariableElement(element as Variable, reading);
    case 'urls-sugar.optional':
      return readOptional(element as Optional, reading);
    default:
      return refuse(`${show(element)} is not an element; use a string, constant(), variable() or optional()`);
  }
}

function readConstant({ text, options }: Constant, reading: ElementReading): Item {
  const { language } = reading;
  const { prefix, after, hasOwnSuffix } = affixes(readOptions(options, AFFIX_OPTIONS));
  let chosen: unknown = text;
  if (isRecord(text) && !(text instanceof RegExp)) {
    const shown = (): string => `the constant ${show(Object.values(text).flat().at(0))}`;
    if (language === undefined) refuse(`${shown()} has translations, so it must be inside i18nPatterns()`);
    chosen = Object.hasOwn(text, language) ? text[language] : undefined;
    if (chosen === undefined) refuse(`${shown()} has no translation for ${show(language)}; add one`);
    reading.isTranslated = true;
  }
  const aliases: unknown[] = Array.isArray(chosen) ? chosen : [chosen];
  if (aliases.length === 0) refuse('a constant has an empty list of aliases; give at least one');
  return oneOf(
    aliases.map((alias) => ({
      before: prefix + readText(alias, 'a constant'),
      variable: undefined,
      after,
      hasOwnSuffix,
    })),
  );
}

function readVariableElement({ name, pattern, options: given }: Variable, reading: ElementReading): Item {
  const piece = within(
    () => `variable ${show(name)}`,
    () => {
      const options = readOptions(given, VARIABLE_OPTIONS);
      const label = readFlag(options.unambiguous, 'unambiguous') ? `${name}:` : '';
      const converterName = builtInNameOf(pattern === undefined ? str : pattern);
      const variable = readVariable(
        { name, given: pattern, converterName, list: readList(options), fallback: options.default },
        reading.pool,
      );
      const { prefix, after, hasOwnSuffix } = affixes(options);
      return { before: prefix + label, variable, after, hasOwnSuffix };
    },
  );
  reading.variables = withVariable(reading.variables, piece.variable);
  return oneOf([piece]);
}

function readOptional({ elements }: Optional, reading: ElementReading): Item {
  if (++reading.depth > MAX_NESTING) refuse(`optionals are nested more than ${MAX_NESTING} deep`);
  // Each optional adds at least one expansion, so an entry with too many optionals can be rejected here, before the
  // rest of its elements are read.
  limitExpansions(++reading.optionalCount + 1);
  const { count, expansions } = readElements(elements, reading);
  reading.depth--;
  const present = (): Expansion[] =>
    expansions().map(({ pieces, optionalCount }) => ({ pieces, optionalCount: optionalCount + 1 }));
  return { count: count + 1, expansions: () => [...present(), { pieces: NONE, optionalCount: 0 }] };
}

function oneOf(pieces: readonly Piece[]): Item {
  return { count: pieces.length, expansions: () => pieces.map((piece) => ({ pieces: [piece], optionalCount: 0 })) };
}

function limitExpansions(count: number): void {
  if (count > MAX_EXPANSIONS) {
    refuse(
      `its optionals and aliases give more than ${MAX_EXPANSIONS} expansions; nest the optionals, or use a list or the query string`,
    );
  }
}

function affixes({ prefix = '', suffix }: Options): {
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
