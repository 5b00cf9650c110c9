// A variable as a group and its captures.
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readWholeNumber, refuse, type Options } from '../errors/options.js';
import { capturesIn } from '../regex/analyze.js';
import { remember } from '../regex/maps.js';
import { isIdentifier } from '../regex/parse.js';
import { avoiding, dropAnchors, hideGroups, scoped } from '../regex/rewrite.js';
import { literal, repeat, sequence, type Group, type Node } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';
import { parsesInt, str } from './converters.js';
import { MAX_UNROLLED_LIST_STEPS } from './limits.js';
import { plainCapture, type Capture } from './part.js';
import { isPattern, keyOf, PatternPool, readText } from './pattern-pool.js';

export interface ReadVariable {
  readonly group: Group;
  /** The variable's own, then any that its pattern needs for itself. */
  readonly captures: readonly Capture[];
}

export function readVariable(name: unknown, given: unknown, options: Options, patterns: PatternPool): ReadVariable {
  if (typeof name !== 'string' || !isIdentifier(name) || name === '__proto__') {
    refuse('its name must be an identifier, such as user_id, other than __proto__');
  }
  const converter = isPattern(given) ? undefined : readConverter(given === undefined ? str : given);
  const pattern = converter?.pattern ?? (given as string | RegExp);
  const list = readList(options);
  const key = list ? `${list.min} ${list.max} ${JSON.stringify(list.separator)} ${keyOf(pattern)}` : keyOf(pattern);

  const { item, body } = patterns.once(`value ${key}`, () => valueTrees(pattern, list, patterns));
  const make = (): ReadVariable => {
    const source = typeof pattern === 'string' ? pattern : pattern.source;
    const converts = converter?.parse !== undefined || converter?.format !== undefined;
    const own = {
      ...plainCapture(item, source, name),
      converter: converts ? converter : undefined,
      isNumber: parsesInt(converter) && !converter?.format,
      list,
      fallback: options.default,
    };
    return {
      group: { type: 'group', body, name, source, id: Symbol() },
      captures: [own, ...capturesIn(body).map((hidden) => plainCapture(hidden.body, ''))],
    };
  };
  if (options.default !== undefined) return make();

  // Large tables repeat a few variables many times over; sharing them saves memory and cache misses.
  const byConverter = patterns.once(`variable ${name} ${key}`, () => new Map<unknown, ReadVariable>());
  return remember(byConverter, converter, make);
}

function readConverter(given: unknown): Converter<unknown> {
  if (!isRecord(given) || !isPattern(given.pattern)) {
    refuse(
      `its pattern must be a regex source, a RegExp or a converter { pattern, parse?, format? }, not ${show(given)}; options come third`,
    );
  }
  for (const method of ['parse', 'format']) {
    const value = given[method];
    if (value !== undefined && typeof value !== 'function') {
      refuse(`its converter's ${method} must be a function, not ${show(value)}`);
    }
  }
  return given as unknown as Converter<unknown>;
}

function readList(options: Options): Capture['list'] {
  if (options.separator === undefined) {
    if (options.min === undefined && options.max === undefined) return undefined;
    refuse('min and max count the items of a list, so they need a separator');
  }
  const separator = readText(options.separator, 'separator');
  if (separator === '') refuse('separator must not be empty');
  if (options.min === 0) {
    refuse('min must be at least 1; for a list that may be absent, wrap the variable in optional()');
  }
  const min = options.min === undefined ? 1 : readWholeNumber(options.min, 'min', 1);
  const max = options.max === undefined || options.max === Infinity ? Infinity : readWholeNumber(options.max, 'max', 0);
  return min <= max ? { separator, min, max } : refuse(`min (${min}) is above max (${max})`);
}

function valueTrees(
  pattern: string | RegExp,
  list: Capture['list'],
  patterns: PatternPool,
): { item: Node; body: Node } {
  const sealed = patterns.once(`sealed ${keyOf(pattern)}`, () =>
    scoped(hideGroups(dropAnchors(dropAnchors(patterns.parse(pattern).tree, 'start'), 'end'))),
  );
  if (!list) return { item: sealed, body: sealed };
  const item = avoiding(sealed, list.separator);
  const items = sequence([item, repeat(sequence([literal(list.separator), item]), list.min - 1, list.max - 1)]);
  return { item, body: patterns.bounded(items, MAX_UNROLLED_LIST_STEPS, 'its min and max') };
}
