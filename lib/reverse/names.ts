// From a name or a view to the endpoints that it may mean.
import { NoReverseMatch } from '../errors/classes.js';
import { isRecord } from '../errors/guards.js';
import { listSome, nearest, show, showAll } from '../errors/messages.js';
import { groupBy } from '../regex/group-by.js';
import { qualify, type Endpoint, type Namespace } from '../table/row.js';

/** The endpoints of a name or view are listed last first, the order in which they are tried. */
export interface Directory {
  readonly names: ReadonlyMap<string, readonly Endpoint[]>;
  readonly views: ReadonlyMap<unknown, readonly Endpoint[]>;
  /** Of two instances with one name, the first. */
  readonly instances: ReadonlyMap<string, Namespace>;
  /** Each app's instance names, in the order deployed. */
  readonly apps: ReadonlyMap<string, readonly string[]>;
}

const directories = new WeakMap<Namespace, Directory>();

export function directoryOf(namespace: Namespace): Directory {
  let directory = directories.get(namespace);
  if (!directory) {
    const lastFirst = namespace.endpoints.toReversed();
    directory = {
      names: groupBy(lastFirst, ({ name }) => name),
      views: groupBy(lastFirst, ({ rows }) => rows[0].view),
      instances: new Map(namespace.children.toReversed().map((child) => [child.instance as string, child])),
      apps: new Map(
        Array.from(
          groupBy(namespace.children, ({ appName }) => appName),
          ([app, all]) => [app, all.map(({ instance }) => instance as string)],
        ),
      ),
    };
    directories.set(namespace, directory);
  }
  return directory;
}

export function findEndpoints(root: Namespace, wanted: unknown, currentApp: string | undefined): readonly Endpoint[] {
  if (typeof wanted !== 'string') return directoryOf(root).views.get(wanted) ?? failForView(root, wanted);
  const steps = wanted.split(':');
  const name = steps.pop() as string;
  let current = currentApp?.split(':');
  let namespace: Namespace | undefined = root;
  for (const [depth, step] of steps.entries()) {
    const { apps, instances } = directoryOf(namespace);
    const deployed = apps.get(step);
    const preferred = current?.[depth];
    const instance = deployed
      ? ([preferred, step].find((each) => deployed.includes(each as string)) ?? deployed[0])
      : step;
    if (instance !== preferred) current = undefined;
    namespace = instances.get(instance);
    if (!namespace) break;
  }
  const directory = namespace && directoryOf(namespace);
  return (
    directory?.names.get(name) ??
    directory?.views.get(name) ??
    directoryOf(root).views.get(wanted) ??
    failForName(root, wanted, !namespace)
  );
}

export function* namespacesIn(namespace: Namespace): Generator<Namespace> {
  yield namespace;
  for (const child of namespace.children) yield* namespacesIn(child);
}

export function* endpointsIn(namespace: Namespace): Generator<Endpoint> {
  for (const { endpoints } of namespacesIn(namespace)) yield* endpoints;
}

/** Every namespace's path, and the apps that have several instances in one namespace. */
export function deploymentsIn(root: Namespace): { paths: Set<string | undefined>; repeated: Set<string> } {
  const all = [...namespacesIn(root)];
  const apps = all.flatMap(({ children }) => [...groupBy(children, ({ appName }) => appName)]);
  return {
    paths: new Set(all.map(({ path }) => path)),
    repeated: new Set(apps.flatMap(([app, instances]) => (instances.length > 1 ? app : []))),
  };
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
  throw new NoReverseMatch(`${cause}; ${advice}`);
}

function failForView(root: Namespace, view: unknown): never {
  const routes = [...endpointsIn(root)].map(({ rows }) => rows[0]).filter((row) => row.view === view);
  if (isRecord(view) && 'pattern' in view && routes.length === 0) {
    throw new NoReverseMatch(`${show(view.pattern)} is a copy of a row, or a row of another router`);
  }
  if (routes.length === 0) throw new NoReverseMatch(`no route has ${show(view)} as its view`);
  const names = routes.flatMap(({ name }) => name ?? []);
  throw new NoReverseMatch(
    `${show(view)} is a view inside a namespace, so reverse it by name${names.length > 0 ? `: ${showAll(names)}` : ''}`,
  );
}
