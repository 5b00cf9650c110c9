import { show } from '../errors/messages.js';
import { refuse } from '../errors/options.js';
import type { ConverterOptions, Defined, Entry, EntryOptions, Middleware } from '../types/entries.js';
import type { PathSignature } from '../types/infer-path.js';
import type { FromArguments, NameOf, RoutesFor } from '../types/infer-routes.js';
import { elementsOf, tokensOf } from './angle-syntax.js';
import { int, slug, str, uuid } from './converters.js';
import type { Part } from './part.js';
import { definerOf } from './reading.js';
import { readRoute, ROUTE_OPTIONS } from './route.js';
import { readSugar } from './sugar-parts.js';

const OPTIONS = [...ROUTE_OPTIONS, 'converters'];
const CONVERTERS = { str, int, slug, uuid, path: '[^\\n]+' };

const define = definerOf('urls-sugar.path', (definition, reading) =>
  readRoute(definition, reading, OPTIONS, ({ converters }) => {
    const { source } = definition;
    if (typeof source !== 'string') {
      refuse(
        `path() takes a route as a string, not ${show(source)}; use url() for a regex, and urlSugar() for elements`,
      );
    }
    const sugar = readSugar(elementsOf(tokensOf(source, CONVERTERS, converters)), 'path', undefined, reading.pool);
    if (source[0] !== '/') return sugar;
    return {
      count: 1,
      expand: (extra) => [{ ...sugar.expand(extra)[0], checkBelow: (outer) => refuseDoubledSlash(outer, source) }],
    };
  }),
);

/** Django's `path()`: `path('blog/<int:year>/', view)`. Text outside angle brackets is literal, and no slash is added. */
export function path<
  Route extends string,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  Own = {},
>(
  route: Route,
  target: Target,
  options?: EntryOptions<Name, Extra, Use> & ConverterOptions<Own>,
): FromArguments<Name, Entry<RoutesFor<PathSignature<Route, Own>, Target, Name, Extra, NameOf<Target>, NameOf<Use>>>> {
  return define(route, target, options);
}

function refuseDoubledSlash(outer: readonly Part[], route: string): void {
  const before = outer.reduce(
    (text, { pattern, endsInExtension }) => text + pattern + (endsInExtension ? '/' : ''),
    '/',
  );
  if (before.endsWith('/')) refuse(`path(${show(route)}) would give ${show(before + route)}; drop its leading slash`);
}
