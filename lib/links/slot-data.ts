// Describes the keys that an entry takes, for a generated module.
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

/** Lists the keys of each of the entries that share a name: its variables, then its nested groups, then its extra kwargs. */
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

/** Tells whether a group's regex means the same when it is printed apart from its row. */
export function isSelfContained(body: Node): boolean {
  return !contains(body, ({ type }) => ['group', 'scope', 'start', 'backreference'].includes(type));
}

/**
 * Gives a variable's default as text, because the router compares defaults by their text. A default that has no text is
 * compared by identity, which only scalars keep in a generated module.
 */
function fallbackOf(capture: Capture): unknown {
  const { fallback } = capture;
  if (isAbsent(fallback)) return undefined;
  const texts = formatValue(capture, fallback);
  if (!(texts instanceof Refusal)) return texts;
  return [fallback].flat().every(isScalar) ? fallback : undefined;
}

/**
 * Tells whether the view may get this variable's kwarg from somewhere else, such as an extra kwarg of the same name.
 * Two required variables of one name do not count, because both are written with the same value.
 */
function isContested({ name, depth, isInHost, isRequired }: Slot, { contested, slots, endpoint }: Builder): boolean {
  if (name === undefined || !contested.includes(name)) return false;
  const { parts } = endpoint.rows[0];
  const isOverridden = parts.some(({ extra }, at) => extra && name in extra && (isInHost || at >= depth));
  return isOverridden || !isRequired || slots.some((other) => other.name === name && !other.isRequired);
}

/** Tells whether the pattern may need some slashes plain and others escaped, as `[^/]+/[^/]+` does for `a/b/c`. */
function mayMixSlashes(capture: Capture): boolean {
  const bound = boundOf(capture);
  return !isRun(bound) && ['/', ESCAPED_SLASH].every((char) => alphabetOf(bound).has(codeOf(char)));
}
