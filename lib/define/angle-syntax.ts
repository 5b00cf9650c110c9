// Parses the pattern of a `path()` or `host()`, such as `blog/<int:year>/`, into a part.
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { refuse, within } from '../input/options.js';
import { remember } from '../maps.js';
import type { Node } from '../regex/tree.js';
import type { Converters } from '../types/elements.js';
import { EMPTY_PART, NONE, type Capture, type Part } from './part.js';
import { PatternPool, readText } from './pattern-pool.js';
import { readVariable, withVariable, type ReadVariable } from './variable-group.js';

const CONVERTER_NAME = /<[^<>:]*:/g;

export function readAngles(source: string, builtIn: Converters, own: unknown, pool: PatternPool): Part {
  if (own !== undefined && !isRecord(own)) {
    refuse(`converters must be an object such as { year: /\\d{4}/ }, not ${show(own)}`);
  }
  const chunks = readText(source, 'a constant').split('<');
  const converters = own ? { ...builtIn, ...own } : builtIn;
  const known = pool.once(converters, () => new Map<string, ReadVariable>());
  const nodes: Node[] = [];
  let captures: readonly Capture[] = NONE;
  for (let at = 0; at < chunks.length; at++) {
    let text = chunks[at];
    if (at > 0) {
      const end = text.indexOf('>');
      if (end < 0) refuseBracket('<');
      const token = text.slice(0, end);
      const variable = remember(known, token, () => readToken(token, converters, pool));
      captures = withVariable(captures, variable);
      nodes.push(variable.group);
      text = text.slice(end + 1);
    }
    if (text.includes('>')) refuseBracket('>');
    if (text !== '') nodes.push(pool.literal(text));
  }
  const pattern = source.includes(':') ? source.replace(CONVERTER_NAME, '<') : source;
  // `slice` drops the spare room that `push` leaves, since a part is kept as long as its router.
  return { ...EMPTY_PART, nodes: nodes.slice(), captures, pattern, syntax: 'path' };
}

function refuseBracket(bracket: string): never {
  refuse(`a "${bracket}" has no partner; write a variable as <name> or <converter:name>`);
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
