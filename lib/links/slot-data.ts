// Describes the keys that `reverse` accepts for an endpoint, as data for the generated browser module.
import type { Capture } from '../define/part.js';
import { isScalar } from '../input/predicates.js';
import { alphabetOf, capturesIn, contains, isRun } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { printUnnamed } from '../regex/print.js';
import { sequence, type Node } from '../regex/tree.js';
import { Builder } from '../reverse/builder.js';
import { numberIn, type Slot } from '../reverse/forms.js';
import { boundOf } from '../reverse/slashes.js';
import { formatValue, isAbsent, Refusal } from '../reverse/values.js';
import type { Matchable } from '../table/row.js';
import { ESCAPED_SLASH } from '../url/decode.js';
import type { SlotData } from './data.js';
import { extraSlotsOf } from './extra-kwargs.js';

/**
 * Lists the keys that `reverse` accepts for each builder in `namesakes`, which all have the same name. Each list is in
 * this order:
 * 1. The endpoint's slots.
 * 2. Its named regex groups that are inside other groups.
 * 3. Its extra kwargs.
 */
export function slotDataOf(namesakes: readonly Builder[]): SlotData[][] {
  const extras = extraSlotsOf(namesakes);
  return namesakes.map((builder, at) => [
    ...builder.slots.map((slot) => dataOf(slot, builder)),
    ...builder.nested.map((name) => nestedDataOf(name, builder)),
    ...extras[at],
  ]);
}

function nestedDataOf(name: string, { slots, nested, extra }: Builder): SlotData {
  const hasOtherSource =
    slots.some((slot) => slot.name === name) || name in extra || nested.indexOf(name) !== nested.lastIndexOf(name);
  return { name, nested: true, ...(hasOtherSource && { unsure: 'always' }) };
}

function dataOf(slot: Slot, builder: Builder): SlotData {
  const { name, capture, depth, isInHost, isRequired } = slot;
  const { list, isNumber } = capture;
  const { rows, site } = builder.endpoint;
  const line = (isInHost ? site.host : rows[0]) as Matchable;
  const item = printUnnamed(boundOf(capture));
  const { body } = capturesIn(sequence(line.nodes))[numberIn(rows[0], slot)];
  const group = isSelfContained(body) ? printUnnamed(body) : item;
  const fallback = fallbackOf(capture);
  const unsure = isContested(slot, builder) ? 'always' : mayMixSlashes(capture) && 'slashes';
  return {
    ...(name !== undefined && { name }),
    item,
    ...(group !== item && { group }),
    ...(list && { list: { separator: list.separator, min: list.min, max: list.max } }),
    ...(isRequired && { required: true }),
    ...(isNumber && { int: true }),
    ...(fallback !== undefined && { fallback }),
    ...(!isInHost && name !== undefined && depth < site.depth && { inInclude: true }),
    ...(unsure && { unsure }),
  };
}

/**
 * Returns true if the body of a capture group can be used as a regex of its own. A body that contains `^` or a
 * backreference, for example, depends on the regex around it.
 */
export function isSelfContained(body: Node): boolean {
  return !contains(body, ({ type }) => ['group', 'scope', 'start', 'backreference'].includes(type));
}

/**
 * Returns a variable's default as URL text: `'1'` for the number 1, or `['a', 'b']` for a list. The browser's `reverse`
 * compares a caller's value with it, to see if the link can omit the variable.
 */
function fallbackOf(capture: Capture): unknown {
  const { fallback } = capture;
  if (isAbsent(fallback)) return undefined;
  const texts = formatValue(capture, fallback);
  if (!(texts instanceof Refusal)) return texts;
  // This default has no URL text: for example, it is `'all'` and the variable is an `int`. The raw value is returned
  // instead, unless it contains an object, which could not be compared with `===` once it is copied to the browser.
  return [fallback].flat().every(isScalar) ? fallback : undefined;
}

/**
 * Returns true if the view might not get this variable's value from the URL, because something else has the same name.
 * For example, a route `<int:page>/` that is defined with `kwargs: { page: 1 }` always gives its view `page: 1`.
 */
function isContested({ name, depth, isInHost, isRequired }: Slot, { contested, slots, endpoint }: Builder): boolean {
  if (name === undefined || !contested.includes(name)) return false;
  const { parts } = endpoint.rows[0];
  const isOverridden = parts.some(({ extra }, at) => extra && name in extra && (isInHost || at >= depth));
  if (isOverridden) return true;
  // The endpoint uses this name twice, for example as `id` in an include's prefix and in its own path. Required
  // variables both get the same value, which is harmless. But a link may omit an optional one, whose default then
  // replaces the value.
  return !isRequired || slots.some((other) => other.name === name && !other.isRequired);
}

/**
 * Returns true if a value of this variable may need some slashes escaped and others left plain. For example, the regex
 * `[^/]+/[^/]+` allows exactly one plain slash, so the value `a/b/c` must be written as `a%2Fb/c` or `a/b%2Fc`.
 */
function mayMixSlashes(capture: Capture): boolean {
  const bound = boundOf(capture);
  return !isRun(bound) && ['/', ESCAPED_SLASH].every((char) => alphabetOf(bound).has(codeOf(char)));
}
