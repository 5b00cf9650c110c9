import { PatternPool } from './define/pattern-pool.js';
import { show } from './input/messages.js';
import { readChoice, readOptions, refuseSpareUse, within } from './input/options.js';
import { Resolver } from './resolve/resolver.js';
import { Reverser } from './reverse/reverser.js';
import type { Namespace, Row } from './table/row.js';
import { buildTable } from './table/table.js';
import type { AnyRoute, Entries } from './types/entries.js';
import type { RoutesOf } from './types/infer-routes.js';
import type { ReverseOptions, Router, RouterOptions } from './types/router.js';
import { readBounds } from './url/bounds.js';
import { authorityOf } from './url/host.js';

/**
 * What a router hides from users. The handlers, `check`, the lock file code and the generator of the browser module
 * read it through `internalsOf`.
 */
export interface Internals {
  readonly root: Namespace;
  readonly misses: readonly Row[];
  readonly resolver: Resolver;
  readonly reverser: Reverser;
}

/** A type to which every router is assignable, whatever the types of its routes. */
export interface SomeRouter {
  readonly routes: readonly unknown[];
}

// A router keeps its `Internals` under this key. The key comes from `Symbol.for`, because the `urls-sugar` command may
// load a router that a different installed copy of this package created.
const INTERNALS = Symbol.for('urls-sugar.internals');

/**
 * Builds a router from a list of entries. The first route that matches a path wins.
 *
 * @param entries Entries from `path`, `urlSugar`, `url`, `host` and the like. Lists may be nested.
 * @param options Settings for all routes: `basePath`, `maxPathLength` and the regex `dialect`.
 * @throws {DefinitionError} For any mistake in the entries or the options. The message names the entry.
 * @example
 * const router = createRouter([path('item/<int:pk>/', 'shop.item', { name: 'item' })]);
 * router.resolve('/item/3/').kwargs; // => { pk: 3 }
 * router.reverse('item', { pk: 4 }); // => '/item/4/'
 */
export function createRouter<const List extends Entries>(
  entries: List,
  options?: RouterOptions,
): Router<RoutesOf<List> extends infer Routes extends AnyRoute ? Routes : never>;
export function createRouter(entries: Entries, options?: RouterOptions, ...spare: unknown[]): SomeRouter {
  refuseSpareUse(spare, 'createRouter', undefined, "createRouter([path('', include(entries), { use })])");
  const { bounds, dialect } = within(
    () => 'createRouter()',
    () => {
      const given = readOptions(options, ['basePath', 'maxPathLength', 'dialect']);
      return { bounds: readBounds(given), dialect: readChoice(given.dialect, 'dialect', ['javascript', 'python']) };
    },
  );
  const table = buildTable(entries, new PatternPool(bounds.maxPathLength, dialect));
  const { rows, misses, root } = table;
  const hasHosts = table.hosts.length > 0;
  const resolver = new Resolver(table, bounds);
  const reverser = new Reverser(root, resolver);
  const router = {
    // Users get a frozen copy of the rows. The resolver keeps the original, because a frozen array is slower to read.
    routes: Object.freeze([...rows]),
    resolve: (target: string) => {
      if (typeof target !== 'string') {
        throw new TypeError(`resolve() takes a path or URL as a string, not ${show(target)}`);
      }
      return resolver.resolve(target, hasHosts ? authorityOf(target)?.hostname : undefined, 0);
    },
    reverse: (wanted: unknown, values?: unknown, given?: ReverseOptions) => reverser.reverse(wanted, values, given),
  };
  return Object.freeze(
    Object.defineProperty(router, INTERNALS, { value: { root, misses, resolver, reverser } satisfies Internals }),
  );
}

export function isRouter(value: unknown): value is SomeRouter {
  return typeof value === 'object' && value !== null && INTERNALS in value;
}

export function internalsOf(router: SomeRouter): Internals {
  if (!isRouter(router)) throw new TypeError(`expected a router from createRouter(), not ${show(router)}`);
  return (router as unknown as Record<symbol, Internals>)[INTERNALS];
}
