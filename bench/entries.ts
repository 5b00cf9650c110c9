// A benchmark's routes as our definitions.
import {
  constant,
  host,
  int,
  optional,
  rest,
  slug,
  str,
  url,
  urlSugar,
  variable,
  type Element,
  type Entry,
} from 'urls-sugar';
import type { RouteSpec, Segment } from './shapes.js';

/** The peers' paths have no trailing slash, so the last element gives up its own. */
function elementsOf(segment: Segment, at: number, segments: readonly Segment[]): Element | Element[] {
  const next = segments.at(at + 1);
  const isLast = next === undefined || (typeof next !== 'string' && next.sugar === 'optional');
  const end = isLast ? { suffix: '' } : undefined;
  if (typeof segment === 'string') return isLast ? constant(segment, end) : segment;
  switch (segment.sugar) {
    case 'list':
      return variable('tags', slug, { ...end, separator: ',' });
    case 'optional':
      return optional(constant('page', { prefix: '/' }), variable('page', int, end));
    case 'wildcard':
      return variable(segment.name, rest, end);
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

export function entriesOf(routes: readonly RouteSpec[], view?: object): Entry[] {
  return routes.map(({ name, segments, regex, host: pattern }) => {
    const entry: Entry = regex
      ? url(regex, view ?? name, { name })
      : urlSugar(segments.flatMap(elementsOf), view ?? name, { name });
    return pattern ? host(pattern, [entry])[0] : entry;
  });
}
