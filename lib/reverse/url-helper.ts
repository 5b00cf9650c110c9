import { NoReverseMatch } from '../errors/classes.js';
import { isPlainObject } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readOptions } from '../errors/options.js';
import type { Reverse, ReverseOptions } from '../types/router.js';

/**
 * `url(name, ...)` for templates. It takes a kwargs object (and after it the options of `reverse`),
 * positional values, Nunjucks keyword arguments or a Handlebars hash.
 * `router` may also be a view's `context`, whose links follow the request.
 */
export function urlHelper(
  router: { readonly reverse: (name: never, ...rest: never) => string },
  defaults?: Pick<ReverseOptions, 'currentApp' | 'language'>,
): (name: string, ...values: unknown[]) => string {
  const bound = { ...readOptions(defaults, ['currentApp', 'language']) };
  const reverse = router.reverse as Reverse;
  return (given, ...rest) => {
    const name = unwrap(given) as string;
    const keywords = takeKeywords(rest);
    const [first, second] = rest;
    const hasOptions =
      rest.length === 2 && isPlainObject(second) && (isPlainObject(first) || first === null || first === undefined);
    if (rest.length === 0 || hasOptions || (rest.length === 1 && isPlainObject(first))) {
      const kwargs = Object.entries({ ...(first as object), ...keywords }).map(([key, value]) => [key, unwrap(value)]);
      return reverse(name, Object.fromEntries(kwargs) as Record<string, unknown>, {
        ...bound,
        ...(second as ReverseOptions),
      });
    }
    if (Object.keys(keywords).length > 0) {
      throw new NoReverseMatch(`no URL for ${show(name)}: give positional values or keyword arguments, not both`);
    }
    try {
      return reverse(name, rest.map(unwrap), bound);
    } catch (error) {
      // A lone array that is not one list's items is all the values, as it is for `reverse`.
      if (rest.length === 1 && Array.isArray(first)) return reverse(name, first, bound);
      throw error;
    }
  };
}

/** Removes what Nunjucks or Handlebars adds as the last argument, and returns the keywords in it. */
function takeKeywords(rest: unknown[]): Record<string, unknown> {
  const last = rest.at(-1);
  if (!isPlainObject(last)) return {};
  const { __keywords: isNunjucks, ...keywords } = last;
  // A kwarg may be called `hash`, but it is hardly an object.
  const isHandlebars = isNunjucks !== true && isPlainObject(last.hash);
  if (isNunjucks !== true && !isHandlebars) return {};
  rest.pop();
  return isHandlebars ? (last.hash as Record<string, unknown>) : keywords;
}

/** Nunjucks wraps the output of a macro or of `safe` in a `String` object. */
function unwrap(value: unknown): unknown {
  return value instanceof String ? String(value) : value;
}
