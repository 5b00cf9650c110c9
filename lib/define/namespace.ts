// Builds the tree of namespaces, and looks up a name such as `shop:admin` in it. An include adds a namespace to the
// tree if it has the option `namespace` or `appName`.
import { remember } from '../maps.js';

/**
 * One node in the tree of namespaces: the root, or an include that has a `namespace` or an `appName`. `Member` is the
 * type of its endpoints.
 */
export interface Space<Member> {
  /** The namespace's full name, such as `shop:admin`. The root has none. */
  readonly path?: string;
  readonly appPath?: string | undefined;
  readonly instance?: string;
  readonly appName?: string | undefined;
  readonly endpoints: Member[];
  children?: Children<Member>;
}

export function qualify(outer: string | undefined, name: string): string {
  return outer === undefined ? name : `${outer}:${name}`;
}

export function addNamespace<Member>(
  outer: Space<Member>,
  instance: string,
  appName: string | undefined,
): Space<Member> {
  const appPath = appName === undefined ? outer.appPath : qualify(outer.appPath, appName);
  const child = { path: qualify(outer.path, instance), appPath, instance, appName, endpoints: [] };
  const { all, instances, apps } = (outer.children ??= new Children());
  all.push(child);
  remember(instances, instance, () => child);
  if (appName !== undefined) remember(apps, appName, () => []).push(instance);
  return child;
}

export class Children<Member> {
  readonly all: Space<Member>[] = [];
  /**
   * The child namespaces, keyed by name. If two includes have the same `namespace` option, this map holds the first.
   */
  readonly instances = new Map<string, Space<Member>>();
  /** The instances of each app, in table order. For example, `polls` might map to `['staff', 'public']`. */
  readonly apps = new Map<string, string[]>();

  /**
   * Finds the namespace for a name such as `shop:polls`, which is passed as `['shop', 'polls']`.
   *
   * A name can fit several namespaces: the app `polls` may have the instances `staff` and `public`. The second argument
   * then says which is preferred, such as `['shop', 'staff']`. The result has `dependsOnApp: true` if a different
   * preference might give a different namespace.
   */
  find(
    [step, ...steps]: readonly string[],
    [preferred, ...current]: readonly string[],
  ): { namespace?: Space<Member> | undefined; dependsOnApp: boolean } {
    const deployed = this.apps.get(step) ?? [step];
    const instance = [preferred, step].find((each) => deployed.includes(each)) ?? deployed[0];
    const child = this.instances.get(instance);
    const below =
      steps.length > 0
        ? child?.children?.find(steps, instance === preferred ? current : [])
        : { namespace: child, dependsOnApp: false };
    return { namespace: below?.namespace, dependsOnApp: deployed.length > 1 || below?.dependsOnApp === true };
  }
}
