import { readOptions, refuseSpareUse } from '../input/options.js';
import type { Defined, Entry, EntryOptions, Middleware } from '../types/entries.js';
import type { RegexSignature } from '../types/infer-regex.js';
import type { FromArguments, NameOf, Prefix, RoutesFor, Used } from '../types/infer-routes.js';
import { readText } from './pattern-pool.js';
import { define, type Branch, type Definition, type Leaf, type Reading } from './reading.js';
import { readRegex } from './regex-part.js';
import { isInclude, onlyPart, readRoute, ROUTE_OPTIONS } from './route.js';

const OPTIONS = [...ROUTE_OPTIONS, 'prefix'];

export function readUrl({ source, target, options: given }: Definition, reading: Reading): Leaf | Branch {
  const options = readOptions(given, OPTIONS);
  if (options.prefix !== undefined) readText(options.prefix, 'prefix');
  const part = readRegex(source, isInclude(target), reading.pool);
  return readRoute(onlyPart(part), target, options, reading);
}

/**
 * Makes a route from a regex, like Django's `url()` and `re_path()`. Invalid arguments make `createRouter` throw.
 *
 * @param regex Matches the decoded path without its leading slash. Named groups become `kwargs`. If no group has a
 *   name, the unnamed groups become `args`.
 * @param target The view, which may be any value but `undefined`, or an `include`.
 * @param options The route's `name`, middleware in `use`, and so on.
 * @example
 * const router = createRouter([url('^feed\\.(?P<format>rss|atom)$', 'feed')]);
 * router.resolve('/feed.rss').kwargs; // => { format: 'rss' }
 */
export function url<
  Source extends string | RegExp,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  Before extends string = '',
  ErrorView extends Middleware = never,
>(
  regex: Source,
  target: Target,
  options?: EntryOptions<Name, Extra, Use, ErrorView> & {
    /** A prefix for a view that is given as a string: with `'blog'`, the view `'feed'` becomes `'blog.feed'`. */
    readonly prefix?: Before | undefined;
  },
): FromArguments<
  Name,
  Entry<
    RoutesFor<
      RegexSignature<Source>,
      Target,
      Name,
      Extra,
      Prefix<Before, NameOf<Target>>,
      Used<Use, ErrorView>,
      ErrorView
    >
  >
>;
export function url(regex: unknown, target: unknown, options?: { prefix?: unknown }, ...spare: unknown[]): unknown {
  refuseSpareUse(spare, 'url', regex, 'url(regex, view, { name, use })');
  return define('urls-sugar.url', regex, prefixed(options?.prefix, target), options);
}

export function prefixed(prefix: unknown, target: unknown): unknown {
  return typeof prefix === 'string' && prefix !== '' && typeof target === 'string' ? `${prefix}.${target}` : target;
}
