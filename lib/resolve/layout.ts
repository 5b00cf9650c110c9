// Turns the texts that a row has captured into the view's `kwargs` and `args`.
import type { Capture } from '../define/part.js';
import { handled } from '../input/predicates.js';
import { remember } from '../maps.js';
import { capturesOf, type Matchable } from '../table/row.js';
import { decodeRange, restoreSlashes } from '../url/decode.js';

export type Kwargs = Record<string, unknown>;
export type Args = (string | undefined)[];

/** A layout says how to turn a row's captures into values. Rows whose captures are alike share one. */
export interface Layout {
  readonly captureCount: number;
  /**
   * The key for each capture. It is set only in the simple case: all captures have distinct names, and there are no
   * defaults or extra kwargs.
   */
  readonly names: readonly string[] | undefined;
  /** The captures whose text must still be split into a list or given to a converter. */
  readonly converted: readonly Capture[];
}

export class Layouts {
  readonly #captureIds = new Map<Capture, number>();
  readonly #known = new Map<string, Layout>();

  for(row: Matchable): Layout {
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
 * Returns the same text as the engine's shared copy for property keys, which is quicker to compare and to use as a key.
 */
export function asKey(name: string): string {
  return Object.keys({ [name]: 0 })[0];
}

function isConverted({ list, converter }: Capture): boolean {
  return list !== undefined || converter?.parse !== undefined;
}

/** Returns the value of one text or list item, or `undefined` if the converter refuses it. */
export function parseItem({ converter }: Capture, text: string): unknown {
  if (converter?.parse === undefined) return text;
  try {
    return handled(converter.parse(text));
  } catch {
    return undefined;
  }
}

/**
 * Returns the value of a captured text, which is an array for a list. Returns `undefined` if the converter refuses it.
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
 * Builds the kwargs quickly, for a layout that has `names` and a text without `ESCAPED_SLASH`. Returns `undefined` if a
 * converter refuses.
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
 * Builds the kwargs and args for any row, with its defaults and extra kwargs. Returns `undefined` if a converter
 * refuses.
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
    // A list is copied, so that a view that changes it does not change the default.
    for (const { name, fallback } of defaulted) {
      kwargs[name as string] = Array.isArray(fallback) ? [...fallback] : fallback;
    }
    if (extra) Object.assign(kwargs, extra);
    // As in Django, a part that gives kwargs discards the args of the includes so far. The route's own args are always
    // kept.
    if (gaveKwargs) args = depth === parts.length - 1 ? ownArgs : [];
    else args.push(...ownArgs);
  }
  return { kwargs, args };
}
