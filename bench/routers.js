// A router under test is { decodes, build(table) }. `build` returns `resolve(path)`, whose result is
// falsy for a miss; `read(result)`, which gives [name, parameters] and is not timed; and perhaps `reverse`.
import { constant, createRouter, int, optional, slug, str, urlSugar, variable } from 'urls-sugar';
import { readGeneral } from '../dist/resolve/layout.js';
import { readPath } from '../dist/url/bounds.js';
import { internalsOf } from '../dist/router.js';

export const OURS = 'urls-sugar';
export const SCAN = 'regex scan';

/** The peers' paths have no trailing slash, so the last element gives up its own. */
function elementsOf(segment, at, segments) {
  const isLast = at === segments.length - 1 || segments[at + 1].sugar === 'optional';
  const end = isLast ? { suffix: '' } : undefined;
  if (typeof segment === 'string') return isLast ? constant(segment, end) : segment;
  switch (segment.sugar) {
    case 'list':
      return variable('tags', slug, { ...end, separator: ',' });
    case 'optional':
      return optional(constant('page', { prefix: '/' }), variable('page', int, end));
    case 'file':
      return [
        variable('file', str, { suffix: '-' }),
        variable('version', int, { suffix: '.' }),
        variable('type', /[a-z]+/, end),
      ];
    default:
      return variable(segment.name, str, end);
  }
}

export function entriesOf(routes, view) {
  return routes.map(({ name, segments }) => urlSugar(segments.flatMap(elementsOf), view ?? name, { name }));
}

export function routerOf({ router, routes }) {
  return router ?? createRouter(entriesOf(routes));
}

export const ROUTERS = {
  [OURS]: {
    decodes: true,
    build(table) {
      const { resolve, reverse } = routerOf(table);
      return { resolve, read: ({ name, kwargs }) => [name, kwargs], reverse };
    },
  },
  [SCAN]: {
    decodes: true,
    build(table) {
      const router = routerOf(table);
      const { bounds } = internalsOf(router).resolver;
      const regexes = router.routes.map(({ regex }) => regex);
      return {
        resolve(target) {
          const path = readPath(target, bounds);
          if (typeof path !== 'string') return undefined;
          const text = path.slice(bounds.base.length);
          for (let at = 0; at < regexes.length; at++) {
            const groups = regexes[at].exec(text);
            const values = groups && readGeneral(router.routes[at], groups.slice(1));
            if (values) return [router.routes[at].name, values.kwargs];
          }
          return undefined;
        },
        read: (found) => found,
      };
    },
  },
};
