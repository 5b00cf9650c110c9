// One value as encoded text, for a slot that is a span of its own.
import { CharSet } from '../regex/charset.js';
import { SpanMatcher } from '../resolve/finish.js';
import type { Span } from '../resolve/spans.js';
import type { Capture } from '../table/row.js';
import { encodeText, needsNoEscape } from '../url/encode.js';
import { isSurrogate } from '../url/unicode.js';
import { formatItem, formatValue, isAbsent } from './values.js';

const enum Unit {
  Doubtful,
  Plain,
  Escaped,
}

const writers = new WeakMap<Capture, SlotWriter>();

export class SlotWriter {
  readonly #capture: Capture;
  readonly #span: Span;
  readonly #takesText: boolean;
  readonly #units: Uint8Array;
  readonly #matcher: SpanMatcher | undefined;
  readonly #unusedBounds: Int32Array;

  private constructor(capture: Capture, span: Span) {
    this.#capture = capture;
    this.#span = span;
    this.#takesText = !capture.converter && !capture.list;
    this.#units = unitsOf(span.set);
    this.#matcher = span.exact ? undefined : new SpanMatcher(span);
    this.#unusedBounds = new Int32Array(this.#matcher?.slotCount ?? 0);
  }

  static for(capture: Capture, span: Span): SlotWriter {
    const writer = writers.get(capture) ?? new SlotWriter(capture, span);
    writers.set(capture, writer);
    return writer;
  }

  /** The encoded text for a value, or `undefined` if in doubt. */
  write(value: unknown): string | undefined {
    const text = typeof value === 'string' && this.#takesText ? value : this.#textOf(value);
    if (text === undefined) return undefined;
    const { set, min, max } = this.#span;
    const units = this.#units;
    const { length } = text;
    if (length < min || length > max || (length < 3 && (length === 0 || text === '.' || text === '..'))) {
      return undefined;
    }
    let isPlain = true;
    for (let at = 0; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code < 128 && units[code] === Unit.Plain) continue;
      if (code < 128 ? units[code] === Unit.Doubtful : isSurrogate(code) || !set.has(code)) return undefined;
      isPlain = false;
    }
    if (this.#matcher?.matches(text, 0, length, this.#unusedBounds, 0) === false) return undefined;
    return isPlain ? text : encodeText(text);
  }

  #textOf(value: unknown): string | undefined {
    const { list } = this.#capture;
    if (isAbsent(value)) return undefined;
    if (!list) {
      const text = formatItem(this.#capture, value);
      return typeof text === 'string' ? text : undefined;
    }
    const items = formatValue(this.#capture, value);
    // A longer separator can also be run into.
    const isClear =
      Array.isArray(items) && list.separator.length === 1 && !items.some((item) => item.includes(list.separator));
    return isClear ? items.join(list.separator) : undefined;
  }
}

const unitTables = new WeakMap<CharSet, Uint8Array>();

/** How each ASCII character is written in a value of this set. */
function unitsOf(set: CharSet): Uint8Array {
  const units =
    unitTables.get(set) ??
    new Uint8Array(128).map((_, code) => {
      const char = String.fromCharCode(code);
      return char === '/' || !set.has(code) ? Unit.Doubtful : needsNoEscape(char) ? Unit.Plain : Unit.Escaped;
    });
  unitTables.set(set, units);
  return units;
}
