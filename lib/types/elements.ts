// Declares the types of converters, and of the elements of a `urlSugar` route: constants, variables and optionals.

/**
 * A converter says what text a variable matches, and how that text becomes a value and back. For example, `int` turns
 * `'42'` into `42`. If the variable is a list, such as `1,2,3`, the converter is applied to each item.
 *
 * `Value` is the type that the view gets, and `Input` is the type that `reverse` accepts.
 */
export interface Converter<Value = string, Input = Value> {
  /** The regex that the variable's text must match. */
  readonly pattern: string | RegExp;
  /**
   * Turns the matched text into the value that the view gets. If it returns `undefined` or throws, the row does not
   * match, and the router tries the next one. It must be synchronous.
   */
  parse?(text: string): Value | undefined;
  /** Turns a value that is given to `reverse` into text. It must be synchronous. */
  format?(value: Input): string;
}

/**
 * A value that `reverse` can put in a URL as it is. Any other value, such as a `Date`, needs a converter with a
 * `format` function.
 */
export type Scalar = string | number | bigint | boolean;

export interface ConstantOptions {
  /** Literal text before the element. Default: `''`. */
  readonly prefix?: string | undefined;
  /**
   * Literal text after the element. Default: `'/'`. The exception is a file extension (an element with `prefix: '.'`)
   * at the end of the URL, which by default gets no slash.
   */
  readonly suffix?: string | undefined;
}

export interface VariableOptions extends ConstantOptions {
  /**
   * Makes the variable a list, with this text between its items. For example, with `'+'`, the URL text `new+red`
   * becomes the value `['new', 'red']`.
   */
  readonly separator?: string | undefined;
  /** The fewest items that a list may have. Default: 1. */
  readonly min?: number | undefined;
  /** The most items that a list may have. Default: no limit. */
  readonly max?: number | undefined;
  /**
   * If true, the URL has the variable's name and a colon before its value: `/pages/language:it/` instead of
   * `/pages/it/`. Use it when a route has two optional variables that could match the same text.
   */
  readonly unambiguous?: boolean | undefined;
  /** The value that the view gets if the variable is inside `optional()` and the URL omits it. */
  readonly default?: unknown;
}

type Aliases = string | readonly string[];
export type Pattern = string | RegExp | Converter<unknown, never>;

/** What `constant()` returns: a segment of literal text in a `urlSugar` route, such as `news`. */
export interface Constant {
  readonly kind: 'urls-sugar.constant';
  readonly text: Aliases | Readonly<Record<string, Aliases>>;
  readonly options: ConstantOptions | undefined;
}

/**
 * A variable in a `urlSugar` route, as returned by `variable()`. `Value` is the type that the view gets, `Input` is the
 * type that `reverse` accepts, and `Fallback` is the type of the option `default`.
 */
export interface Variable<Name extends string = string, Value = unknown, Input = unknown, Fallback = unknown> {
  readonly kind: 'urls-sugar.variable';
  readonly name: Name;
  readonly pattern: Pattern | undefined;
  readonly options: VariableOptions | undefined;
  /** This member only carries types for the compiler. It is never set. */
  readonly types?: { value: Value; input: Input; fallback: Fallback };
}

/** What `optional()` returns: a group of elements that a URL may include or leave out. */
export interface Optional<Elements extends readonly unknown[] = readonly unknown[]> {
  readonly kind: 'urls-sugar.optional';
  readonly elements: Elements;
}

/** Any item of the array that `urlSugar` takes. A plain string such as `'news'` is short for `constant('news')`. */
export type Element = string | Constant | Variable | Optional;
export type Converters = Readonly<Record<string, Pattern>>;
