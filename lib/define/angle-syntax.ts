// Parses the pattern of a `path()` or `host()`, such as `blog/<int:year>/`, into regex nodes and a description of each
// variable.
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { refuse, within } from '../input/options.js';
import { remember } from '../maps.js';
import type { Converters } from '../types/elements.js';
import { NONE, type Capture, type Part } from './part.js';
import { PatternPool, readText } from './pattern-pool.js';
import { addVariable, partOf, type Piece } from './pieces.js';
import { readVariable, type ReadVariable } from './variable-group.js';

export function readAngles(source: string, builtIn: Converters, own: unknown, pool: PatternPool): Part {
  if (own !== undefined && !isRecord(own)) {
    refuse(`converters must be an object such as { year: /\\d{4}/ }, not ${show(own)}`);
  }
  const tokens = readText(source, 'a constant').split(/<([^<>]*)>/);
  const converters = own ? { ...builtIn, ...own } : builtIn;
  const known = pool.once(converters, () => new Map<string, ReadVariable>());
  const pieces: Piece[] = [];
  const variables: Capture[] = [];
  for (let at = 0; at < tokens.length; at += 2) {
    const before = tokens[at];
    const bracket = /[<>]/.exec(before);
    if (bracket) refuse(`a "${bracket[0]}" has no partner; write a variable as <name> or <converter:name>`);
    const token = tokens.at(at + 1);
    const variable = token === undefined ? undefined : remember(known, token, () => readToken(token, converters, pool));
    if (variable) addVariable(variables, variable);
    pieces.push({ before, variable, after: '', hasOwnSuffix: true });
  }
  return partOf({ pieces, optionalCount: 0 }, NONE, undefined, 'path');
}

function readToken(token: string, converters: Readonly<Record<string, unknown>>, pool: PatternPool): ReadVariable {
  const colon = token.indexOf(':');
  const kind = colon < 0 ? 'str' : token.slice(0, colon);
  const name = token.slice(colon + 1);
  if (!Object.hasOwn(converters, kind) || converters[kind] === undefined) {
    refuse(
      `unknown converter ${show(kind)}; use one of ${Object.keys(converters).join(', ')}, or add it to the option converters`,
    );
  }
  return within(
    () => `variable ${show(name)}`,
    () => readVariable({ name, given: converters[kind], converterName: kind }, pool),
  );
}
