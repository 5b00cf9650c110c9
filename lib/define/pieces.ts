// Texts and variables in a row, as a part.
import { show } from '../input/messages.js';
import { refuse } from '../input/options.js';
import { literal, type Node } from '../regex/tree.js';
import { NONE, type Capture, type Part } from './part.js';
import type { ReadVariable } from './variable-group.js';

/** One alias of a constant, or a variable, with the text around it. */
export interface Piece {
  readonly before: string;
  readonly variable: ReadVariable | undefined;
  /** `undefined` after a file extension, whose slash depends on what follows. */
  readonly after: string | undefined;
  readonly hasOwnSuffix: boolean;
}

/** One way to write an element or a list of them. */
export interface Expansion {
  readonly pieces: readonly Piece[];
  readonly optionalCount: number;
}

export function addVariable(variables: Capture[], { captures: [own] }: ReadVariable): void {
  if (variables.some(({ name }) => name === own.name)) refuse(`the variable ${show(own.name)} comes twice; rename one`);
  variables.push(own);
}

/** `variables` are those of all the entry's expansions. */
export function partOf(
  { pieces, optionalCount }: Expansion,
  variables: readonly Capture[],
  extra: Part['extra'],
  syntax: Part['syntax'],
): Part {
  const nodes: Node[] = [];
  let captures: readonly Capture[] = NONE;
  const pattern: string[] = [];
  let text = '';
  pieces.forEach(({ before, variable, after }, at) => {
    const ending = after ?? (at < pieces.length - 1 ? '/' : '');
    text += before;
    if (variable) {
      if (text !== '') nodes.push(literal(text));
      nodes.push(variable.group);
      captures = captures.concat(variable.captures);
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
    captures,
    defaulted: defaulted.length > 0 ? defaulted : NONE,
    extra,
    optionalCount,
    pattern: pattern.join(''),
    endsInExtension: last !== undefined && last.after === undefined,
    addsSlash: last?.after === '/' && !last.hasOwnSuffix,
    syntax,
  };
}
