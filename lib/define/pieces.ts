// Compiles an expansion of sugar, such as `blog/`, `<year>`, `/`, into a part.
import type { Node } from '../regex/tree.js';
import { NONE, type Capture, type Part } from './part.js';
import type { PatternPool } from './pattern-pool.js';
import { withVariable, type ReadVariable } from './variable-group.js';

/**
 * A piece is what one constant or variable adds to an expansion: the literal text `before`, then at most one variable,
 * then the literal text `after`. For example, `page-<n>/` is one piece.
 */
export interface Piece {
  readonly before: string;
  readonly variable: ReadVariable | undefined;
  /**
   * The literal text that ends the piece, usually `/`. For a file extension it is `undefined`, which means "add a slash
   * only if another piece follows". That gives `data.json` at the end of a URL, but `data.json/edit/` in the middle.
   */
  readonly after: string | undefined;
  readonly hasOwnSuffix: boolean;
}

/** One expansion of a list of elements. `optionalCount` is the number of optionals that are present in it. */
export interface Expansion {
  readonly pieces: readonly Piece[];
  readonly optionalCount: number;
}

/**
 * Compiles one expansion into a part.
 *
 * `variables` lists those of the whole entry, not just of this expansion. When `news/` matches in place of
 * `news/<page>/`, the view must still get the default of `page`.
 */
export function partOf(
  { pieces, optionalCount }: Expansion,
  variables: readonly Capture[],
  extra: Part['extra'],
  pool: PatternPool,
): Part {
  const nodes: Node[] = [];
  let captures: readonly Capture[] = NONE;
  const pattern: string[] = [];
  let text = '';
  pieces.forEach(({ before, variable, after }, at) => {
    const ending = after ?? (at < pieces.length - 1 ? '/' : '');
    text += before;
    if (variable) {
      if (text !== '') nodes.push(pool.literal(text));
      nodes.push(variable.group);
      captures = withVariable(captures, variable);
      text = '';
    }
    text += ending;
    pattern.push(variable ? `${before}<${variable.group.name}>` : before, ending);
  });
  if (text !== '') nodes.push(pool.literal(text));
  const defaulted = variables.filter((each) => each.fallback !== undefined && !captures.includes(each));
  const last = pieces.at(-1);
  // `nodes.slice()` makes a copy without the spare capacity that `push` leaves in an array. That saves memory, because
  // the result is kept for as long as the router is.
  return {
    nodes: nodes.slice(),
    captures,
    defaulted: defaulted.length > 0 ? defaulted : NONE,
    extra,
    optionalCount,
    pattern: pattern.join(''),
    endsInExtension: last !== undefined && last.after === undefined,
    addsSlash: last?.after === '/' && !last.hasOwnSuffix,
    syntax: 'sugar',
  };
}
