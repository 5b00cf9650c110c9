import { attempt, isPlainObject, isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { failReverse, readOptions } from '../input/options.js';
import type { Kwargs } from '../resolve/kwargs.js';
import type { Reverse, ReverseOptions } from '../types/router.js';
import { withAdvice } from './helper-advice.js';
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

  const optionsOf = (given: unknown): ReverseOptions | undefined =>
    isPlainObject(given) ? { ...bound, ...unwrapAll(given, 2) } : bound;

  const withKeywords = (name: string, kwargs: object, options: unknown, last: unknown): string => {
    try {
      return reverse(name, kwargs, optionsOf(options));
    } catch (error) {
      throw withAdvice(error, name, kwargs, isFromHandlebars(last));
    }
  };

  const withAnything = (name: string, rest: unknown[], keywords: Kwargs | undefined, last: unknown): string => {
    const [first, options] = rest;
    // A mixin or a macro hands on the options that it was not given as `undefined`.
    const lacksOptions = rest.length === 2 && isMissing(options);
    const mayBeKwargs = rest.length === 1 || (rest.length === 2 && isPlainObject(options)) || lacksOptions;
    const hasKeywords = Object.keys(keywords ?? NO_KEYWORDS).some((key) => key !== KEYWORDS_MARK);
    const asPositional = (): string =>
      reverse(
        name,
        rest.map((value) => unwrap(value, 1)),
        bound,
      );
    if (mayBeKwargs && (isPlainObject(first) || (rest.length === 2 && isMissing(first)))) {
      const kwargs = unwrapAll(keywords ? { ...first, ...keywords } : (first ?? NO_KEYWORDS), 1);
      try {
        return withKeywords(name, kwargs, options, last);
      } catch (error) {
        // The object may instead be a value for a converter's `format`, with an `undefined` that skips a variable.
        const link = lacksOptions && !hasKeywords ? attempt(asPositional) : undefined;
        if (link === undefined) throw error;
        return link;
      }
    }

    // A class instance, such as a database model, is ambiguous: `url('profile', user)` can mean two things. `user` is
    // first tried as the value of the endpoint's one slot, whose converter may be able to format it. If that fails, its
    // properties, such as `user.id`, are tried as named values.
    const isInstance = mayBeKwargs && isRecord(unwrap(first, 0)) && Object.keys(first as object).length > 0;
    if (hasKeywords && !isInstance) {
      failReverse(`no URL for ${show(name)}: give positional values or keyword arguments, not both`);
    }
    try {
      if (!hasKeywords) return asPositional();
    } catch (error) {
      // `url(name, [1, 2])` is ambiguous. The attempt above treated the array as the value of one list variable, and
      // failed. The next attempt treats it as two positional values, as `reverse` does.
      if (mayBeKwargs && Array.isArray(first)) return reverse(name, unwrap(first, 2) as unknown[], optionsOf(options));
      if (!isInstance) throw error;
    }
    return withKeywords(name, unwrapAll({ ...(first as object), ...keywords }, 1), options, last);
  };

  return (given, ...rest) => {
    const name = unwrap(given, 0) as string;
    const last = rest.length > 0 ? rest[rest.length - 1] : undefined;
    const keywords = keywordsIn(last);
    if (rest.length === (keywords ? 1 : 0)) return withKeywords(name, keywords ?? NO_KEYWORDS, undefined, last);
    return withAnything(name, keywords ? rest.slice(0, -1) : rest, keywords, last);
  };
}

const NO_KEYWORDS = {};

function isMissing(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

/**
 * Returns the keyword arguments that Nunjucks or Handlebars adds as a last argument, or `undefined` if `last` is an
 * ordinary value.
 */
function keywordsIn(last: unknown): Kwargs | undefined {
  if (!isRecord(last)) return undefined;
  if (last.__keywords === true) return unwrapAll(last, 1);
  return isFromHandlebars(last) ? unwrapAll(last.hash, 1) : undefined;
}

/**
 * Handlebars passes keyword arguments as `{ hash: { … } }`. A route may also have a variable called `hash`, as in
 * `{ hash: 'abc' }`, so the argument counts as coming from Handlebars only if `hash` is itself an object.
 */
function isFromHandlebars(last: unknown): last is { readonly hash: Kwargs } {
  return isRecord(last) && isRecord(last.hash) && (last.data !== undefined || isPlainObject(last.hash));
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
 * Turns every `SafeString` among the values into a plain string. If no value is an object, it returns `values` itself,
 * which saves a copy.
 */
function unwrapAll(values: Kwargs, depth: number): Kwargs {
  for (const key in values) {
    if (typeof values[key] !== 'object') continue;
    return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, unwrap(value, depth)]));
  }
  return values;
}
