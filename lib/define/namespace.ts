// The tree of namespaces, which includes make. `Member` is what the table keeps in each.
import { remember } from '../maps.js';

/** The root of the table, or an include that has a namespace. */
export interface Space<Member> {
  /** The instance names from the root down, joined by `:`. */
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
  /** Of two instances with one name, the first. */
  readonly instances = new Map<string, Space<Member>>();
  /** Each app's instance names, in the order deployed. */
  readonly apps = new Map<string, string[]>();

  /**
   * The namespace that these app or instance names lead to. `current` are the current instance's names, and
   * `isRelative` says that others might lead elsewhere.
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
