import type { Entries } from './define/entries.js';
import type { AnyRoute, RoutesOf } from './define/infer-routes.js';
import { show } from './messages.js';
import { readOptions, readWholeNumber, refuse, within } from './options.js';
import { decodePath, restoreSlashes, type Bounds } from './resolve/path.js';
import { Resolver } from './resolve/resolver.js';
import { Reverser, type ReverseOptions } from './reverse/reverser.js';
import { browserWouldChange } from './reverse/write.js';
import type { Router, RouterOptions } from './router-types.js';
import type { Namespace } from './table/row.js';
import { buildTable } from './table/table.js';

/** What the package's other entry points need of a router. */
export interface Internals {
  readonly root: Namespace;
  readonly resolver: Resolver;
  readonly reverser: Reverser;
}

/** Any router, whatever its routes. */
export interface SomeRouter {
  readonly routes: readonly unknown[];
}

// A registered symbol, so that the command line can read a router made by the project's own copy of the package.
const INTERNALS = Symbol.for('urls-sugar.internals');

/** Expands the entries into a table. Throws `DefinitionError` for any mistake in them. */
export function createRouter<const List extends Entries>(
  entries: List,
  options?: RouterOptions,
): Router<RoutesOf<List> extends infer Routes extends AnyRoute ? Routes : never>;
export function createRouter(entries: Entries, options?: RouterOptions): SomeRouter {
  const bounds = within(
    () => 'createRouter()',
    () => readBounds(options),
  );
  const { rows, root } = buildTable(entries, bounds.maxPathLength);
  const resolver = new Resolver(rows, bounds);
  const reverser = new Reverser(root, resolver);
  const router = {
    // The resolver keeps its own list, because a frozen array is slower to read.
    routes: Object.freeze([...rows]),
    resolve: (target: string) => {
      if (typeof target !== 'string')
        throw new TypeError(`resolve() takes a path or URL as a string, not ${show(target)}`);
      return resolver.resolve(target);
    },
    reverse: (wanted: unknown, values?: unknown, given?: ReverseOptions) => reverser.reverse(wanted, values, given),
  };
  return Object.freeze(
    Object.defineProperty(router, INTERNALS, { value: { root, resolver, reverser } satisfies Internals }),
  );
}

export function isRouter(value: unknown): value is SomeRouter {
  return typeof value === 'object' && value !== null && INTERNALS in value;
}

export function internalsOf(router: SomeRouter): Internals {
  if (!isRouter(router)) throw new TypeError(`expected a router from createRouter(), not ${show(router)}`);
  return (router as unknown as Record<symbol, Internals>)[INTERNALS];
}

function readBounds(options: unknown): Bounds {
  const { basePath = '', maxPathLength = 8192 } = readOptions(options, ['basePath', 'maxPathLength']);
  if (typeof basePath !== 'string') refuse(`basePath must be a string such as "/app", not ${show(basePath)}`);
  const base = /[?#]|^\w+:\/\//.test(basePath)
    ? undefined
    : decodePath(basePath.replace(/^\/?/, '/').replace(/\/?$/, '/'));
  if (base === undefined || browserWouldChange(base) || restoreSlashes(base) !== base) {
    refuse(
      `basePath must be a plain path such as "/app", with no host, query, dot segment, %2F or broken escape, not ${show(basePath)}`,
    );
  }
  return { base, maxPathLength: readWholeNumber(maxPathLength, 'maxPathLength', 1) };
}
