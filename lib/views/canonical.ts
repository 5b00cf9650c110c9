// Implements the route option `canonical`, which redirects a URL such as `/page/03/` to the spelling that `reverse`
// writes, `/page/3/`.
import { parseCapture } from '../resolve/layout.js';
import { stretchesIn } from '../resolve/stretches.js';
import { Call } from '../reverse/call.js';
import { numberIn } from '../reverse/forms.js';
import type { Internals } from '../router.js';
import { Row, type Endpoint } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { escapesUnreserved } from '../url/target.js';
import { chainFor, type Callable } from './marks.js';

type Table = Pick<Internals, 'resolver' | 'reverser'>;

/**
 * Returns the canonical path to redirect to, such as `/page/3/` for `/page/03/`, or `undefined` for no redirect. `sent`
 * is the path that the client sent. `tried` is the path that matched `row`, which may differ by a trailing slash.
 *
 * To rule out a loop, the new path must reach the same route in the same language, with no further redirect. Any
 * earlier routes that match it must be exactly those in `passed`, whose views have already let this request fall
 * through.
 */
export function canonicalPath(
  table: Table,
  row: Row,
  { sent, tried, hostname }: { sent: string; tried: string; hostname: string | undefined },
  passed: ReadonlySet<Endpoint>,
): string | undefined {
  const link = otherSpelling(table, row, sent, tried, hostname);
  if (link === undefined) return undefined;
  const met = new Set<Endpoint>();
  for (const { route } of table.resolver.matchesOf(link, hostname, 0)) {
    if (otherSpelling(table, route, link, link, hostname) !== undefined) break;
    if (route.endpoint === row.endpoint) {
      return route.language === row.language && met.size === passed.size ? link : undefined;
    }
    if (!passed.has(route.endpoint)) break;
    met.add(route.endpoint);
  }
  return undefined;
}

/**
 * Returns the canonical path (the one that `reverse` writes) if the client spelled it differently, for example
 * `/page/3/` when `sent` is `/page/03/`. Returns `undefined` otherwise, or if the route lacks the option `canonical`.
 */
export function otherSpelling(
  { resolver, reverser }: Table,
  row: Row,
  sent: string,
  tried: string,
  hostname: string | undefined,
): string | undefined {
  const { endpoint, index, language } = row;
  if (!endpoint.scopeOptions.canonical) return undefined;
  const { host } = endpoint.site;
  const path = readPath(tried, resolver.bounds) as string;
  const texts = resolver.findRow(host, path, index, index + 1)?.texts;
  const hostTexts = host && resolver.hostsOf(hostname, host.index, host.index + 1)[0].texts;
  const builder = reverser.builderOf(endpoint);
  const values = builder.slots.map((slot) => {
    const text = (slot.isInHost ? hostTexts : texts)?.[numberIn(row, slot)];
    return text === undefined ? undefined : parseCapture(slot.capture, text, true);
  });
  const written = builder.build(new Call(values, undefined), language, 0);
  const link = written?.slice(written.indexOf('/'));
  // A path that differs only in how punctuation is percent-encoded, such as `%2C` for `,`, is not redirected, because
  // proxies and clients may change that encoding at will.
  if (
    link === undefined ||
    (readPath(link, resolver.bounds) === readPath(sent, resolver.bounds) && !escapesUnreserved(sent))
  ) {
    return undefined;
  }
  // A route can match text that no variable captures, such as the rest of the path after a regex without `$`. The
  // canonical link would lose that text, so such a path is not redirected.
  const isPlain = row.nodes.every(({ type }) => type === 'text' || type === 'group');
  return isPlain || stretchesIn(row, path.slice(resolver.bounds.base.length)).every(({ isValue }) => isValue)
    ? link
    : undefined;
}

/**
 * Returns the middleware of a `byMethod` view that must run before a redirect to the canonical URL. That URL can reveal
 * private data that a converter has looked up, such as an article's title, so GET's middleware runs even for HEAD.
 * Returns `undefined` if the view does not support the method; the request then gets a 405 and no redirect.
 */
export function canonicalMiddleware(view: Callable, method: string): Callable[] | undefined {
  const own = chainFor(view, method)?.use;
  const ofGet = chainFor(view, 'GET')?.use ?? [];
  // The cast is safe: any middleware named with a string was replaced by its function when the handler was made.
  return own && ([...ofGet, ...own.filter((each) => !ofGet.includes(each))] as Callable[]);
}
