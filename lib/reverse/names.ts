// From a name or a view to the endpoints that it may mean.
import { isRecord } from '../errors/guards.js';
import { listSome, nearest, show, showAll } from '../errors/messages.js';
import { failReverse } from '../errors/options.js';
import { groupBy } from '../regex/group-by.js';
import { qualify, type Endpoint, type Namespace } from '../table/row.js';

/** The endpoints of a name or view are listed last first, the order in which they are tried. */
export interface Directory {
  readonly names: ReadonlyMap<string, readonly Endpoint[]>;
  readonly views: ReadonlyMap<unknown, readonly Endpoint[]>;
  readonly instances: ReadonlyMap<string, readonly Namespace[]>;
  readonly apps: ReadonlyMap<string, readonly Namespace[]>;
}

const directories = new WeakMap<Namespace, Directory>();

export function directoryOf(namespace: Namespace): Directory {
  let directory = directories.get(namespace);
  if (!directory) {
    const lastFirst = namespace.endpoints.toReversed();
    directory = {
      names: groupBy(lastFirst, ({ name }) => name),
      views: groupBy(lastFirst, ({ rows }) => rows[0].view),
      instances: groupBy(namespace.children, ({ instance }) => instance),
      apps: groupBy(namespace.children, ({ appName }) => appName),
    };
    directories.set(namespace, directory);
  }
  return directory;
}

/** `isRelative` says that another `currentApp` might give other endpoints. */
export function findEndpoints(
  root: Namespace,
  wanted: unknown,
  currentApp: string | undefined,
): { endpoints: readonly Endpoint[]; isRelative?: boolean } {
  const viewed = directoryOf(root).views.get(wanted);
  if (typeof wanted !== 'string') return { endpoints: viewed ?? failForView(root, wanted) };
  const steps = wanted.split(':');
  const name = steps.pop() as string;
  let current = currentApp?.split(':');
  let namespace: Namespace | undefined = root;
  let isRelative = false;
  for (const [depth, step] of steps.entries()) {
    const deployed = instancesOf(namespace, step);
    const preferred = current?.[depth];
    const instance = [preferred, step].find((each) => deployed.includes(each)) ?? deployed[0] ?? step;
    if (instance !== preferred) current = undefined;
    isRelative ||= deployed.length > 1;
    namespace = childOf(namespace, instance);
  }
  const directory = namespace && directoryOf(namespace);
  const endpoints =
    directory?.names.get(name) ?? directory?.views.get(name) ?? viewed ?? failForName(root, wanted, !namespace);
  return { endpoints, isRelative };
}

/** The names of an app's instances, in the order deployed. */
export function instancesOf(outer: Namespace | undefined, app: string): (string | undefined)[] {
  return (
    (outer &&
      directoryOf(outer)
        .apps.get(app)
        ?.map(({ instance }) => instance)) ??
    []
  );
}

/** Of two instances with one name, the first. */
export function childOf(outer: Namespace | undefined, instance: string): Namespace | undefined {
  return outer && directoryOf(outer).instances.get(instance)?.[0];
}

export function isDeployed(root: Namespace, currentApp: string | undefined): boolean {
  return currentApp === undefined || currentApp.split(':').reduce(childOf, root) !== undefined;
}

export function endpointsIn({ endpoints, children }: Namespace): Endpoint[] {
  return [...endpoints, ...children.flatMap(endpointsIn)];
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
