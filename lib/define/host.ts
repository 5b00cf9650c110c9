import { show } from '../input/messages.js';
import { readOptions, refuse, refuseSpareUse } from '../input/options.js';
import type { ConverterOptions, Entries, Entry, Middleware, ScopeOptions } from '../types/entries.js';
import type { PathSignature } from '../types/infer-path.js';
import type { Below, FromArguments, RoutesOf, Used } from '../types/infer-routes.js';
import { isHostname } from '../url/host.js';
import { readAngles } from './angle-syntax.js';
import { int, slug, uuid } from './converters.js';
import { readScopeOptions, SCOPE_OPTION_NAMES } from './entry-options.js';
import { around, define, type Branch, type Definition, type HostPattern, type Reading } from './reading.js';

const OPTIONS = [...SCOPE_OPTION_NAMES, 'converters'];
const CONVERTERS = { str: '[-a-z0-9_]+', int, slug, uuid };

export function readHost({ source, target, options: given }: Definition, { pool, language, list }: Reading): Branch {
  const options = readOptions(given, OPTIONS);
  const scopeOptions = readScopeOptions(options);
  if (typeof source !== 'string') refuse(`host() takes a host name as a string, not ${show(source)}`);
  const lowered = source.replace(/<[^<>]*>|[A-Z]/g, (text) => (text.length > 1 ? text : text.toLowerCase()));
  const part = readAngles(lowered, CONVERTERS, options.converters, pool);
  if (!isHostname(part.pattern.replace(/<[^>]*>/g, 'x'))) {
    refuse(
      'its pattern must be a host name such as "<tenant>.example.com": in ASCII or punycode, with no scheme, port, path, wildcard or empty label',
    );
  }
  const namesakes = pool.once(`host ${source}`, (): HostPattern[] => []);
  let shared = namesakes.find(({ parts }) => parts[0].captures.every((capture, at) => capture === part.captures[at]));
  if (!shared) namesakes.push((shared = { pattern: source, parts: [part], nodes: part.nodes }));
  const inner = list(target, language);
  if (inner.hasHost) refuse('host() cannot be inside another host()');
  return { ...around(inner, scopeOptions), host: shared };
}

/**
 * Makes routes match only when the request's host name fits a pattern. Invalid arguments make `createRouter` throw.
 *
 * @param pattern A host name without a scheme or a port. It may have variables, as in `path`.
 * @param entries The entries for those hosts.
 * @param options Options such as `use` (middleware) for every route inside, and custom `converters` for the pattern.
 * @returns A list of entries. You can put it in another list of entries with or without `...`.
 * @example
 * const router = createRouter([host('<tenant>.example.com', [path('', 'shop', { name: 'shop' })])]);
 * router.resolve('https://acme.example.com/').kwargs; // => { tenant: 'acme' }
 * router.reverse('shop', { tenant: 'acme' }); // => 'https://acme.example.com/'
 */
export function host<
  Name extends string,
  const List extends Entries,
  Use extends Middleware = never,
  Own = {},
  ErrorView extends Middleware = never,
>(
  pattern: Name,
  entries: List,
  options?: ScopeOptions<Use, ErrorView> & ConverterOptions<Own>,
): FromArguments<Name, Entry<Below<PathSignature<Name, Own>, {}, Used<Use, ErrorView>, RoutesOf<List>, ErrorView>>[]>;
export function host(pattern: string, entries: unknown, options?: unknown, ...spare: unknown[]): unknown {
  refuseSpareUse(spare, 'host', pattern, 'host(pattern, entries, { use })');
  return [define('urls-sugar.host', pattern, entries, options)];
}
