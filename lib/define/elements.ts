// The elements of sugar, as inert data.
import type {
  Constant,
  ConstantOptions,
  Converter,
  Element,
  Optional,
  Pattern,
  Variable,
  VariableOptions,
} from '../types/elements.js';
import type { VariableOf } from '../types/infer-sugar.js';
import { snapshot } from './snapshot.js';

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
