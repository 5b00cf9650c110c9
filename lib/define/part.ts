// What every kind of entry becomes. Nothing later asks which kind it was, but for `check`, to name its slips.
import { dependsOnContext } from '../regex/analyze.js';
import { anyText, type Node, type Repeat } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';

/** What an unanchored `url()` ignores. With these at its ends, every row matches whole paths only. */
export const IGNORED_START: Ignored = /* @__PURE__ */ ignored('start');
export const IGNORED_END: Ignored = /* @__PURE__ */ ignored('end');

/** Known by a mark, not by identity, because a row may come from another copy of the package. */
interface Ignored extends Repeat {
  readonly ignores: 'start' | 'end';
}

function ignored(side: Ignored['ignores']): Ignored {
  return { ...anyText(side === 'start'), ignores: side };
}

export function isIgnored(node: Node | undefined, side?: Ignored['ignores']): boolean {
  return node !== undefined && 'ignores' in node && (side === undefined || node.ignores === side);
}

/** What becomes of one captured text. */
export interface Capture {
  /** Its key in `kwargs`. */
  readonly name: string | undefined;
  /** Whether it goes to `args`. A capture with neither role serves only the regex. */
  readonly positional: boolean;
  /** Whether it is a variable, or a group outside all others and outside lookarounds. Links fill only these. */
  readonly isOutermost: boolean;
  /** The pattern of the value, or of one item, as the user wrote it. */
  readonly source: string;
  readonly item: Node;
  /** Whether `item` takes or refuses a text whatever is around it. */
  readonly standsAlone: boolean;
  readonly converter: Converter<unknown> | undefined;
  /** Whether the converter reads and writes as `int` does. */
  readonly isNumber: boolean;
  readonly list: { readonly separator: string; readonly min: number; readonly max: number } | undefined;
  /** The default. */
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

/** One expansion of one entry. */
export interface Part {
  readonly nodes: readonly Node[];
  /** One for each capture in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /** The absent variables that have a default. */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /** It ends in a file extension, which gets its slash only if more of the URL follows. */
  readonly endsInExtension: boolean;
  /** It ends in a slash that its author did not write. */
  readonly addsSlash: boolean;
  /** How it was written. This decides no match and no link, only what counts as a slip; nothing does in a regex without `^`. */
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
