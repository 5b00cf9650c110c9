// This code is added to the generated browser module only if an app (a reusable list of routes) is included under a
// namespace other than its own name, such as the app `polls` under `eu-polls`.
import type { AppData } from '../../data.js';
import { refuse } from '../call.js';
import type { Call } from '../types.js';

/**
 * Chooses among the namespaces under which an app is included. It returns the `current` namespace if that is one of
 * them, and otherwise the app's default namespace.
 */
function instanceOf(call: Call, app: AppData, outer: string, current: string | undefined): string {
  if (current && app.instances.includes(current)) return current;
  // If the browser module has no routes in the `current` namespace, that namespace may belong to this app but have been
  // left out of the module. The server would link to it, so this function throws rather than use the default namespace.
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
    // `currentApp` gives a preferred namespace for each level of nesting, as in `eu:polls`. If the link is in `us`
    // instead of `eu`, the preference `polls` does not apply, because it refers to a namespace inside `eu`.
    if (instance !== current[depth]) current = [];
    outer += `${instance}:`;
  }
  return outer + last;
}
