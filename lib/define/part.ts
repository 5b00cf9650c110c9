// Declares `Part`, the compiled form of one URL pattern such as `blog/<int:year>/`: regex nodes, and a description of
// each capturing group. `urlSugar`, `path` and `url` all compile to parts, so later code can treat them alike.
import { dependsOnContext } from '../regex/analyze.js';
import { anyText, type Node, type Repeat } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';

/**
 * These two regex nodes match any text, like `.*`, so that even an unanchored `url()` regex can be matched against the
 * whole path. `IGNORED_END` is appended to a regex that lacks `$`. If it also lacks `^`, `IGNORED_START` is prepended.
 */
export const IGNORED_START: Ignored = /* @__PURE__ */ ignored('start');
export const IGNORED_END: Ignored = /* @__PURE__ */ ignored('end');

/**
 * The type of `IGNORED_START` and `IGNORED_END`, the nodes that match any text around an unanchored regex. Code tests
 * for the `ignores` property instead of using `===`, because a row may come from another installed copy of this
 * package.
 */
interface Ignored extends Repeat {
  readonly ignores: 'start' | 'end';
}

function ignored(side: Ignored['ignores']): Ignored {
  return { ...anyText(side === 'start'), ignores: side };
}

export function isIgnored(node: Node | undefined, side?: Ignored['ignores']): boolean {
  return node !== undefined && 'ignores' in node && (side === undefined || node.ignores === side);
}

/** A capture describes one group of a row's regex, and how its text becomes a value for the view. */
export interface Capture {
  /** The value's key in `kwargs`. An unnamed group has none. */
  readonly name: string | undefined;
  /**
   * True if the view gets the value in its `args` array. If this is false and the group has no name, the view does not
   * get the value at all.
   */
  readonly positional: boolean;
  /**
   * True if `reverse` takes a value for this group. That holds for every variable such as `<int:pk>`. In a `url()`
   * regex, it holds only for a group that is not nested in another capturing group or in a lookaround.
   */
  readonly isOutermost: boolean;
  /** The regex source that the value must match, such as `[0-9]+`. For a list variable, it describes one item. */
  readonly source: string;
  readonly item: Node;
  /**
   * True if the value's regex, `item`, has no anchor, word boundary or lookaround. A value can then be tested against
   * it without the rest of the path.
   */
  readonly standsAlone: boolean;
  readonly converter: Converter<unknown> | undefined;
  /** True if the variable uses the `int` converter, or a copy of it that keeps `parse` and adds no `format`. */
  readonly isNumber: boolean;
  readonly list: { readonly separator: string; readonly min: number; readonly max: number } | undefined;
  /** The value that the view gets when the URL omits this variable. It comes from the option `default`. */
  readonly fallback: unknown;
}

export function plainCapture(item: Node, source: string, name?: string, positional = false): Capture {
  return {
    name,
    positional,
    isOutermost: false,
    source,
    item,
    standsAlone: !dependsOnContext(item),
    converter: undefined,
    isNumber: false,
    list: undefined,
    fallback: undefined,
  };
}

/**
 * A part is one compiled URL pattern of one route or include. Optional elements give several: for example,
 * `urlSugar(['a', optional('b')], view)` has the two parts `a/b/` and `a/`.
 */
export interface Part {
  readonly nodes: readonly Node[];
  /** Describes each capturing group in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /**
   * The route's optional variables that are missing from this URL pattern and have a `default`. The view gets those
   * defaults in its `kwargs`.
   */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /**
   * True if the pattern ends in a file extension, such as `.json`. An extension normally has no trailing slash, but one
   * is inserted if the pattern is the prefix of an include and more of the path follows.
   */
  readonly endsInExtension: boolean;
  /** True if the pattern ends in a slash that the user did not write, as when `urlSugar` turns `['a']` into `a/`. */
  readonly addsSlash: boolean;
  /**
   * Says whether the route was written with `urlSugar`, `path` or `url`. Only `check` uses this, to spot likely
   * mistakes such as regex syntax in a `path()`. It is `undefined` for a regex without `^`, which `check` does not
   * search for such mistakes.
   */
  readonly syntax: 'sugar' | 'path' | 'regex' | undefined;
}

export const NONE: readonly never[] = [];

export const EMPTY_PART: Part = {
  nodes: NONE,
  captures: NONE,
  defaulted: NONE,
  extra: undefined,
  optionalCount: 0,
  pattern: '',
  endsInExtension: false,
  addsSlash: false,
  syntax: undefined,
};
