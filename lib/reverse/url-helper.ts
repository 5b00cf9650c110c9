import { NoReverseMatch } from '../input/errors.js';
import { isPlainObject, isRecord, isScalar } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { failReverse, readOptions } from '../input/options.js';
import type { Kwargs } from '../resolve/layout.js';
import type { Reverse, ReverseOptions } from '../types/router.js';
import { unknownKeysOf } from './failure.js';
import { REVERSE_OPTIONS } from './reverser.js';
import { KEYWORDS_MARK } from './values.js';

/**
 * Makes a function `url(name, ...)` that calls `reverse` from a template. The function accepts a route's values as
 * positional arguments, as Nunjucks or Handlebars keyword arguments, or as one object. After that object, a second
 * object can give the options of `reverse`. Like `reverse`, the function throws `NoReverseMatch` if no route fits.
 *
 * @param router A router, or a view's `context`. With `context`, links can reuse the request's language and values.
 * @param defaults The `currentApp`, `language` or `origin` for every link.
 * @throws {DefinitionError} If `defaults` has any other key.
 * @example
 * const link = urlHelper(createRouter([path('page/<int:pk>/', 'page', { name: 'page' })]));
 * link('page', 3); // => '/page/3/'
 * link('page', { pk: 3 }, { fragment: 'top' }); // => '/page/3/#top'
 */
export function urlHelper(
  router: { readonly reverse: (name: never, ...rest: never) => string },
  defaults?: Pick<ReverseOptions, 'currentApp' | 'language' | 'origin'>,
): (name: string, ...values: unknown[]) => string {
  const bound = defaults === undefined ? undefined : { ...readOptions(defaults, ['currentApp', 'language', 'origin']) };
  const reverse = router.reverse as Reverse;

  const withKeywords = (name: string, kwargs: object, options: unknown): string => {
    try {
      return reverse(name, kwargs, isPlainObject(options) ? { ...bound, ...unwrapAll(options, 2) } : bound);
    } catch (error) {
      throw withAdvice(error, name, kwargs);
    }
  };

  const withAnything = (name: string, rest: unknown[], keywords: Kwargs | undefined): string => {
    const [first, options] = rest;
    const mayBeKwargs = rest.length === 1 || (rest.length === 2 && isPlainObject(options));
    if (mayBeKwargs && (isPlainObject(first) || (rest.length === 2 && (first === null || first === undefined)))) {
      return withKeywords(name, unwrapAll(keywords ? { ...first, ...keywords } : (first ?? NO_KEYWORDS), 1), options);
    }

    // A class instance, such as a database model, is ambiguous: `url('profile', user)` can mean two things. `user` is
    // first tried as the value of the route's one variable, whose converter may be able to format it. If that fails,
    // its properties, such as `user.id`, are tried as named values.
    const isInstance = mayBeKwargs && isRecord(unwrap(first, 0)) && Object.keys(first as object).length > 0;
    const hasKeywords = Object.keys(keywords ?? NO_KEYWORDS).some((key) => key !== KEYWORDS_MARK);
    if (hasKeywords && !isInstance) {
      failReverse(`no URL for ${show(name)}: give positional values or keyword arguments, not both`);
    }
    try {
      if (!hasKeywords) {
        return reverse(
          name,
          rest.map((value) => unwrap(value, 1)),
          bound,
        );
      }
    } catch (error) {
      // `url(name, [1, 2])` is ambiguous. The attempt above treated the array as the value of one list variable, and
      // failed. The next attempt treats it as two positional values, as `reverse` does.
      if (rest.length === 1 && Array.isArray(first)) return reverse(name, unwrap(first, 2) as unknown[], bound);
      if (!isInstance) throw error;
    }
    return withKeywords(name, unwrapAll({ ...(first as object), ...keywords }, 1), options);
  };

  return (given, ...rest) => {
    const name = unwrap(given, 0) as string;
    const keywords = rest.length > 0 ? keywordsIn(rest[rest.length - 1]) : undefined;
    if (rest.length === (keywords ? 1 : 0)) return withKeywords(name, keywords ?? NO_KEYWORDS, undefined);
    return withAnything(name, keywords ? rest.slice(0, -1) : rest, keywords);
  };
}

const NO_KEYWORDS = {};

/**
 * Returns the keyword arguments that Nunjucks or Handlebars adds as a last argument, or `undefined` if `last` is an
 * ordinary value.
 */
function keywordsIn(last: unknown): Kwargs | undefined {
  if (!isRecord(last)) return undefined;
  if (last.__keywords === true) return unwrapAll(last, 1);
  // Handlebars passes keyword arguments as `{ hash: { … } }`. A route may also have a variable called `hash`, as in
  // `{ hash: 'abc' }`, so the argument counts as coming from Handlebars only if `hash` is itself an object.
  const { hash } = last;
  return isRecord(hash) && (last.data !== undefined || isPlainObject(hash)) ? unwrapAll(hash, 1) : undefined;
}

/**
 * Turns a `SafeString`, the wrapper that Nunjucks and Handlebars use for text that needs no HTML escaping, back into a
 * plain string. `depth` is how many levels of arrays and objects to search for such wrappers.
 */
function unwrap(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof String || ('toHTML' in value && 'string' in value)) return String(value);
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((item) => unwrap(item, depth - 1));
  return depth > 1 && isPlainObject(value) ? unwrapAll(value, depth - 1) : value;
}

/**
 * Turns every `SafeString` (a template engine's wrapper for text) among the values into a plain string. If no value is
 * an object, it returns `values` itself, which saves a copy.
 */
function unwrapAll(values: Kwargs, depth: number): Kwargs {
  for (const key in values) {
    if (typeof values[key] !== 'object') continue;
    return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, unwrap(value, depth)]));
  }
  return values;
}

/**
 * Improves the error for a template that mixes an option of `reverse` in with the route's values, as in
 * `url('page', { pk: 3, fragment: 'top' })`. The new message shows the corrected call, with the options in a second
 * object.
 */
function withAdvice(error: unknown, name: string, kwargs: object): unknown {
  if (!(error instanceof NoReverseMatch)) return error;
  const unknown = unknownKeysOf(error);
  const given = Object.entries(kwargs).filter(([key]) => key !== KEYWORDS_MARK);
  const options = given.filter(([key]) => REVERSE_OPTIONS.includes(key) && unknown.includes(key));
  if (options.length === 0) return error;
  const spell = (pairs: typeof given): string =>
    pairs.length > 0
      ? `{ ${pairs.map(([key, value]) => `${key}: ${isScalar(value) ? show(value) : '…'}`).join(', ')} }`
      : '{}';
  const call = `url(${show(name)}, ${spell(given.filter((pair) => !options.includes(pair)))}, ${spell(options)})`;
  return new NoReverseMatch(`${error.message}. Options come after the values: ${call}`);
}
