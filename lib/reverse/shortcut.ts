// The links that need no reading back. These are all the conditions; a link that misses one is left to `read-back.ts`.
//
// 1. Its form is the first with just the slots that must be written, so the rule would try it first.
// 2. The form makes no choice, and each slot is a span of its own. So the link is cut exactly where it was joined.
// 3. No earlier row of the endpoint can take the link, and no key is contested.
// 4. Each value, or item of a list, matches its pattern.
// 5. A browser keeps the link. That holds for the form's texts and separators with a letter for each item, and so for any
//    item that is not empty, and has no dot or slash where that could border a segment.
// 6. It is not too long, and a browser keeps its host name.
import { NONE } from '../define/part.js';
import { remember } from '../maps.js';
import { alphabetOf, dependsOnContext, isRun } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { UNBOUNDED } from '../regex/program.js';
import { mayShare, shapeOf, type Shape } from '../regex/shape.js';
import type { Way } from '../regex/spell.js';
import type { Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { cutRow, type Span } from '../resolve/spans.js';
import { Row, type Line } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { encodeText, needsNoEscape } from '../url/encode.js';
import { browserKeeps } from '../url/host.js';
import { isWellFormed } from '../url/unicode.js';
import { Form, hostTemplateOf, type Slot } from './forms.js';
import type { Target } from './read-back.js';
import { formatValue, mayBeLeftOut, Refusal } from './values.js';

/** A set of slots is the bits of a small integer. */
const MOST_SLOTS = 30;
/** A row further down its endpoint is not compared with all those before it. */
const MOST_RIVALS = 1024;

/** A slot, and the encoded texts between its items and after it. Steps are linked to keep a call's memory reads few. */
interface Step {
  readonly place: number;
  readonly capture: Slot['capture'];
  /** It is no list and has no converter, so a string is its own text. */
  readonly takesText: boolean;
  readonly pattern: ItemPattern;
  readonly separator: string;
  readonly tail: string;
  readonly next: Step | undefined;
}

interface Shortcut {
  readonly head: string;
  readonly first: Step | undefined;
}

/** An endpoint in one language: its forms, and at most one shortcut for each. */
export class Version {
  readonly #target: Target;
  readonly #optional: readonly number[];
  readonly #hasHost: boolean;
  readonly #longest: number;
  /** The first form with each set of optional slots, and its shortcut once that is known. */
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

  /** The link for these values by slot, if it needs no reading back. */
  shortcut(values: readonly unknown[]): string | undefined {
    const optional = this.#optional;
    let bits = 0;
    for (let at = 0; at < optional.length; at++) {
      const value = values[optional[at]];
      if (value !== undefined && !mayBeLeftOut(this.#target.slots[optional[at]].capture, value)) bits |= 1 << at;
    }
    const shortcut = this.#shortcuts[bits] ?? this.#prepare(bits);
    if (!shortcut) return undefined;

    let link = shortcut.head;
    for (let step = shortcut.first; step; step = step.next) {
      const value = values[step.place];
      if (value === undefined) return undefined;
      const texts = typeof value === 'string' && step.takesText ? value : formatValue(step.capture, value);
      const text = typeof texts === 'string' ? step.pattern.encode(texts) : encodeList(texts, step);
      if (text === undefined) return undefined;
      link = link + text + step.tail;
    }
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
  if (template.some((token) => typeof token === 'object') || !cutsWhereJoined(row) || hasRival(row)) return null;
  const takesSlash = ({ isInHost, capture }: Slot): boolean => isInHost && alphabetOf(capture.item).has(codeOf('/'));
  if (host && (!cutsWhereJoined(host) || slots.some(takesSlash))) return null;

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
  const first = places.reduceRight<Step | undefined>((next, place, at) => {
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
      next,
    };
  }, undefined);
  return { head: encodeText(texts[0]), first };
}

function cutsWhereJoined({ nodes }: Line): boolean {
  const isPlain = ({ exact, nodes: inner }: Span): boolean =>
    exact || (inner.length === 1 && inner[0].type === 'group' && !dependsOnContext(inner[0]));
  return cutRow(nodes).every((cut) => typeof cut === 'string' || isPlain(cut));
}

/** One for each row at most. */
const shapes = new WeakMap<Row, Shape>();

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

/** One for each pattern of the table at most. */
const itemPatterns = new WeakMap<Node, ItemPattern>();

const MAY_BORDER_SEGMENT = /^[./]|\/(?:\.|$)/;

/** Conditions 4 and 5, for one value or item. An item's pattern refuses its list's separator. */
class ItemPattern {
  readonly #matches: (text: string) => boolean;
  /** For a run, the characters and the length are all that its pattern asks. */
  readonly #isRun: boolean;
  readonly #min: number;
  readonly #max: number;
  /** 1 for each ASCII character of the pattern that needs no escape and is no slash. */
  readonly #plain: Uint8Array;
  /** It is no run and has only those, as a UUID does, so matching it is enough. */
  readonly #isAllPlain: boolean;

  constructor(item: Node) {
    const set = alphabetOf(item);
    this.#matches = testerOf(item);
    this.#isRun = isRun(item);
    this.#min = isRun(item) ? Math.max(1, item.min) : 1;
    this.#max = isRun(item) ? Math.min(item.max, UNBOUNDED) : UNBOUNDED;
    this.#plain = new Uint8Array(128).map((_, code) =>
      Number(set.has(code) && code !== 0x2f && needsNoEscape(String.fromCharCode(code))),
    );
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
      return isWellFormed(text) && !MAY_BORDER_SEGMENT.test(text) && this.#matches(text) ? encodeText(text) : undefined;
    }
    return this.#isRun || this.#matches(text) ? text : undefined;
  }
}
