// Builds the tree of namespaces that includes make, and finds a namespace by name. `Member` is whatever the table
// stores in a namespace.
import { remember } from '../maps.js';

/** A space is one namespace: the root of the table, or an include that has a `namespace` or an `appName`. */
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
  /** Maps an instance name to its namespace. If two have the same name, the first is kept. */
  readonly instances = new Map<string, Space<Member>>();
  /** Maps an app name to the names of its instances, in table order. */
  readonly apps = new Map<string, string[]>();

  /**
   * Finds the namespace for a name such as `polls:admin`, given as steps. The second list holds the steps of
   * `currentApp`, whose instances are preferred. `isRelative` is true if another `currentApp` might give another
   * namespace.
   */
  find(
    [step, ...steps]: readonly string[],
    [preferred, ...current]: readonly string[],
  ): { namespace?: Space<Member> | undefined; isRelative: boolean } {
    const deployed = this.apps.get(step) ?? [step];
    const instance = [preferred, step].find((each) => deployed.includes(each)) ?? deployed[0];
    const child = this.instances.get(instance);
    const below =
      steps.length > 0
        ? child?.children?.find(steps, instance === preferred ? current : [])
        : { namespace: child, isRelative: false };
    return { namespace: below?.namespace, isRelative: deployed.length > 1 || below?.isRelative === true };
  }
}
