// Validates a variable such as `<int:pk>`, and compiles it into a capturing group of a regex.
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readWholeNumber, refuse, type Options } from '../input/options.js';
import { capturesIn } from '../regex/analyze.js';
import { remember } from '../maps.js';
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
  /**
   * Describes the capturing groups of the compiled variable. The first captures the variable's whole value, and is the
   * only one that the view gets.
   *
   * Usually there are no others, because groups inside the variable's regex are made non-capturing. The exception is a
   * group that a backreference needs: in `(a|b)\1`, the group `(a|b)` must still capture for `\1` to work.
   */
  readonly captures: readonly Capture[];
  /** The results of `withVariable`, so that parts with the same variables share one list. It goes with the pool. */
  readonly extended: Map<readonly Capture[], readonly Capture[]>;
}

const NAME_RULE = 'its name must be an identifier, such as user_id, other than __proto__';

/** A variable as the user wrote it. `given` is its pattern or converter, which has not been checked yet. */
export interface WrittenVariable {
  readonly name: unknown;
  readonly given: unknown;
  readonly converterName?: string | undefined;
  readonly list?: Capture['list'];
  readonly fallback?: unknown;
}

export function readVariable(written: WrittenVariable, pool: PatternPool): ReadVariable {
  const { name, given, converterName = '', list, fallback } = written;
  if (typeof name !== 'string') refuse(NAME_RULE);
  // Many entries use the same variable, such as `<int:pk>`, so identical variables share one object. That saves memory.
  // It also lets `reverse` validate the value of `pk` only once, even if it tries several endpoints that have
  // `<int:pk>`.
  const namesakes = pool.once(
    `variable ${list ? JSON.stringify(list) : '{}'}${converterName}:${name}`,
    () => new Map(),
  );
  const byFallback = remember(namesakes, isPattern(given) ? keyOf(given) : given, () => new Map());
  return remember(byFallback, fallback, () => makeVariable(name, written, pool));
}

/** Returns `captures` and then those of the variable. Throws if its name is taken. */
export function withVariable(captures: readonly Capture[], variable: ReadVariable): readonly Capture[] {
  return remember(variable.extended, captures, () => {
    const { name } = variable.group;
    if (captures.some((each) => each.name === name)) refuse(`the variable ${show(name)} comes twice; rename one`);
    return captures.concat(variable.captures);
  });
}

function makeVariable(
  name: string,
  { given, converterName, list, fallback }: WrittenVariable,
  pool: PatternPool,
): ReadVariable {
  if (!isIdentifier(name) || name === '__proto__') refuse(NAME_RULE);
  const converter = isPattern(given) ? undefined : readConverter(given === undefined ? str : given);
  const pattern = converter?.pattern ?? (given as string | RegExp);
  const { item, body } = pool.once(`value ${JSON.stringify(list)} ${keyOf(pattern)}`, () =>
    valueTrees(pattern, list, pool),
  );
  const source = typeof pattern === 'string' ? pattern : pattern.source;
  const converts = converter?.parse !== undefined || converter?.format !== undefined;
  const own = {
    ...plainCapture(item, source, name),
    isOutermost: true,
    converter: converts ? converter : undefined,
    converterName,
    isNumber: parsesInt(converter) && !converter?.format,
    list,
    fallback,
    maxPathLength: pool.maxPathLength,
  };
  return {
    group: { type: 'group', body, name, source, id: Symbol() },
    captures: [own, ...capturesIn(body).map((hidden) => plainCapture(hidden.body, ''))],
    extended: new Map(),
  };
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

export function readList(options: Options): Capture['list'] {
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
