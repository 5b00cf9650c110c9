// A module gets this code only if its table includes an app under other names, such as `polls` as `eu-polls`.
import type { AppData } from '../../data.js';
import { refuse } from '../call.js';
import type { Call } from '../types.js';

/** Picks the current instance of an app if there is one, and otherwise its usual instance. */
function instanceOf(call: Call, app: AppData, outer: string, current: string | undefined): string {
  if (current && app.instances.includes(current)) return current;
  // A current instance that this module has never heard of may be an excluded instance of this app.
  const isKnown = !current || call.table.entries.some(({ name }) => name.startsWith(`${outer}${current}:`));
  if (app.usual === undefined || (app.hasExcluded && !isKnown)) {
    refuse(call, `the instance of "${app.name}" may be one that this module leaves out`);
  }
  return app.usual;
}

/** Replaces each app in the call's name by one of its instances, so that `polls:index` may become `eu-polls:index`. */
export function withInstances(call: Call): string {
  const steps = call.name.split(':');
  const last = steps.pop();
  let current = (call.options.currentApp ?? call.page.currentApp)?.split(':') ?? [];
  let outer = '';
  for (const [depth, step] of steps.entries()) {
    const app = call.table.apps?.find(({ name }) => name === outer + step);
    const instance = app ? instanceOf(call, app, outer, current[depth]) : step;
    // If the link goes to another instance than the current one, the rest of `currentApp` describes namespaces that it
    // is not in, and is dropped.
    if (instance !== current[depth]) current = [];
    outer += `${instance}:`;
  }
  return outer + last;
}
