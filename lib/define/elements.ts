// The functions that make the elements of `urlSugar`. They only record their arguments; `createRouter` checks them
// later.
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

/**
 * Makes a piece of literal text for `urlSugar`. A bare string does the same, so this is for aliases, translations and
 * options. A mistake in it makes `createRouter` throw.
 *
 * @param text The text. A list gives aliases, of which links use the first. An object gives a text or a list for each
 *   language.
 * @param options Literal text before and after it. By default a slash follows.
 * @example
 * const router = createRouter([urlSugar([constant(['cases', 'tickets'])], 'list', { name: 'list' })]);
 * router.resolve('/tickets/').name; // => 'list'
 * router.reverse('list'); // => '/cases/'
 */
export function constant(text: Constant['text'], options?: ConstantOptions): Constant {
  return Object.freeze({ kind: 'urls-sugar.constant', text: snapshot(text, 2), options: snapshot(options) });
}

/**
 * Makes a piece of a URL for `urlSugar` whose value the view gets. A mistake in it makes `createRouter` throw.
 *
 * @param name The value's key in `kwargs`.
 * @param pattern What it matches: a converter such as `int`, a `RegExp` or a regex source. The default is `str`, one
 *   segment.
 * @param options A `separator` that makes it a list, a `default`, and more.
 * @example
 * const router = createRouter([urlSugar(['tags', variable('tags', slug, { separator: '+' })], 'list')]);
 * router.resolve('/tags/new+red/').kwargs; // => { tags: ['new', 'red'] }
 */
export function variable<Name extends string, Value = string, Input = Value, Options extends VariableOptions = {}>(
  name: Name,
  pattern?: string | RegExp | Converter<Value, Input>,
  options?: Options & Record<Exclude<keyof Options, keyof VariableOptions>, never>,
): VariableOf<Name, Value, Input, Options>;
export function variable(name: string, pattern?: Pattern, options?: VariableOptions): Variable {
  const ownDefault = Array.isArray(options?.default) ? { ...options, default: snapshot(options.default) } : options;
  return Object.freeze({ kind: 'urls-sugar.variable', name, pattern, options: snapshot(ownDefault) });
}

/**
 * Makes part of a URL optional. The entry then matches with all of these elements, and with none of them. A mistake in
 * it makes `createRouter` throw.
 *
 * @param elements Constants, variables or further optionals.
 * @example
 * const router = createRouter([urlSugar(['news', optional('page', variable('page', int))], 'news')]);
 * router.resolve('/news/').kwargs; // => {}
 * router.resolve('/news/page/2/').kwargs; // => { page: 2 }
 */
export function optional<const Elements extends readonly Element[]>(...elements: Elements): Optional<Elements> {
  return Object.freeze({ kind: 'urls-sugar.optional', elements: snapshot(elements) });
}
