// Compiles a sequence of literal texts and variables, such as `blog/`, `<year>`, `/`, into regex nodes.
import type { Node } from '../regex/tree.js';
import { NONE, type Capture, type Part } from './part.js';
import type { PatternPool } from './pattern-pool.js';
import { withVariable, type ReadVariable } from './variable-group.js';

/**
 * A piece is a short stretch of a URL pattern: the literal text `before`, then at most one variable, then the literal
 * text `after`. For example, `page-<n>/` is one piece.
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

/**
 * An expansion is one of the URL patterns that a list of `urlSugar` elements allows. For example,
 * `['a', optional('b')]` has the expansions `a/b/` and `a/`.
 */
export interface Expansion {
  readonly pieces: readonly Piece[];
  readonly optionalCount: number;
}

/**
 * Compiles one URL pattern of a route into regex nodes.
 *
 * A route with an optional variable has several patterns, such as `news/<page>/` and `news/`. When `news/` matches, the
 * view must still get the default value of `page`. So `variables` lists the variables of the whole route, not just
 * those of this pattern.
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
