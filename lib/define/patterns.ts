import { isPlainObject } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { refuse } from '../input/options.js';
import type { Defined, Entries, Entry, EntryOptions } from '../types/entries.js';
import type { RegexSignature } from '../types/infer-regex.js';
import type { NameOf, Prefixed, RoutesFor, RoutesOf } from '../types/infer-routes.js';
import { isPattern } from './pattern-pool.js';
import { prefixed, url } from './url.js';

type Tuple = readonly [
  regex: string | RegExp,
  target: Defined,
  kwargs?: object | null | undefined,
  name?: string | undefined,
];

type RoutesOfItem<Item> = Item extends readonly [infer Source extends string | RegExp, infer Target, ...infer Rest]
  ? RoutesFor<
      RegexSignature<Source>,
      Target,
      Rest extends [unknown, infer Name extends string] ? Name : undefined,
      Rest extends [infer Extra extends object, ...unknown[]] ? Extra : {},
      NameOf<Target>,
      never
    >
  : RoutesOf<Item>;

/**
 * Prefixes each view that is given as a string, like the `patterns()` of early Django. With the prefix `'blog'`, the
 * view `'about'` becomes `'blog.about'`. Views inside an `include` are not changed.
 *
 * @param prefix The prefix, or `''` for none.
 * @param entries Entries, or tuples `[regex, view, kwargs?, name?]`.
 * @returns A list of entries. You can put it in another list of entries with or without `...`.
 * @throws {DefinitionError} If `prefix` is not a string, or a tuple has more than four items.
 * @example
 * const router = createRouter(patterns('blog', path('feed/', 'feed'), ['^about/$', 'about']));
 * router.resolve('/about/').view; // => 'blog.about'
 */
export function patterns<const Items extends readonly (Entry | Entries | Tuple)[], Before extends string = string>(
  prefix: Before,
  ...entries: Items
): Entry<Prefixed<Before, RoutesOfItem<Items[number]>>>[];
export function patterns(prefix: string, ...entries: unknown[]): unknown[] {
  if (typeof prefix !== 'string') {
    refuse(`patterns() takes a view prefix first, not ${show(prefix)}; pass '' for none`);
  }
  const withPrefix = (item: unknown): unknown => {
    if (Array.isArray(item)) {
      const [regex, target, kwargs, name] = item as unknown[];
      if (!isPattern(regex)) return item.map(withPrefix);
      if (item.length > 4) {
        refuse(`the tuple for ${show(String(regex))} must be [regex, target, kwargs?, name?]`);
      }
      return withPrefix(
        url(regex, target as Defined, { kwargs: kwargs ?? undefined, name: name ?? undefined } as EntryOptions),
      );
    }
    if (prefix === '' || !isPlainObject(item) || typeof item.target !== 'string') return item;
    return Object.freeze({ ...item, target: prefixed(prefix, item.target) });
  };
  return entries.map(withPrefix);
}
