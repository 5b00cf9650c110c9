import { show } from '../input/messages.js';
import { readOptions, refuse, refuseSpareUse } from '../input/options.js';
import type { ConverterOptions, Defined, Entry, EntryOptions, Middleware } from '../types/entries.js';
import type { PathSignature } from '../types/infer-path.js';
import type { FromArguments, NameOf, RoutesFor, Used } from '../types/infer-routes.js';
import { readAngles } from './angle-syntax.js';
import { int, slug, str, uuid } from './converters.js';
import type { Part } from './part.js';
import { define, type Branch, type Definition, type Leaf, type Reading } from './reading.js';
import { onlyPart, readRoute, ROUTE_OPTIONS } from './route.js';

const OPTIONS = [...ROUTE_OPTIONS, 'converters'];
const CONVERTERS = { str, int, slug, uuid, path: '[^\\n]+' };

export function readPathEntry({ source, target, options: given }: Definition, reading: Reading): Leaf | Branch {
  const options = readOptions(given, OPTIONS);
  if (typeof source !== 'string') {
    refuse(`path() takes a route as a string, not ${show(source)}; use url() for a regex, and urlSugar() for elements`);
  }
  return readRoute(
    onlyPart(readAngles(source, CONVERTERS, options.converters, reading.pool)),
    target,
    options,
    reading,
  );
}

/**
 * Makes a route in the syntax of Django's `path()`. Invalid arguments make `createRouter` throw.
 *
 * @param route Literal text with variables such as `<name>` or `<int:pk>`. Leave out the leading slash. A trailing
 *   slash is not added for you.
 * @param target The view, which may be any value but `undefined`, or an `include`.
 * @param options The route's `name`, middleware in `use`, more `converters`, and so on.
 * @example
 * const router = createRouter([path('blog/<int:year>/', 'archive', { name: 'archive' })]);
 * router.resolve('/blog/2024/').kwargs; // => { year: 2024 }
 */
export function path<
  Route extends string,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  Own = {},
  ErrorView extends Middleware = never,
>(
  route: Route,
  target: Target,
  options?: EntryOptions<Name, Extra, Use, ErrorView> & ConverterOptions<Own>,
): FromArguments<
  Name,
  Entry<RoutesFor<PathSignature<Route, Own>, Target, Name, Extra, NameOf<Target>, Used<Use, ErrorView>, ErrorView>>
>;
export function path(route: string, target: unknown, options?: unknown, ...spare: unknown[]): unknown {
  refuseSpareUse(spare, 'path', route, 'path(route, view, { name, use })');
  return define('urls-sugar.path', route, target, options);
}

/**
 * Throws if a part's leading slash would put `//` in the URL. For example, `path('/new/')` inside an include at `blog/`
 * would give `/blog//new/`. `outer` holds the parts before it in the row.
 */
export function refuseDoubledSlash(outer: readonly Part[], { syntax, pattern: route }: Part): void {
  if (syntax !== 'path' || route[0] !== '/') return;
  const before = outer.reduce(
    (text, { pattern, endsInExtension }) => text + pattern + (endsInExtension ? '/' : ''),
    '/',
  );
  if (before.endsWith('/')) refuse(`path(${show(route)}) would give ${show(before + route)}; drop its leading slash`);
}
