// The shapes of sugar: elements, their options and converters.

/** How a variable's text becomes a value and back. In a list it applies to each item. */
export interface Converter<Value = string, Input = Value> {
  readonly pattern: string | RegExp;
  /** Returning `undefined` or throwing refuses the text: later rows are tried. */
  parse?(text: string): Value | undefined;
  format?(value: Input): string;
}

/** What `reverse` can write without a converter's `format`. */
export type Scalar = string | number | bigint | boolean;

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
export type Pattern = string | RegExp | Converter<unknown, never>;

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
export type Converters = Readonly<Record<string, Pattern>>;
