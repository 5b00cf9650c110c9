// Turns the strings that a row has captured into the view's `kwargs` and `args`.
import type { Capture } from '../define/part.js';
import { handled } from '../input/predicates.js';
import { remember } from '../maps.js';
import { capturesOf, type Matchable } from '../table/row.js';
import { decodeRange, restoreSlashes } from '../url/decode.js';

export type Kwargs = Record<string, unknown>;
export type Args = (string | undefined)[];

/**
 * A layout describes how to turn a row's captured strings into the view's `kwargs`. Rows with the same variables share
 * one layout.
 */
export interface KwargsLayout {
  readonly captureCount: number;
  /**
   * The name of each capture group, in order. The fast function `readSimple` uses these names as the keys of `kwargs`.
   * This is `undefined` if the row needs the slower `readGeneral`: for example, if it has an unnamed group, two groups
   * with the same name, a default or an extra kwarg.
   */
  readonly names: readonly string[] | undefined;
  /** The captures whose strings need more work: splitting into a list, or parsing by a converter such as `int`. */
  readonly converted: readonly Capture[];
}

export class KwargsLayouts {
  readonly #captureIds = new Map<Capture, number>();
  readonly #known = new Map<string, KwargsLayout>();

  for(row: Matchable): KwargsLayout {
    const captures = capturesOf(row);
    const isBare = row.parts.every(({ extra, defaulted }) => !extra && defaulted.length === 0);
    const key = isBare ? captures.map((capture) => this.#keyOf(capture)).join() : 'not bare';
    return remember(this.#known, `${captures.length} ${key}`, () => {
      const names = captures.map(({ name }) => name);
      const isSimple = isBare && !names.includes(undefined) && new Set(names).size === names.length;
      return {
        captureCount: captures.length,
        names: isSimple ? (names as string[]).map(asKey) : undefined,
        converted: captures.filter(isConverted),
      };
    });
  }

  #keyOf(capture: Capture): string | number | undefined {
    return isConverted(capture) ? remember(this.#captureIds, capture, () => this.#captureIds.size) : capture.name;
  }
}

/**
 * Interns a string, by using it once as a property key. The JavaScript engine compares interned strings, and looks up
 * properties by them, more quickly.
 */
export function asKey(name: string): string {
  return Object.keys({ [name]: 0 })[0];
}

function isConverted({ list, converter }: Capture): boolean {
  return list !== undefined || converter?.parse !== undefined;
}

/**
 * Parses one captured string, or one item of a list, with the variable's converter: for example, `int` turns `'42'`
 * into 42. Returns `undefined` if the converter rejects the string.
 */
export function parseItem({ converter }: Capture, text: string): unknown {
  if (converter?.parse === undefined) return text;
  try {
    return handled(converter.parse(text));
  } catch {
    return undefined;
  }
}

/**
 * Turns a captured string into the value that the view gets. For a list variable, it splits the string and returns an
 * array. Returns `undefined` if the variable's converter rejects the string or any item.
 */
export function parseCapture(capture: Capture, text: string, hasEscapedSlash: boolean): unknown {
  if (!capture.list) return parseItem(capture, hasEscapedSlash ? restoreSlashes(text) : text);
  const { separator } = capture.list;
  const items: unknown[] = [];
  for (let start = 0, end = 0; end < text.length || items.length === 0; start = end + separator.length) {
    end = text.indexOf(separator, start);
    if (end < 0) end = text.length;
    const item = parseItem(capture, hasEscapedSlash ? restoreSlashes(text.slice(start, end)) : text.slice(start, end));
    if (item === undefined) return undefined;
    items.push(item);
  }
  return items;
}

/**
 * Makes objects that behave just like `{}`. V8 adds keys to them faster, because they do not share their hidden classes
 * with every other `{}` in the program.
 */
const PlainObject = Object.assign(function () {}, { prototype: Object.prototype }) as unknown as new () => Kwargs;

/**
 * Builds a view's kwargs quickly, for a row whose layout has `names`. Returns `undefined` if a converter rejects a
 * value.
 *
 * It does not turn `ESCAPED_SLASH` back into a slash, so use `readGeneral` if `text` contains one.
 */
export function readSimple(
  names: readonly string[],
  converted: readonly Capture[],
  text: string,
  bounds: Int32Array,
  hasEscapes: boolean,
): Kwargs | undefined {
  const kwargs = new PlainObject();
  for (let at = 0; at < names.length; at++) {
    const start = bounds[2 * at];
    const end = bounds[2 * at + 1];
    if (start >= 0) kwargs[names[at]] = hasEscapes ? decodeRange(text, start, end, '/') : text.slice(start, end);
  }
  for (let at = 0; at < converted.length; at++) {
    const name = converted[at].name as string;
    const value = parseCapture(converted[at], kwargs[name] as string, false);
    if (value === undefined) return undefined;
    kwargs[name] = value;
  }
  return kwargs;
}

/**
 * Builds a view's `kwargs` and `args` from `texts`, the strings that a row or a host pattern captured. For
 * `item/<int:pk>/`, the texts `['42']` give the kwargs `{ pk: 42 }`. Returns `undefined` if a converter rejects a
 * value.
 */
export function readGeneral({ parts }: Matchable, texts: Args): { kwargs: Kwargs; args: Args } | undefined {
  const kwargs: Kwargs = {};
  let args: Args = [];
  let next = 0;
  for (let depth = 0; depth < parts.length; depth++) {
    const { captures, defaulted, extra } = parts[depth];
    const ownArgs: Args = [];
    let gaveKwargs = extra !== undefined || defaulted.length > 0;
    for (const capture of captures) {
      const text = texts[next++];
      if (capture.positional) ownArgs.push(text && restoreSlashes(text));
      if (capture.name === undefined || text === undefined) continue;
      const value = parseCapture(capture, text, true);
      if (value === undefined) return undefined;
      kwargs[capture.name] = value;
      gaveKwargs = true;
    }
    // A default that is an array is copied, so that a view that mutates it does not affect later requests.
    for (const { name, fallback } of defaulted) {
      kwargs[name as string] = Array.isArray(fallback) ? [...fallback] : fallback;
    }
    if (extra) Object.assign(kwargs, extra);
    // As in Django, a named value discards the positional values of the includes around it. For example, if the include
    // `(\w+)/` contains the route `(?<id>\d+)/`, the view gets `id` and no `args`.
    if (gaveKwargs) args = depth === parts.length - 1 ? ownArgs : [];
    else args.push(...ownArgs);
  }
  return { kwargs, args };
}
