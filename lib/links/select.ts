// Applies the `only` and `except` options, which choose the routes that go into the generated browser module.
import { qualify } from '../define/namespace.js';
import { nearest, show } from '../input/messages.js';
import { readOptions, refuse } from '../input/options.js';
import { directoryOf } from '../reverse/names.js';
import type { Endpoint, Namespace } from '../table/row.js';

export interface LinksOptions {
  /**
   * The names of the routes to put in the browser module. `*` is a wildcard, as in `shop:*`. The default is all named
   * routes.
   */
  readonly only?: readonly string[] | undefined;
  /** The names of the routes to leave out of the browser module. `*` is a wildcard, as in `staff:*`. */
  readonly except?: readonly string[] | undefined;
}

/**
 * The most names that one endpoint may have in the browser module. Each include around it can be named in two ways, by
 * its namespace or by its app name, so the number of names can double with each level. If a level passes this limit, it
 * keeps only the name made of namespaces and the name made of app names.
 */
const MOST_NAMES = 64;

export interface Named {
  /** The full name, including its namespaces, such as `eu-polls:index`. */
  readonly name: string;
  /**
   * Every name by which `reverse` finds these endpoints, including `name`. For example, if the app `polls` is included
   * under the namespace `eu-polls`, the names are `eu-polls:index` and `polls:index`.
   */
  readonly names: readonly string[];
  /** The endpoints that have this name, in the order in which `reverse` tries them. */
  readonly endpoints: readonly Endpoint[];
}

export function select(root: Namespace, options: unknown): Named[] {
  const given = readOptions(options, ['only', 'except']);
  const all = namedIn(root, [undefined]);
  const [only, except] = ['only', 'except'].map((key) =>
    given[key] === undefined ? undefined : fitting(all, given[key], key),
  );
  return all.filter((each) => (only?.has(each) ?? true) && !except?.has(each));
}

function namedIn(namespace: Namespace, paths: readonly (string | undefined)[]): Named[] {
  const own = [...directoryOf(namespace).names].toReversed().map(([name, endpoints]) => {
    const names = paths.map((path) => qualify(path, name));
    return { name: names[0], names, endpoints };
  });
  const inner = [...(namespace.children?.instances ?? [])].flatMap(([instance, child]) => {
    const steps = new Set([instance, child.appName ?? instance]);
    const longer = paths.flatMap((path) => [...steps].map((step) => qualify(path, step)));
    return namedIn(child, longer.length > MOST_NAMES ? [longer[0], longer[longer.length - 1]] : longer);
  });
  return [...own, ...inner];
}

function fitting(all: readonly Named[], patterns: unknown, label: string): Set<Named> {
  if (!Array.isArray(patterns)) refuse(`${label} must be a list of names, as in ['staff:*'], not ${show(patterns)}`);
  return new Set(
    patterns.flatMap((pattern: unknown) => {
      if (typeof pattern !== 'string') refuse(`each name in ${label} must be a string, not ${show(pattern)}`);
      const found = all.filter(({ names }) => names.some((name) => fits(pattern.split('*'), name)));
      if (found.length > 0) return found;
      const guess = nearest(
        pattern,
        all.map(({ name }) => name),
      );
      return refuse(`${show(pattern)} in ${label} fits no name${guess ? `; the nearest is ${show(guess)}` : ''}`);
    }),
  );
}

/** Returns true if a name fits a pattern with `*` in it. `texts` is the pattern split at each `*`. */
function fits(texts: readonly string[], name: string): boolean {
  if (texts.length === 1) return name === texts[0];
  const last = texts[texts.length - 1];
  let at = name.startsWith(texts[0]) ? texts[0].length : Infinity;
  for (const text of texts.slice(1, -1)) {
    at = name.includes(text, at) && at <= name.length ? name.indexOf(text, at) + text.length : Infinity;
  }
  return name.endsWith(last) && at <= name.length - last.length;
}
