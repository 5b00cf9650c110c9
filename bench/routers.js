// A router under test is { decodes, build(table) }. `build` returns `resolve(path)`, whose result is
// falsy for a miss; `read(result)`, which gives [name, parameters] and is not timed; and perhaps `reverse`.
import { constant, createRouter, int, optional, slug, str, urlSugar, variable } from 'urls-sugar';
import { readGeneral } from '../dist/resolve/layout.js';
import { readPath } from '../dist/resolve/path.js';
import { internalsOf } from '../dist/router.js';

export const OURS = 'urls-sugar';
export const SCAN = 'regex scan';

const SEGMENT = { prefix: '/', suffix: '' };

function elementsOf(segment, at) {
  const place = at === 0 ? { suffix: '' } : SEGMENT;
  if (typeof segment === 'string') return constant(segment, place);
  switch (segment.sugar) {
    case 'list': return variable('tags', slug, { ...place, separator: ',' });
    case 'optional': return optional(constant('page', place), variable('page', int, place));
    case 'file': return [variable('file', str, place), variable('version', int, { prefix: '-', suffix: '' }), variable('type', /[a-z]+/, { prefix: '.', suffix: '' })];
    default: return variable(segment.name, str, place);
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
