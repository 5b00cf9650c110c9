import { readOptions, refuseSpareUse } from '../input/options.js';
import type { Element } from '../types/elements.js';
import type { Defined, Entry, EntryOptions, Middleware } from '../types/entries.js';
import type { FromArguments, NameOf, RoutesFor, Used } from '../types/infer-routes.js';
import type { SugarSignature } from '../types/infer-sugar.js';
import { define, type Branch, type Definition, type Leaf, type Reading } from './reading.js';
import { readRoute, ROUTE_OPTIONS } from './route.js';
import { snapshot } from './snapshot.js';
import { readElementList } from './expand.js';

export function readSugar({ source, target, options }: Definition, reading: Reading): Leaf | Branch {
  const known = readOptions(options, ROUTE_OPTIONS);
  return readRoute(readElementList(source, reading), target, known, reading);
}

/**
 * Makes a route from an array of path segments. Use it for URLs with optional segments, lists, aliases or translations.
 * By default, each segment is followed by a slash. Invalid arguments make `createRouter` throw.
 *
 * @param elements Strings, and the results of `constant`, `variable` and `optional`. An empty array matches `/`.
 * @param target The view, which may be any value but `undefined`, or an `include`.
 * @param options The route's `name`, middleware in `use`, and so on.
 * @example
 * const router = createRouter([urlSugar(['news', optional(variable('year', int))], 'news', { name: 'news' })]);
 * router.reverse('news'); // => '/news/'
 * router.reverse('news', { year: 2024 }); // => '/news/2024/'
 */
export function urlSugar<
  const Elements extends readonly Element[],
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  ErrorView extends Middleware = never,
>(
  elements: Elements,
  target: Target,
  options?: EntryOptions<Name, Extra, Use, ErrorView>,
): FromArguments<
  Name,
  Entry<RoutesFor<SugarSignature<Elements>, Target, Name, Extra, NameOf<Target>, Used<Use, ErrorView>, ErrorView>>
>;
export function urlSugar(elements: unknown, target: unknown, options?: unknown, ...spare: unknown[]): unknown {
  refuseSpareUse(spare, 'urlSugar', undefined, 'urlSugar(elements, view, { name, use })');
  return define('urls-sugar.sugar', snapshot(elements), target, options);
}
