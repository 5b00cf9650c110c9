// Looks up the endpoints that a name or a view passed to `reverse` refers to, and builds the error message if there are
// none.
import { qualify } from '../define/namespace.js';
import { NONE } from '../define/part.js';
import { isRecord } from '../input/predicates.js';
import { listSome, nearest, show, showAll } from '../input/messages.js';
import { failReverse } from '../input/options.js';
import { groupBy, remember } from '../maps.js';
import type { Endpoint, Namespace } from '../table/row.js';

/**
 * Indexes one namespace's endpoints by name and by view. Those that share a name or a view are listed last first,
 * because `reverse` prefers the one that was defined last.
 */
export interface Directory {
  readonly names: ReadonlyMap<string, readonly Endpoint[]>;
  readonly views: ReadonlyMap<unknown, readonly Endpoint[]>;
}

const directories = new WeakMap<Namespace, Directory>();

export function directoryOf(namespace: Namespace): Directory {
  return remember(directories, namespace, () => {
    const lastFirst = namespace.endpoints.toReversed();
    return { names: groupBy(lastFirst, ({ name }) => name), views: groupBy(lastFirst, ({ rows }) => rows[0].view) };
  });
}

/**
 * Returns the endpoints that have this name or view, or throws `NoReverseMatch`.
 *
 * If an app has several instances, a name such as `polls:index` exists in each, and `currentApp` says which to use.
 * `dependsOnApp` is true if a different `currentApp` might give different endpoints.
 */
export function findEndpoints(
  root: Namespace,
  wanted: unknown,
  currentApp: string | undefined,
): { endpoints: readonly Endpoint[]; dependsOnApp?: boolean | undefined } {
  const viewed = directoryOf(root).views.get(wanted);
  if (typeof wanted !== 'string') return { endpoints: viewed ?? failForView(root, wanted) };
  const steps = wanted.split(':');
  const name = steps.pop() as string;
  const { namespace, dependsOnApp } =
    (steps.length > 0 ? root.children?.find(steps, currentApp?.split(':') ?? NONE) : { namespace: root }) ?? {};
  const directory = namespace && directoryOf(namespace);
  const endpoints =
    directory?.names.get(name) ?? directory?.views.get(name) ?? viewed ?? failForName(root, wanted, !namespace);
  return { endpoints, dependsOnApp };
}

export function endpointsIn({ endpoints, children }: Namespace): Endpoint[] {
  return [...endpoints, ...(children?.all.flatMap(endpointsIn) ?? NONE)];
}

function failForName(root: Namespace, wanted: string, lacksNamespace: boolean): never {
  const known = new Set<string>();
  for (const { name, site } of endpointsIn(root)) {
    if (name === undefined) continue;
    const { namespace } = site;
    known.add(qualify(namespace.path, name));
    if (namespace.appPath?.split(':').length === namespace.path?.split(':').length) {
      known.add(qualify(namespace.appPath, name));
    }
  }
  known.delete(wanted);
  const inside = [...known].filter((name) => name.endsWith(`:${wanted}`));
  const guess = inside.at(0) ?? nearest(wanted, known);
  const cause = lacksNamespace ? `${show(wanted)} is in no known namespace` : `no route is named ${show(wanted)}`;
  let advice = guess === undefined ? 'give one that name with { name }' : `the nearest name is ${show(guess)}`;
  if (inside.length > 1) advice = `the nearest names are ${listSome(inside.map(show))}`;
  failReverse(`${cause}; ${advice}`);
}

function failForView(root: Namespace, view: unknown): never {
  const routes = endpointsIn(root)
    .map(({ rows }) => rows[0])
    .filter((row) => row.view === view);
  if (routes.length === 0) {
    failReverse(`no route has ${show(view)} as its view${isRecord(view) ? ', or is that very row' : ''}`);
  }
  const names = routes.flatMap(({ name }) => name ?? []);
  failReverse(
    `${show(view)} is a view inside a namespace, so reverse it by name${names.length > 0 ? `: ${showAll(names)}` : ''}`,
  );
}
