// The keys that an entry takes, as a generated module knows them.
import type { Capture } from '../define/part.js';
import { isScalar } from '../errors/guards.js';
import { alphabetOf, capturesIn, contains, isRun } from '../regex/analyze.js';
import { codeOf } from '../regex/charset.js';
import { printUnnamed } from '../regex/print.js';
import { sequence, type Node } from '../regex/tree.js';
import { Builder } from '../reverse/builder.js';
import { numberIn, type Slot } from '../reverse/forms.js';
import { boundOf } from '../reverse/slashes.js';
import { formatValue, isAbsent, isEqual, Refusal } from '../reverse/values.js';
import type { Line } from '../table/row.js';
import { ESCAPED_SLASH } from '../url/decode.js';
import type { SlotData } from './data.js';

/** The builder's slots, then its nested groups, then the extra kwargs that tell it from its `namesakes`. */
export function slotDataOf(builder: Builder, namesakes: readonly Builder[]): SlotData[] {
  const { slots, nested, extra } = builder;
  const isSlot = (key: string): boolean => slots.some(({ name }) => name === key);
  const tellsApart = (key: string): boolean =>
    namesakes.some((other) => !isEqual(other.extra[key], extra[key]) || other.contested.includes(key));
  return [
    ...slots.map((slot) => dataOf(slot, builder)),
    ...nested.map((name): SlotData => {
      const isShared = isSlot(name) || name in extra || nested.indexOf(name) !== nested.lastIndexOf(name);
      return { name, nested: true, ...(isShared && { unsure: 'always' }) };
    }),
    ...Object.entries(extra)
      .filter(([key, value]) => !isAbsent(value) && !isSlot(key) && !nested.includes(key) && tellsApart(key))
      .map(([name, value]): SlotData => ({
        name,

        ...(isScalar(value) ? { fallback: value } : { unsure: 'always' }),
      })),
  ];
}

function dataOf(slot: Slot, builder: Builder): SlotData {
  const { name, capture, depth, isInHost } = slot;
  const { list, isNumber } = capture;
  const { rows, site } = builder.endpoint;
  const line = (isInHost ? site.host : rows[0]) as Line;
  const item = printUnnamed(boundOf(capture));
  const { body } = capturesIn(sequence(line.nodes))[numberIn(rows[0], slot)];
  const group = isSelfContained(body) ? printUnnamed(body) : item;
  const fallback = fallbackOf(capture);
  const unsure = isContested(slot, builder) ? 'always' : mayMixSlashes(capture) && 'slashes';
  return {
    ...(name !== undefined && { name }),
    item,
    ...(group !== item && { group }),
    ...(list && { list: [list.separator, list.min, list.max] }),
    ...(isNumber && { int: true }),
    ...(fallback !== undefined && { fallback }),
    ...(!isInHost && name !== undefined && depth < site.depth && { inInclude: true }),
    ...(unsure && { unsure }),
  };
}

/** Whether it can be printed apart from its row. */
export function isSelfContained(body: Node): boolean {
  return !contains(body, ({ type }) => ['group', 'scope', 'start', 'backreference'].includes(type));
}

/** As text where the router would compare texts. Any other is known only by identity, and only a scalar can have that here. */
function fallbackOf(capture: Capture): unknown {
  const { fallback } = capture;
  if (isAbsent(fallback)) return undefined;
  const texts = formatValue(capture, fallback);
  if (!(texts instanceof Refusal)) return texts;
  return [fallback].flat().every(isScalar) ? fallback : undefined;
}

/** Whether its kwarg may come from elsewhere. Variables of one name that every link has all get the value, which is simple. */
function isContested({ name, depth, isInHost, isRequired }: Slot, { contested, slots, endpoint }: Builder): boolean {
  if (name === undefined || !contested.includes(name)) return false;
  const { parts } = endpoint.rows[0];
  const isOverridden = parts.some(({ extra }, at) => extra && name in extra && (isInHost || at >= depth));
  return isOverridden || !isRequired || slots.some((other) => other.name === name && !other.isRequired);
}

function mayMixSlashes(capture: Capture): boolean {
  const bound = boundOf(capture);
  return !isRun(bound) && ['/', ESCAPED_SLASH].every((char) => alphabetOf(bound).has(codeOf(char)));
}
