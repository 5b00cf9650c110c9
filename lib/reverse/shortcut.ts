// Writes the links that are sure to read back, without the cost of resolving them. A link must meet all six conditions
// below. Any other link is left to `read-back.ts`.
//
// 1. Its form is the first that has exactly the slots that must be written, so `read-back.ts` would try it first too.
// 2. Resolving will cut the link exactly where it was joined. That holds if the form makes no choice, each slot is a
//    span of its own, and the text after an open span does not occur again later in the link.
// 3. No earlier row of the endpoint can take the link, and no key is contested.
// 4. Each value, or each item of a list, matches its pattern.
// 5. A browser leaves the path as it is. The form is tested once, with a letter for each item. After that it is enough
//    that no item is empty, or has a dot or a slash where that could make a dot segment or a leading `//`.
// 6. The link is not too long, and a browser leaves its host name as it is.
import { NONE } from '../define/part.js';
import { remember } from '../maps.js';
import { alphabetOf, dependsOnContext, isRun } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { UNBOUNDED } from '../regex/program.js';
import { mayShare, shapeOf, type Shape } from '../regex/shape.js';
import type { Way } from '../regex/spell.js';
import type { Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { cutRow, isSpan, type Span } from '../resolve/spans.js';
import { Row, type Matchable } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { encodeText, needsNoEscape } from '../url/encode.js';
import { browserKeeps } from '../url/host.js';
import { isWellFormed } from '../url/unicode.js';
import { Form, hostTemplateOf, type Slot } from './forms.js';
import type { Target } from './read-back.js';
import { formatValue, mayBeLeftOut, Refusal } from './values.js';

/** A set of optional slots is kept as the bits of a small integer, which has room for this many. */
const MOST_SLOTS = 30;
/** A row that comes after more than this many rows of its endpoint gets no shortcut. Comparing it would take too long. */
const MOST_RIVALS = 1024;

/**
 * A step writes one slot and the text after it. A link is written from right to left, so that a step can see all that
 * follows it. Steps form a linked list, because that takes fewer memory reads than an array.
 */
interface Step {
  readonly place: number;
  readonly capture: Slot['capture'];
  /** True if the slot is no list and has no converter, so that a string needs no formatting. */
  readonly takesText: boolean;
  readonly pattern: ItemPattern;
  readonly separator: string;
  readonly tail: string;
  /** True if the slot's span is open: it would take more than its value if `tail` occurred again. */
  readonly isOpen: boolean;
  readonly previous: Step | undefined;
}

interface Shortcut {
  readonly head: string;
  readonly last: Step | undefined;
}

/** An endpoint in one language: its forms, and at most one shortcut for each. */
export class Version {
  readonly #target: Target;
  readonly #optional: readonly number[];
  readonly #hasHost: boolean;
  readonly #longest: number;
  /** Both arrays are indexed by a set of optional slots. They hold the first form with that set, and its shortcut. */
  readonly #forms: Form[] = [];
  readonly #shortcuts: (Shortcut | null)[] = [];

  constructor(
    target: Target,
    readonly language: string | undefined,
    readonly forms: readonly Form[],
  ) {
    const { slots, contested, endpoint, resolver } = target;
    const optional = [...slots.keys()].filter((place) => slots[place].isOptional);
    this.#target = target;
    this.#optional = optional.length > 0 ? optional : NONE;
    this.#hasHost = endpoint.site.host !== undefined;
    this.#longest = resolver.bounds.maxPathLength;
    for (const form of contested.length === 0 && optional.length <= MOST_SLOTS ? forms : []) {
      this.#forms[optional.reduce((bits, place, at) => bits | (+form.places.includes(place) << at), 0)] ??= form;
    }
  }

  /** Returns the link for these values, which are indexed by slot, or `undefined` if it would have to be read back. */
  shortcut(values: readonly unknown[]): string | undefined {
    const optional = this.#optional;
    let bits = 0;
    for (let at = 0; at < optional.length; at++) {
      const value = values[optional[at]];
      if (value !== undefined && !mayBeLeftOut(this.#target.slots[optional[at]].capture, value)) bits |= 1 << at;
    }
    const shortcut = this.#shortcuts[bits] ?? this.#prepare(bits);
    if (!shortcut) return undefined;

    let link = '';
    for (let step = shortcut.last; step; step = step.previous) {
      const value = values[step.place];
      if (value === undefined) return undefined;
      const texts = typeof value === 'string' && step.takesText ? value : formatValue(step.capture, value);
      const text = typeof texts === 'string' ? step.pattern.encode(texts) : encodeList(texts, step);
      if (text === undefined) return undefined;
      link = step.tail + link;
      if (step.isOpen && link.includes(step.tail, 1)) return undefined;
      link = text + link;
    }
    link = shortcut.head + link;
    if (this.#hasHost && !browserKeeps(link.slice(0, link.indexOf('/')))) return undefined;
    return link.length <= this.#longest ? link : undefined;
  }

  #prepare(bits: number): Shortcut | null {
    const form = this.#forms[bits];
    if (!form || this.#shortcuts[bits] === null) return null;
    return (this.#shortcuts[bits] = shortcutFor(this.#target, form));
  }
}

function encodeList(items: readonly string[] | Refusal, { pattern, separator }: Step): string | undefined {
  if (items instanceof Refusal) return undefined;
  let list = '';
  for (let at = 0; at < items.length; at++) {
    const text = pattern.encode(items[at]);
    if (text === undefined) return undefined;
    list = at > 0 ? list + separator + text : text;
  }
  return list;
}

function shortcutFor({ endpoint, slots, resolver }: Target, { row, template }: Form): Shortcut | null {
  const { host } = endpoint.site;
  if (template.some((token) => typeof token === 'object') || hasRival(row)) return null;
  const spans = spansOf(row);
  if (!cutsWhereJoined(spans, template as Way)) return null;
  const takesSlash = ({ isInHost, capture }: Slot): boolean => isInHost && alphabetOf(capture.item).has(codeOf('/'));
  if (host && (spansOf(host).some((span) => span.isOpen || !standsAlone(span)) || slots.some(takesSlash))) return null;

  const path = [resolver.bounds.base, ...(template as Way)];
  const separatorOf = (place: number): string => slots[place].capture.list?.separator ?? '';
  const sample = path.map((token) => (typeof token === 'string' ? token : `x${separatorOf(token)}x`));
  if (browserWouldChange(sample.join(''))) return null;

  const texts = [''];
  const places: number[] = [];
  for (const token of [...hostTemplateOf(endpoint, slots), ...path]) {
    if (typeof token === 'string') texts[places.length] += token;
    else texts[places.push(token)] = '';
  }
  const last = places.reduce<Step | undefined>((previous, place, at) => {
    const { capture } = slots[place];
    const takesText = !capture.list && !capture.converter;
    const pattern = remember(itemPatterns, capture.item, () => new ItemPattern(capture.item));
    return {
      place,
      capture,
      takesText,
      pattern,
      separator: encodeText(separatorOf(place)),
      tail: encodeText(texts[at + 1]),
      // The host's slots come first, so the path's slots are counted from the end.
      isOpen: spans[spans.length - places.length + at]?.isOpen ?? false,
      previous,
    };
  }, undefined);
  return { head: encodeText(texts[0]), last };
}

function spansOf({ nodes }: Matchable): Span[] {
  return cutRow(nodes).filter(isSpan);
}

/** Returns true if the span is a single thing whose match does not depend on the text around it. */
function standsAlone({ exact, nodes }: Span): boolean {
  return exact || (nodes.length === 1 && nodes[0].type === 'group' && !dependsOnContext(nodes[0]));
}

/** Tests the part of condition 2 that does not depend on the values. */
function cutsWhereJoined(spans: readonly Span[], template: Way): boolean {
  if (!spans.every(standsAlone)) return false;
  if (!spans.some(({ isOpen }) => isOpen)) return true;
  // An open span must be greedy, and the text that the form writes after it must be just the row's literal text.
  const slotCount = template.filter((token) => typeof token === 'number').length;
  return (
    slotCount === spans.length &&
    spans.every(({ isOpen, exact, nodes }) => nodes[0].type === 'group' && (exact || !isOpen))
  );
}

/** This cache holds at most one shape for each row. */
const shapes = new WeakMap<Row, Shape>();

/** Returns true if an earlier row of the same endpoint might match a link of this row. */
function hasRival(row: Row): boolean {
  const { rows } = row.endpoint;
  const shapeFor = (each: Row): Shape => remember(shapes, each, () => shapeOf(each.nodes));
  const count = rows.indexOf(row);
  return (
    count > MOST_RIVALS ||
    rows
      .slice(0, count)
      .some((other) => mayShare(shapeFor(other), shapeFor(row)) && other.regex.source !== row.regex.source)
  );
}

/** This cache holds at most one entry for each pattern of the table. */
const itemPatterns = new WeakMap<Node, ItemPattern>();

const MAY_BORDER_SEGMENT = /^[./]|\/(?:\.|$)/;

/** Tests conditions 4 and 5 for one value or item. An item's pattern already refuses the separator of its list. */
class ItemPattern {
  readonly #matches: (text: string) => boolean;
  /** True if the pattern is one repeated class, so that checking the characters and the length is enough. */
  readonly #isRun: boolean;
  readonly #min: number;
  readonly #max: number;
  /** Holds 1 for each ASCII character of the pattern that needs no escape and is not a slash. */
  readonly #plain: Uint8Array;
  /** True if the pattern is not a run but has only plain characters, like a UUID. Matching it is then the only check. */
  readonly #isAllPlain: boolean;
  readonly #takesSlash: boolean;

  constructor(item: Node) {
    const set = alphabetOf(item);
    this.#matches = testerOf(item);
    this.#isRun = isRun(item);
    this.#min = isRun(item) ? Math.max(1, item.min) : 1;
    this.#max = isRun(item) ? Math.min(item.max, UNBOUNDED) : UNBOUNDED;
    this.#plain = new Uint8Array(128).map((_, code) =>
      Number(set.has(code) && code !== 0x2f && needsNoEscape(String.fromCharCode(code))),
    );
    this.#takesSlash = set.has(0x2f);
    this.#isAllPlain =
      !this.#isRun &&
      set.ranges.every(([first, last]) => last < 128 && this.#plain.subarray(first, last + 1).every(Boolean));
  }

  encode(text: string): string | undefined {
    const plain = this.#plain;
    const { length } = text;
    if (length < this.#min || length > this.#max || text.charCodeAt(0) === 0x2e) return undefined;
    for (let at = this.#isAllPlain ? length : 0; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code < 128 && plain[code] === 1) continue;
      if (code === 0x2f && this.#takesSlash && at > 0 && at + 1 < length && text[at + 1] !== '.') continue;
      return isWellFormed(text) && !MAY_BORDER_SEGMENT.test(text) && this.#matches(text) ? encodeText(text) : undefined;
    }
    return this.#isRun || this.#matches(text) ? text : undefined;
  }
}
