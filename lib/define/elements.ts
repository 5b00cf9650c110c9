import type { Converter } from './converters.js';
import type { VariableOf } from './infer-sugar.js';
import { snapshot } from './snapshot.js';

export interface ConstantOptions {
  /** Literal text before the element. Default: `''`. */
  readonly prefix?: string | undefined;
  /** Literal text after it. Default: `'/'`, but nothing after a `'.'` prefix that ends the URL. */
  readonly suffix?: string | undefined;
}

export interface VariableOptions extends ConstantOptions {
  /** Makes the value an array, whose items this text separates. */
  readonly separator?: string | undefined;
  /** The fewest items. Default: 1. */
  readonly min?: number | undefined;
  /** The most items. Default: no limit. */
  readonly max?: number | undefined;
  /** Writes `name:` before the value. */
  readonly unambiguous?: boolean | undefined;
  /** The view's value when the variable's optional part is absent. */
  readonly default?: unknown;
}

type Aliases = string | readonly string[];
type Pattern = string | RegExp | Converter<unknown, never>;

export interface Constant {
  readonly kind: 'urls-sugar.constant';
  readonly text: Aliases | Readonly<Record<string, Aliases>>;
  readonly options: ConstantOptions | undefined;
}

/** `Value` is what a view gets, `Input` what `reverse` takes, and `Fallback` the type of the default. */
export interface Variable<Name extends string = string, Value = unknown, Input = unknown, Fallback = unknown> {
  readonly kind: 'urls-sugar.variable';
  readonly name: Name;
  readonly pattern: Pattern | undefined;
  readonly options: VariableOptions | undefined;
  /** For the compiler only; never set. */
  readonly types?: { value: Value; input: Input; fallback: Fallback };
}

export interface Optional<Elements extends readonly unknown[] = readonly unknown[]> {
  readonly kind: 'urls-sugar.optional';
  readonly elements: Elements;
}

export type Element = string | Constant | Variable | Optional;

/** Literal text. A list gives aliases; an object gives a text or list for each language. */
export function constant(text: Constant['text'], options?: ConstantOptions): Constant {
  return Object.freeze({ kind: 'urls-sugar.constant', text: snapshot(text, 2), options: snapshot(options) });
}

/** A value for the view. `pattern` is a regex source, a `RegExp` or a converter; the default is `str`. */
export function variable<Name extends string, Value = string, Input = Value, Options extends VariableOptions = {}>(
  name: Name,
  pattern?: string | RegExp | Converter<Value, Input>,
  options?: Options & Record<Exclude<keyof Options, keyof VariableOptions>, never>,
): VariableOf<Name, Value, Input, Options>;
export function variable(name: string, pattern?: Pattern, options?: VariableOptions): Variable {
  const ownDefault = Array.isArray(options?.default) ? { ...options, default: snapshot(options.default) } : options;
  return Object.freeze({ kind: 'urls-sugar.variable', name, pattern, options: snapshot(ownDefault) });
}

/** All of these elements or none. */
export function optional<const Elements extends readonly Element[]>(...elements: Elements): Optional<Elements> {
  return Object.freeze({ kind: 'urls-sugar.optional', elements: snapshot(elements) });
}
