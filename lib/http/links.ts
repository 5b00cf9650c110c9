import { Reverser } from '../reverse/reverser.js';
import type { Reverse, ReverseOptions, Route } from '../types/router.js';
import { linkPrefix } from '../url/location.js';

/** `reverse`, bound to a request's namespace instance, language and mount point. */
export function reverseFor(reverser: Reverser, route: Route | undefined, mount: string): Reverse {
  return (wanted: unknown, values?: unknown, options?: ReverseOptions) =>
    linkPrefix(mount) +
    reverser.reverse(wanted, values, {
      ...options,
      currentApp: options?.currentApp ?? route?.namespace,
      language: options?.language ?? route?.language,
    });
}
