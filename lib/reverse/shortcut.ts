// The fast path of `reverse`. The slow path, in `read-back.ts`, writes a link and then resolves it, to check that the
// same values come back. The fast path skips that check, so it handles only links that are sure to pass it. Such a link
// meets all of these conditions:
//
// 1. It uses the form that the slow path would choose: the first one that has exactly the slots needed.
// 2. Its form has literal text between the slots, and offers no choice such as `(?:a|b)`.
// 3. No value contains text that could be mistaken for the row's literal text, like `/edit/` in
//    `<path:a>/edit/<path:b>`.
// 4. If the endpoint has several rows, none of the earlier ones can match the link.
// 5. No value is overridden by a second variable of the same name, or by an extra kwarg.
// 6. Each value, or each item of a list, matches its variable's regex and is not empty.
// 7. A browser would not rewrite the link, as it does one with a `..` segment or an upper-case host name.
// 8. The link is not too long.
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

/** The most optional slots that an endpoint can have and still use the fast path, which tracks them in a bit mask. */
const MOST_SLOTS = 30;
/**
 * An endpoint with many optionals can have thousands of rows. Only about this many of them get a shortcut, because
 * preparing one means comparing its row with every earlier one.
 */
const MOST_RIVALS = 1024;

/**
 * A step writes one slot of a link and the literal text after it, such as `<int:pk>` and `/edit/`. The steps form a
 * linked list, which takes fewer memory reads than an array. They run from right to left, because a step may need to
 * look at the rest of the link (see `isOpen`).
 */
interface Step {
  readonly place: number;
  readonly capture: Slot['capture'];
  /** True if the variable is not a list and has no converter, so that a string value needs no formatting. */
  readonly takesText: boolean;
  readonly pattern: ItemPattern;
  readonly separator: string;
  readonly tail: string;
  /**
   * True if the variable could swallow `tail`, the literal text after it. For example, `a` in `<path:a>/edit/<path:b>`
   * is greedy, so it would swallow the first `/edit/` if the value of `b` contained a second one.
   */
  readonly isOpen: boolean;
  readonly previous: Step | undefined;
}

interface Shortcut {
  readonly head: string;
  readonly last: Step | undefined;
}

/**
 * Holds the forms of one endpoint in one language. Its method `shortcut` writes the simple links quickly, and leaves
 * all others to the slower code in `read-back.ts`.
 */
export class LanguageForms {
  readonly #target: Target;
  readonly #optional: readonly number[];
  readonly #hasHost: boolean;
  readonly #longest: number;
  /**
   * These two arrays are indexed by a bit mask of the optional slots that a link includes: for example, `0b01` means
   * the first but not the second. `#forms` holds the form for that combination. `#shortcuts` holds the data for writing
   * that form by the fast path, or `null` if it needs the slow path.
   */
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

  /**
   * Writes a link by the fast path, given one value for each slot. Returns `undefined` if the link is not sure to
   * resolve to the same values, in which case the caller must use the slow path.
   */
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
      const isText = typeof value === 'string' && step.takesText && value.length <= this.#longest;
      const texts = isText ? value : formatValue(step.capture, value);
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
    // `encode` rejects an item that contains the separator, such as `a,b`, because `pattern` excludes the separator.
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
      // `places` lists the slots of the host name and then those of the path, but `spans` describes only those of the
      // path. For `<tenant>.example.com/<page>/`, `page` is `places[1]` but `spans[0]`. Both arrays end with the same
      // slot, so the index is counted from the end.
      isOpen: spans[spans.length - places.length + at]?.isOpen ?? false,
      previous,
    };
  }, undefined);
  return { head: encodeText(texts[0]), last };
}

function spansOf({ nodes }: Matchable): Span[] {
  return cutRow(nodes).filter(isSpan);
}

/**
 * Returns true if a value can be tested against this span without knowing the rest of the link. That holds for one
 * repeated character class, such as `[0-9]+`. It also holds for one capture group, unless the group inspects the text
 * around it, for example with a lookahead.
 */
function standsAlone({ isSimple, nodes }: Span): boolean {
  return isSimple || (nodes.length === 1 && nodes[0].type === 'group' && !dependsOnContext(nodes[0]));
}

/**
 * Returns true if a row makes it clear where each value in a link ends. For example, `<a>/<b>/` does, but `<a><b>/`
 * does not. Only the row is examined here. The values themselves are checked later, for each link.
 */
function cutsWhereJoined(spans: readonly Span[], template: Way): boolean {
  if (!spans.every(standsAlone)) return false;
  if (!spans.some(({ isOpen }) => isOpen)) return true;
  const slotCount = template.filter((token) => typeof token === 'number').length;
  const hasOnlyVariables = slotCount === spans.length && spans.every(({ nodes }) => nodes[0].type === 'group');
  // A variable that can also match the text after it (`isOpen`), like `a` in `<path:a>/edit/<path:b>`, could end in
  // several places. We can predict the place only if the variable is a plain greedy repeat such as `.+` (`isSimple`).
  return hasOnlyVariables && spans.every(({ isOpen, isSimple }) => isSimple || !isOpen);
}

/**
 * Caches the literal text in each segment of a row, which `hasRival` uses to compare rows quickly. The number of rows
 * bounds the cache's size.
 */
const shapes = new WeakMap<Row, Shape>();

/**
 * Returns true if a link written from this row might match an earlier row of the same endpoint. For example, two
 * optional numbers give the rows `<int:a>/` and `<int:b>/`, among others. The link `5/`, written for `b`, would be read
 * as `a`.
 */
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

/**
 * Lets variables with the same regex share one `ItemPattern`. The number of such regexes in the router bounds this
 * cache's size.
 */
const itemPatterns = new WeakMap<Node, ItemPattern>();

const MAY_BORDER_SEGMENT = /^[./]|\/(?:\.|$)/;

/**
 * Validates and percent-encodes one value, or one item of a list, for the fast path of `reverse`. It rejects a value
 * that does not match the variable's pattern. It also rejects a value such as `..` or `/a`, which might put `/../` or a
 * leading `//` in the link and so send a browser to a different URL.
 */
class ItemPattern {
  readonly #matches: (text: string) => boolean;
  /**
   * True if the pattern is one repeated character class, such as `[a-z]+`. Checking a value's characters and length is
   * then enough.
   */
  readonly #isRun: boolean;
  readonly #min: number;
  readonly #max: number;
  /**
   * A lookup table, indexed by ASCII code, of the characters that can be copied straight into a link. An element is 1
   * if the pattern allows the character, and the character is neither a slash nor in need of percent-encoding.
   */
  readonly #plain: Uint8Array;
  /**
   * True for a pattern such as a UUID's, which is tested with a regex and allows only URL-safe characters. A value that
   * passes the regex needs no percent-encoding, so `encode` skips its loop over the characters.
   */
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
