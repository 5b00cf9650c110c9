// This code is added to the generated browser module only if an app is included under a namespace other than its own
// name, such as the app `polls` under `eu-polls`.
import type { AppData } from '../../data.js';
import { refuse } from '../call.js';
import type { Call } from '../types.js';

/**
 * Chooses which instance of an app to link to. The result is `current`, from the `currentApp` option, if that is one of
 * `app.instances`. Otherwise it is the default instance, `app.usual`.
 */
function instanceOf(call: Call, app: AppData, outer: string, current: string | undefined): string {
  if (current && app.instances.includes(current)) return current;
  const isKnown = !current || call.table.entries.some(({ name }) => name.startsWith(`${outer}${current}:`));
  // The user can leave instances out of the module (`hasExcluded`). If the caller asks for a namespace that we do not
  // know, it may be one of those, and linking to the default instance would be wrong.
  const mayBeExcluded = app.hasExcluded && !isKnown;
  if (app.usual === undefined || mayBeExcluded) {
    refuse(call, `the instance of "${app.name}" may be one that this module leaves out`);
  }
  return app.usual;
}

/**
 * Translates the name that the caller asked for into the name under which its endpoints are stored. For example, if the
 * app `polls` has the instance `eu-polls`, then `polls:index` becomes `eu-polls:index`.
 */
export function withInstances(call: Call): string {
  const steps = call.name.split(':');
  const last = steps.pop();
  let current = (call.options.currentApp ?? call.page.currentApp)?.split(':') ?? [];
  let outer = '';
  for (const [depth, step] of steps.entries()) {
    const app = call.table.apps?.find(({ name }) => name === outer + step);
    const instance = app ? instanceOf(call, app, outer, current[depth]) : step;
    // `current` lists the caller's preferred instances from outer to inner. For example, `['eu', 'shop']` prefers `eu`,
    // and then `shop` inside `eu`. If the link goes into `us` instead, the preference for `shop` is dropped, because it
    // applies only inside `eu`.
    if (instance !== current[depth]) current = [];
    outer += `${instance}:`;
  }
  return outer + last;
}
