// Declares the types of sugar's elements, their options and converters.

/**
 * A converter says what a variable matches, and how its text becomes a value and back. In a list it applies to each
 * item. `Value` is what the view gets, and `Input` what `reverse` takes.
 */
export interface Converter<Value = string, Input = Value> {
  /** The regex that the variable's text must match. */
  readonly pattern: string | RegExp;
  /**
   * Turns the matched text into the view's value. Return `undefined` or throw to refuse the text, and later routes are
   * tried. It must be synchronous.
   */
  parse?(text: string): Value | undefined;
  /** Turns a value that is given to `reverse` into text. It must be synchronous. */
  format?(value: Input): string;
}

/** A value that `reverse` can write without a converter's `format`. */
export type Scalar = string | number | bigint | boolean;

export interface ConstantOptions {
  /** Literal text before the element. Default: `''`. */
  readonly prefix?: string | undefined;
  /**
   * Literal text after the element. Default: `'/'`, except for an element with the prefix `'.'` at the end of the URL.
   */
  readonly suffix?: string | undefined;
}

export interface VariableOptions extends ConstantOptions {
  /** Makes the value an array, whose items this text separates. */
  readonly separator?: string | undefined;
  /** The fewest items that a list may have. Default: 1. */
  readonly min?: number | undefined;
  /** The most items that a list may have. Default: no limit. */
  readonly max?: number | undefined;
  /**
   * Puts the variable's name and a colon before its value, as in `/pages/language:it/`, so that two optional variables
   * cannot be confused.
   */
  readonly unambiguous?: boolean | undefined;
  /** The view's value when the variable's optional part is absent. */
  readonly default?: unknown;
}

type Aliases = string | readonly string[];
export type Pattern = string | RegExp | Converter<unknown, never>;

/** An element of literal text, as `constant` returns it. */
export interface Constant {
  readonly kind: 'urls-sugar.constant';
  readonly text: Aliases | Readonly<Record<string, Aliases>>;
  readonly options: ConstantOptions | undefined;
}

/**
 * An element whose value the view gets, as `variable` returns it. `Value` is what the view gets, `Input` what `reverse`
 * takes, and `Fallback` the type of the default.
 */
export interface Variable<Name extends string = string, Value = unknown, Input = unknown, Fallback = unknown> {
  readonly kind: 'urls-sugar.variable';
  readonly name: Name;
  readonly pattern: Pattern | undefined;
  readonly options: VariableOptions | undefined;
  /** This member only carries types for the compiler. It is never set. */
  readonly types?: { value: Value; input: Input; fallback: Fallback };
}

/** An element that a URL may have or lack, as `optional` returns it. */
export interface Optional<Elements extends readonly unknown[] = readonly unknown[]> {
  readonly kind: 'urls-sugar.optional';
  readonly elements: Elements;
}

/** Any element of `urlSugar`. A bare string is a constant. */
export type Element = string | Constant | Variable | Optional;
export type Converters = Readonly<Record<string, Pattern>>;
