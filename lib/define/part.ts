// Declares `Part`, the compiled form of one URL pattern such as `blog/<int:year>/`: regex nodes, and a description of
// each capturing group. `urlSugar`, `path` and `url` all compile to parts, so later code can treat them alike.
import { dependsOnContext } from '../regex/analyze.js';
import { anyText, type Node, type Repeat } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';

/**
 * A route's regex is always matched against the whole path. But a user may write a regex without `^` or `$`, to match
 * only some of the path. These two regex nodes act like `.*`, and are added to such a regex to match the rest. For
 * example, `^feed` is compiled as `^feed.*`, and `feed` as `.*feed.*`.
 */
export const IGNORED_START: Ignored = /* @__PURE__ */ ignored('start');
export const IGNORED_END: Ignored = /* @__PURE__ */ ignored('end');

/**
 * A regex node that acts like `.*`. The router adds one at the start of a user's regex that has no `^`, and at the end
 * of one that has no `$`. The `ignores` property marks the node as added by the router, and says at which end.
 */
interface Ignored extends Repeat {
  readonly ignores: 'start' | 'end';
}

function ignored(side: Ignored['ignores']): Ignored {
  return { ...anyText(side === 'start'), ignores: side };
}

/**
 * Returns true if `node` is a `.*` that the router added to a user's regex, as when `^feed` becomes `^feed.*`. It tests
 * a property, and not the object's identity, because another installed copy of this package may have made the node.
 */
export function isIgnored(node: Node | undefined, side?: Ignored['ignores']): boolean {
  return node !== undefined && 'ignores' in node && (side === undefined || node.ignores === side);
}

/** A capture describes one group of a route's regex, and how its text becomes a value for the view. */
export interface Capture {
  /** The value's key in `kwargs`. An unnamed group has none. */
  readonly name: string | undefined;
  /**
   * True if the view gets the group's text in its `args` array. As in Django, that happens only if the regex has no
   * named groups, as in `^page/(\d+)/$`. If the regex does have named groups, the view does not get the unnamed ones.
   */
  readonly positional: boolean;
  /**
   * True if this group is not nested in another capturing group or in a lookaround. `reverse` takes values only for
   * such groups. For example, for `(?<date>(?<year>\d+)-\d+)` it takes `date`, but not `year`.
   */
  readonly isOutermost: boolean;
  /**
   * The regex source that the value must match, such as `[0-9]+`. If the variable is a list, such as `1,2,3`, this is
   * the regex for one item.
   */
  readonly source: string;
  readonly item: Node;
  /**
   * True if this group's regex can be tested against a value alone, without the rest of the path. `reverse` makes that
   * test to validate a value. For example, this is true for `[0-9]+`. It is false for `[0-9]+(?=/edit)`, because the
   * lookahead needs the text after the value.
   */
  readonly standsAlone: boolean;
  readonly converter: Converter<unknown> | undefined;
  /** The converter's name in a `path()` or `host()`, or else that of a built-in converter. */
  readonly converterName: string | undefined;
  /**
   * True if the variable converts its value exactly as `int` does. The regex may differ, as in
   * `{ ...int, pattern: '[0-9]{4}' }`. `reverse` can then write a number without calling the converter.
   */
  readonly isNumber: boolean;
  readonly list: { readonly separator: string; readonly min: number; readonly max: number } | undefined;
  /** The value that the view gets when the URL omits this variable. It comes from the option `default`. */
  readonly fallback: unknown;
  /** The router's option, so that `reverse` can refuse a huge value before it looks at it. */
  readonly maxPathLength: number;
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
    converterName: undefined,
    isNumber: false,
    list: undefined,
    fallback: undefined,
    maxPathLength: Infinity,
  };
}

/**
 * A `Part` is one compiled URL pattern of a route or of an include. Most routes have one. A route with optional
 * elements has several: for example, `urlSugar(['a', optional('b')], view)` has one for `a/b/` and one for `a/`.
 */
export interface Part {
  /** The list is flat: it holds no sequence, and no two texts side by side. */
  readonly nodes: readonly Node[];
  /** Describes each capturing group in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /**
   * The variables that are missing from this URL pattern but have a default value, which the view gets instead. For
   * example, a route with an optional `page` has two patterns, `news/<page>/` and `news/`. If `page` has a default,
   * this array holds `page` for the pattern `news/`.
   */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /**
   * True if the pattern ends in a file extension, as `data.<format>` does. Such a pattern has no trailing slash. So if
   * it is the prefix of an include, the router inserts a slash before the included route: `data.json/edit/`.
   */
  readonly endsInExtension: boolean;
  /**
   * True if the pattern ends in a slash that `urlSugar` added by default. The `check` command uses this to warn about a
   * file name that gets an unwanted slash, as when `['robots.txt']` becomes `robots.txt/`.
   */
  readonly addsSlash: boolean;
  /**
   * Says which function the pattern was written with: `urlSugar()`, `path()` or `url()` (`'regex'`). The `check`
   * command looks for mistakes that are typical of that function, such as a `^` in a `path()`. It skips a pattern that
   * has `undefined` here, such as a generated language prefix.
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
