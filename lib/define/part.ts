// Declares `Part`, the compiled form of one URL pattern such as `blog/<int:year>/`: regex nodes, and a description of
// each capturing group. `urlSugar`, `path` and `url` all compile to parts, so later code can treat them alike.
import { dependsOnContext } from '../regex/analyze.js';
import { anyText, type Node, type Repeat } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';

/**
 * Every row's regex must match the whole path, but a user's `url()` regex may be unanchored. These two nodes act like
 * `.*` and fill the gap. For example, `^feed` is compiled as `^feed.*`, and `feed` as `.*feed.*`.
 */
export const IGNORED_START: Ignored = /* @__PURE__ */ ignored('start');
export const IGNORED_END: Ignored = /* @__PURE__ */ ignored('end');

/**
 * A regex node that acts like `.*` at the start or end of an unanchored regex. Such a node is recognised by its
 * `ignores` property, because comparing with `=== IGNORED_END` would fail if two copies of this package are installed.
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
   * True if the view gets the group's value by position, in its `args` array, instead of by name in `kwargs`. A group
   * that is neither positional nor named is hidden from the view.
   */
  readonly positional: boolean;
  /**
   * True if the caller of `reverse` supplies this group's value. It is false for a group that is nested in another
   * group or in a lookaround. For example, in `(?<date>(?<year>\d+)-\d+)` it is true for `date` and false for `year`.
   */
  readonly isOutermost: boolean;
  /** The regex source that the value must match, such as `[0-9]+`. For a list variable, it describes one item. */
  readonly source: string;
  readonly item: Node;
  /**
   * True if a value can be tested against this group's regex in isolation. It is false if the regex depends on the
   * surrounding path, because it has an anchor, a word boundary or a lookaround.
   */
  readonly standsAlone: boolean;
  readonly converter: Converter<unknown> | undefined;
  /**
   * True if the variable converts its text to a number exactly as the built-in `int` converter does. That includes a
   * variant with another regex, such as `{ ...int, pattern: '[0-9]{4}' }`.
   */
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
 * A `Part` is one compiled URL pattern of a route or of an include. Most routes have one. A route with optional
 * elements has several: for example, `urlSugar(['a', optional('b')], view)` has one for `a/b/` and one for `a/`.
 */
export interface Part {
  readonly nodes: readonly Node[];
  /** Describes each capturing group in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /**
   * The optional variables that this URL pattern omits, and whose `default` the view gets instead. For example, if a
   * route matches both `news/<page>/` and `news/`, and `page` has a default, then the pattern `news/` lists `page`
   * here.
   */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /**
   * True if the pattern ends in a file extension, and so has no trailing slash, as in `data.json`. If such a pattern is
   * the prefix of an include, a slash must be inserted before the inner route, as in `data.json/edit/`.
   */
  readonly endsInExtension: boolean;
  /** True if the pattern ends in a slash that the user did not write, as when `urlSugar` turns `['a']` into `a/`. */
  readonly addsSlash: boolean;
  /**
   * Says whether the route was written with `urlSugar`, `path` or `url`. Each has its own typical mistakes, such as
   * regex syntax in a `path()`. `check` uses this field to choose which mistakes to look for, and looks for none if it
   * is `undefined`.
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
