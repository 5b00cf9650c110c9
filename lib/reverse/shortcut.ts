// Writes the usual form without reading it back.
//
// If each slot is a span of its own, a path is cut exactly where it was joined. So it is enough that
// each value matches its span and has no slash or dot segment, and that no earlier expansion of the
// entry takes the path. Whatever is in doubt is left to `write`.
import { dependsOnContext } from '../regex/analyze.js';
import { isSurrogate } from '../regex/charset.js';
import { SpanMatcher } from '../resolve/finish.js';
import { Found } from '../resolve/prefix-index.js';
import type { Resolver } from '../resolve/resolver.js';
import { cutRow, type Span } from '../resolve/spans.js';
import type { Capture } from '../table/row.js';
import { encodeText, needsNoEscape } from './encode.js';
import type { Form } from './forms.js';
import { formatValue, Refusal } from './values.js';
import { browserWouldChange } from './write.js';

/** The encoded text for a value, or `undefined` if in doubt. */
type SlotWriter = (value: unknown) => string | undefined;

export type Shortcut = (values: readonly unknown[]) => string | undefined;

export function shortcutFor(form: Form, resolver: Resolver): Shortcut | undefined {
  const { row, slots, pieces, fixed } = form;
  const { base, maxPathLength } = resolver.bounds;
  const spans = cutRow(row.nodes).filter((cut): cut is Span => typeof cut !== 'string' && !(cut.exact && cut.nodes[0].type !== 'group'));
  const isPlain = spans.every(({ nodes }) => nodes.length === 1 && nodes[0].type === 'group' && !dependsOnContext(nodes[0]))
    && !slots.some(({ capture }) => fixed.has(capture.name as string));
  if (!isPlain) return undefined;

  const texts = [base];
  for (const piece of pieces) {
    if (typeof piece === 'string') texts[texts.length - 1] += piece;
    else texts.push('');
  }
  if (browserWouldChange(texts.join('x'))) return undefined;
  const [head, ...tails] = texts.map(encodeText);
  const writers = slots.map(({ capture }, at) => writerFor(capture, spans[at]));
  const firstRow = row.endpoint.rows[0].index;
  const ownRow = row.index;
  const start = encodeText(base).length;

  return (values) => {
    let url = head;
    for (let at = 0; at < writers.length; at++) {
      const text = writers[at](values[at]);
      if (text === undefined) return undefined;
      url = url + text + tails[at];
    }
    if (url.length > maxPathLength) return undefined;
    return ownRow === firstRow || resolver.index.find(url, start, true, firstRow, ownRow) === Found.Nothing ? url : undefined;
  };
}

const enum Unit { Doubtful, Plain, Escaped }

const writers = new WeakMap<Capture, SlotWriter>();

function writerFor(capture: Capture, span: Span): SlotWriter {
  const known = writers.get(capture);
  if (known) return known;
  const { set, min, max } = span;
  const { converter, list } = capture;
  const matcher = span.exact ? undefined : new SpanMatcher(span);
  const unused = new Int32Array(matcher?.slotCount ?? 0);
  const units = new Uint8Array(128).map((_, code) => {
    const char = String.fromCharCode(code);
    return char === '/' || !set.has(code) ? Unit.Doubtful : needsNoEscape(char) ? Unit.Plain : Unit.Escaped;
  });

  const textOf = (value: unknown): string | undefined => {
    const items = formatValue(capture, value);
    if (items instanceof Refusal) return undefined;
    if (!list) return items[0];
    // A longer separator can also be run into.
    return list.separator.length === 1 && !items.some((item) => item.includes(list.separator)) ? items.join(list.separator) : undefined;
  };

  const writer: SlotWriter = (value) => {
    const text = typeof value === 'string' && !converter && !list ? value : textOf(value);
    if (text === undefined || text.length < min || text.length > max) return undefined;
    if (text.length < 3 && (text === '' || text === '.' || text === '..')) return undefined;
    let isPlain = true;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 128 && units[code] === Unit.Plain) continue;
      if (code < 128 ? units[code] === Unit.Doubtful : isSurrogate(code) || !set.has(code)) return undefined;
      isPlain = false;
    }
    if (matcher && !matcher.matches(text, 0, text.length, unused, 0)) return undefined;
    return isPlain ? text : encodeText(text);
  };
  writers.set(capture, writer);
  return writer;
}
