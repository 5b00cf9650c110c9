// Declares what a scanner finds in a template: the calls of the helper, with what can be known of their arguments.
import { KEYWORDS_MARK } from '../reverse/values.js';

/** Stands for a value that only the running template knows. It may be anything, `undefined` too. */
export const UNKNOWN = Symbol('a value from the template');

/** An object has this key if it may have more members than those seen, as after a spread. */
export const OPEN = Symbol('more members');

/** No route takes anywhere near this many values, and trying them all would take long. */
export const MOST_ARGUMENTS = 100;

/** The members of an object literal, or the keyword arguments of a call. */
export type Members = Record<string, unknown> & { [OPEN]?: true };

export interface HelperCall {
  /** Where the helper's name starts in the text. */
  readonly at: number;
  /** The positional arguments, the route's name first. Each is the value itself if it is a literal, or `UNKNOWN`. */
  readonly given: readonly unknown[];
  /** The last argument in which the engine hands keywords over, if it adds one. */
  readonly keywords?: Members | undefined;
  /** True if a spread follows `given`, so that the number of arguments is unknown. */
  readonly isSpread?: boolean;
  /** Says why the call may not be what it seems. Such a call is not checked. */
  readonly doubt?: string | undefined;
}

/**
 * Finds the calls of the helpers in a template whose lines end in `\n`, and adds them to `calls` in any order. Its time
 * is linear in the text's length.
 *
 * @throws {ScanError} If the text cannot be scanned to its end. The calls before that place have been added.
 */
export type Scanner = (text: string, helpers: ReadonlySet<string>, calls: HelperCall[]) => void;

export class ScanError extends Error {
  constructor(
    readonly at: number,
    what: string,
  ) {
    super(`${what} is never closed, so the rest of the template cannot be scanned`);
  }
}

/** Makes an object in which `__proto__` is an ordinary key. */
export function noMembers(): Members {
  return Object.create(null) as Members;
}

/** Makes an empty set of keyword arguments, marked as Nunjucks marks them. */
export function noKeywords(): Members {
  return Object.assign(noMembers(), { [KEYWORDS_MARK]: true });
}

/** Returns the value of a word without quotes: a number, one of an engine's `constants`, or else `UNKNOWN`. */
export function wordValue(word: string, constants: Readonly<Record<string, unknown>>): unknown {
  if (/^-?\d+(?:\.\d+)?$/.test(word)) return Number(word);
  return Object.hasOwn(constants, word) ? constants[word] : UNKNOWN;
}

/** A string in either kind of quotes, which may hold line breaks, as in Nunjucks and Liquid. */
export const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/y;

/** Returns the value of a quoted string. Engines differ in their escapes, so one with a backslash counts as unknown. */
export function stringValue(quoted: string): unknown {
  return quoted.includes('\\') ? UNKNOWN : quoted.slice(1, -1);
}

/** Returns the text that a sticky regex matches at a position. */
export function matchAt(regex: RegExp, text: string, at: number): string | undefined {
  regex.lastIndex = at;
  return regex.test(text) ? text.slice(at, regex.lastIndex) : undefined;
}

/** Returns the first match of a global regex from a position on. */
export function searchFrom(regex: RegExp, text: string, at: number): RegExpExecArray | null {
  regex.lastIndex = at;
  return regex.exec(text);
}

/**
 * Returns the position after the tag that closes a block, which may hold blocks of its own kind. `tags` finds the tags
 * that open or close one, and its first group is set for those that close.
 */
export function nestedEnd(tags: RegExp, text: string, from: number, start: number, what: string): number {
  let at = from;
  for (let depth = 1; depth > 0;) {
    const tag = searchFrom(tags, text, at);
    if (!tag) throw new ScanError(start, what);
    depth += tag[1] ? -1 : 1;
    at = tag.index + tag[0].length;
  }
  return at;
}

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}
