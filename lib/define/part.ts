// A part is one expansion of one entry, as regex nodes and captures. `urlSugar`, `path` and `url` all produce parts, so
// later code need not know which of them was used.
import { dependsOnContext } from '../regex/analyze.js';
import { anyText, type Node, type Repeat } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';

/**
 * These two nodes match the text that a `url()` without `^` or `$` ignores. With them at its ends, every row can be
 * matched against the whole path.
 */
export const IGNORED_START: Ignored = /* @__PURE__ */ ignored('start');
export const IGNORED_END: Ignored = /* @__PURE__ */ ignored('end');

/**
 * An ignoring node is recognised by its `ignores` property and not by identity, because a row may come from another
 * copy of the package.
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
  /** True if the value goes into `args`. A group that is neither named nor positional is never shown to the view. */
  readonly positional: boolean;
  /**
   * True for a variable, and for a group that is inside no other group or lookaround. Only these take a value in
   * `reverse`.
   */
  readonly isOutermost: boolean;
  /** The pattern of the value, or of one item of a list, as the user wrote it. */
  readonly source: string;
  readonly item: Node;
  /** True if `item` can be tested against a value alone, because it has no anchor, boundary or lookaround. */
  readonly standsAlone: boolean;
  readonly converter: Converter<unknown> | undefined;
  /** True if the converter reads and writes numbers as `int` does. */
  readonly isNumber: boolean;
  readonly list: { readonly separator: string; readonly min: number; readonly max: number } | undefined;
  /** The variable's option `default`. */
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

/** A part is one expansion of one entry. `['a', optional('b')]` has the two parts `a/b/` and `a/`. */
export interface Part {
  readonly nodes: readonly Node[];
  /** Describes each capturing group in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /** The variables that this expansion leaves out, and whose default the view therefore gets. */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /**
   * True if the part ends in a file extension, such as `.json`. That is followed by a slash only if more of the URL
   * comes after it.
   */
  readonly endsInExtension: boolean;
  /** True if the part ends in a slash that sugar has added by default. */
  readonly addsSlash: boolean;
  /**
   * The syntax in which the entry was written. Only `check` uses it, to look for slips. It is `undefined` for a regex
   * without `^`, in which none are looked for.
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
