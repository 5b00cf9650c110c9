// Defines `constant`, `variable` and `optional`, the elements from which a `urlSugar` route is built. They only record
// their arguments; `createRouter` validates them later.
import { refuseSpareUse } from '../input/options.js';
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

const ON_THE_ROUTE = 'urlSugar(elements, view, { use })';

/**
 * Makes a literal segment of a `urlSugar` route. A plain string does that too, so you need `constant` only for aliases,
 * translations or options. Invalid arguments make `createRouter` throw.
 *
 * @param text A string, or an array of aliases: all of them match, and `reverse` writes the first. For translations,
 *   pass an object keyed by language, such as `{ en: 'about', it: 'chi-siamo' }`.
 * @param options A `prefix` and a `suffix` to put around the text. The default suffix is a slash.
 * @example
 * const router = createRouter([urlSugar([constant(['cases', 'tickets'])], 'list', { name: 'list' })]);
 * router.resolve('/tickets/').name; // => 'list'
 * router.reverse('list'); // => '/cases/'
 */
export function constant(text: Constant['text'], options?: ConstantOptions): Constant;
export function constant(text: Constant['text'], options?: ConstantOptions, ...spare: unknown[]): Constant {
  refuseSpareUse(spare, 'constant', text, ON_THE_ROUTE);
  return Object.freeze({ kind: 'urls-sugar.constant', text: snapshot(text, 2), options: snapshot(options) });
}

/**
 * Makes a variable segment of a `urlSugar` route. The view gets its value. Invalid arguments make `createRouter` throw.
 *
 * @param name The value's key in `kwargs`.
 * @param pattern What the variable matches: a converter such as `int`, a `RegExp` or a regex source. The default is the
 *   converter `str`, which matches one path segment.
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
export function variable(name: string, pattern?: Pattern, options?: VariableOptions, ...spare: unknown[]): Variable {
  refuseSpareUse(spare, 'variable', name, ON_THE_ROUTE);
  const ownDefault = Array.isArray(options?.default) ? { ...options, default: snapshot(options.default) } : options;
  return Object.freeze({ kind: 'urls-sugar.variable', name, pattern, options: snapshot(ownDefault) });
}

/**
 * Makes part of a `urlSugar` route optional. A URL must then have either all of these elements or none of them. Invalid
 * arguments make `createRouter` throw.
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
