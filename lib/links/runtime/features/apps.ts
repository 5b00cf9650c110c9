// This code is added to the generated browser module only if an app (a reusable list of routes) is included under a
// namespace other than its own name, such as the app `polls` under `eu-polls`.
import type { AppData } from '../../data.js';
import { refuse } from '../call.js';
import type { Call } from '../types.js';

/**
 * An app such as `polls` can be included under several namespaces, such as `eu-polls` and `us-polls`. This chooses the
 * namespace to link to: the caller's preference (`current`) if the app has it, and otherwise the app's default.
 */
function instanceOf(call: Call, app: AppData, outer: string, current: string | undefined): string {
  if (current && app.instances.includes(current)) return current;
  // The generator's `only` and `except` options can leave a namespace, such as `us-polls`, out of this browser module.
  // If the caller prefers `us-polls`, the server would link to it, so using the default namespace here would give a
  // wrong link. This throws whenever the preferred namespace could be one that was left out.
  const isKnown = !current || call.table.entries.some(({ name }) => name.startsWith(`${outer}${current}:`));
  if (app.usual === undefined || (app.hasExcluded && !isKnown)) {
    refuse(call, `the instance of "${app.name}" may be one that this module leaves out`);
  }
  return app.usual;
}

/**
 * Replaces each app name in the requested route name with a namespace under which that app is included. For example,
 * `polls:index` may become `eu-polls:index`.
 */
export function withInstances(call: Call): string {
  const steps = call.name.split(':');
  const last = steps.pop();
  let current = (call.options.currentApp ?? call.page.currentApp)?.split(':') ?? [];
  let outer = '';
  for (const [depth, step] of steps.entries()) {
    const app = call.table.apps?.find(({ name }) => name === outer + step);
    const instance = app ? instanceOf(call, app, outer, current[depth]) : step;
    // `current` lists the caller's preferred namespaces from outer to inner. For example, `['eu', 'shop']` prefers
    // `eu`, and then `shop` inside `eu`. If the link goes into `us` instead, the preference for `shop` is dropped,
    // because it applies only inside `eu`.
    if (instance !== current[depth]) current = [];
    outer += `${instance}:`;
  }
  return outer + last;
}
