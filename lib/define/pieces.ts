// Joins a sequence of literal texts and variables into a part.
import { show } from '../input/messages.js';
import { refuse } from '../input/options.js';
import { literal, type Node } from '../regex/tree.js';
import { NONE, type Capture, type Part } from './part.js';
import type { ReadVariable } from './variable-group.js';

/** A piece is one alias of a constant, or one variable, together with the literal text before and after it. */
export interface Piece {
  readonly before: string;
  readonly variable: ReadVariable | undefined;
  /**
   * The text after the piece. It is `undefined` for a file extension, which gets a slash only if something follows it.
   */
  readonly after: string | undefined;
  readonly hasOwnSuffix: boolean;
}

/**
 * An expansion is one way to write some elements, with each optional present or absent and one alias of each constant.
 */
export interface Expansion {
  readonly pieces: readonly Piece[];
  readonly optionalCount: number;
}

export function addVariable(variables: Capture[], { captures: [own] }: ReadVariable): void {
  if (variables.some(({ name }) => name === own.name)) refuse(`the variable ${show(own.name)} comes twice; rename one`);
  variables.push(own);
}

/**
 * Makes the part for one expansion. `variables` are all those of the entry, so that the absent ones can give their
 * defaults.
 */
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
  // `slice` trims the spare room that `push` leaves in an array. That matters because a part lives as long as the
  // router.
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
