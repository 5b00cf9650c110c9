// Declares `Part`. `urlSugar`, `path` and `url` all compile to parts, so later code can treat them alike.
import { dependsOnContext } from '../regex/analyze.js';
import { anyText, type Node, type Repeat } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';

/**
 * A row always matches a whole path, but the regex of a `url()` route may match only some of it. These two nodes act
 * like `.*`, and match the rest. A regex without `$` gets one at its end, so `^feed` becomes `^feed.*`. It gets one at
 * its start only if it has neither anchor: `feed` becomes `.*feed.*`, but `feed$` means `^feed$`, as in Django. The
 * regex of an include gets neither.
 */
export const IGNORED_START: Ignored = /* @__PURE__ */ ignored('start');
export const IGNORED_END: Ignored = /* @__PURE__ */ ignored('end');

/** The type of `IGNORED_START` and `IGNORED_END`. `ignores` tells them from a `.*` that the user wrote. */
interface Ignored extends Repeat {
  readonly ignores: 'start' | 'end';
}

function ignored(side: Ignored['ignores']): Ignored {
  return { ...anyText(side === 'start'), ignores: side };
}

/**
 * Returns true if `node` is `IGNORED_START` or `IGNORED_END`. It tests a property, and not the object's identity,
 * because another installed copy of this package may have made the node.
 */
export function isIgnored(node: Node | undefined, side?: Ignored['ignores']): boolean {
  return node !== undefined && 'ignores' in node && (side === undefined || node.ignores === side);
}

/** A capture describes one group of a part's regex, and how its text becomes a value for the view. */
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
 * A part is one expansion of one entry, as regex nodes and captures. Most entries have one, but
 * `urlSugar(['a', optional('b')], view)` has one for `a/b/` and one for `a/`.
 */
export interface Part {
  /** The list is flat: it holds no sequence, and no two texts side by side. */
  readonly nodes: readonly Node[];
  /** Describes each capturing group in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /**
   * The entry's variables that this part lacks and that have a default, which the view gets instead. If `page` is
   * optional and has a default, the part `news/` lists it here, and the part `news/<page>/` does not.
   */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /**
   * True if the part is sugar that ends in a file extension: an element with `prefix: '.'` and no `suffix`. Such a part
   * has no trailing slash, so as an include's prefix it gets one before the next part, as in `data.json/edit/`. It is
   * false for `path('data.<format>')`, which gets no slash.
   */
  readonly endsInExtension: boolean;
  /**
   * True if the part ends in a slash that `urlSugar` added by default. The `check` command uses this to warn about a
   * file name that gets an unwanted slash, as when `['robots.txt']` becomes `robots.txt/`.
   */
  readonly addsSlash: boolean;
  /**
   * Says which function the entry was written with: `urlSugar()`, `path()` or `url()` (`'regex'`). The `check` command
   * looks for mistakes that are typical of that function, such as a `^` in a `path()`. It skips a part that has
   * `undefined` here, such as a generated language prefix.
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
