import { NONE } from '../define/part.js';
import { readGeneral } from '../resolve/kwargs.js';
import type { RowMatch } from '../resolve/resolver.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { readPath } from '../url/bounds.js';
import { authorityOf } from '../url/host.js';

/**
 * Returns a naive `resolve` that tries each row's `RegExp` in turn. Benchmarks use it as a baseline for the real
 * `resolve`, which searches a prefix tree.
 */
export function scanOf(
  router: SomeRouter,
): (target: string) => Pick<RowMatch, 'route' | 'name' | 'kwargs'> | undefined {
  const { resolver } = internalsOf(router);
  const { rows, bounds, hosts } = resolver;
  const regexes = rows.map(({ regex }) => regex);
  return (target) => {
    const path = readPath(target, bounds);
    if (typeof path !== 'string') return undefined;
    const text = path.slice(bounds.base.length);
    const own = hosts.length > 0 ? resolver.hostsOf(authorityOf(target)?.hostname) : NONE;
    for (let at = 0; at < regexes.length; at++) {
      const groups = regexes[at].exec(text);
      if (!groups) continue;
      const route = rows[at];
      const { host } = route.endpoint.site;
      const ofHost = own.find((each) => each.host === host);
      const values = !host || ofHost ? readGeneral(route, groups.slice(1)) : undefined;
      if (values) {
        return { route, name: route.name, kwargs: ofHost ? { ...ofHost.kwargs, ...values.kwargs } : values.kwargs };
      }
    }
    return undefined;
  };
}
