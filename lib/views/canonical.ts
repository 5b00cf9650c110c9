// Implements the route option `canonical`, which redirects a URL such as `/page/03/` to the spelling that `reverse`
// writes, `/page/3/`.
import { parseCapture } from '../resolve/kwargs.js';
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
 * Returns the canonical path to redirect to, such as `/page/3/` for `/page/03/`, or `undefined` for no redirect.
 *
 * - `sent` is the path that the client sent.
 * - `tried` is the path that matched the row. It is `sent`, perhaps with a trailing slash added or removed.
 * - `passed` holds the endpoints that matched earlier, but whose views passed.
 */
export function canonicalPath(
  table: Table,
  row: Row,
  { sent, tried, hostname }: { sent: string; tried: string; hostname: string | undefined },
  passed: ReadonlySet<Endpoint>,
): string | undefined {
  const link = otherSpelling(table, row, sent, tried, hostname);
  if (link === undefined) return undefined;
  // The new path may belong to another endpoint: `/page/03/` becomes `/page/3/`, which an earlier route `page/3/` would
  // take. So the new path is resolved here, as it would be when the client follows the redirect. The redirect is made
  // only if the path reaches the same endpoint in the same language, and is not redirected again.
  const met = new Set<Endpoint>();
  for (const { route } of table.resolver.matchesOf(link, hostname, 0)) {
    if (otherSpelling(table, route, link, link, hostname) !== undefined) break;
    if (route.endpoint === row.endpoint) {
      return route.language === row.language && met.size === passed.size ? link : undefined;
    }
    // Another endpoint would match the redirected request before the intended one does. That is harmless only if its
    // view has already passed on this request, and so is assumed to pass again.
    if (!passed.has(route.endpoint)) break;
    met.add(route.endpoint);
  }
  return undefined;
}

/**
 * Returns true if a redirect from `path` to `destination` might loop. Suppose that `/a/` and `/a` have separate
 * routes, and both views pass. Each URL would then redirect to the other. That cannot happen if every endpoint that
 * has passed here has its turn there too, since each redirect then adds one to those.
 */
export function mayBounce(
  table: Table,
  { path, destination, hostname }: { path: string; destination: string; hostname: string | undefined },
  passed: ReadonlySet<Endpoint>,
  respellsCase = false,
): boolean {
  // `canonical` and `letterCase` make redirects of their own, which could be the other half of a loop.
  const hasOtherRedirects = respellsCase || [...passed].some(({ scopeOptions }) => scopeOptions.canonical);
  // Apart from that, a loop needs two redirects: one that adds the slash and one that removes it. Stopping the second
  // is enough, so adding a slash is always allowed.
  if (passed.size === 0 || (!path.endsWith('/') && !hasOtherRedirects)) return false;
  const staying = [...table.resolver.matchesOf(destination, hostname, 0)].filter(
    ({ route }) => !otherSpelling(table, route, destination, destination, hostname),
  );
  return [...passed].some((endpoint) => !staying.some(({ route }) => route.endpoint === endpoint));
}

/**
 * Returns the path as `reverse` would write it, if the client spelled it differently. For example, it returns
 * `/page/3/` when `sent` is `/page/03/`. Only endpoints with the option `canonical` are checked; others give
 * `undefined`.
 */
function otherSpelling(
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
  // No redirect is made if the two paths differ only in how punctuation is encoded, as `/a%2Cb/` and `/a,b/` do. Some
  // proxies encode `,` as `%2C`. Behind one, a redirect to `/a,b/` would arrive as `/a%2Cb/` again, and loop for ever.
  if (
    link === undefined ||
    (readPath(link, resolver.bounds) === readPath(sent, resolver.bounds) && !escapesUnreserved(sent))
  ) {
    return undefined;
  }
  // A row can match text that it does not capture, and `reverse` cannot write that text back. For example, the regex
  // `^docs/` matches `/docs/intro`, but `reverse` writes `/docs/`. Redirecting there would lose `intro`, so a path with
  // uncaptured text is not redirected.
  const isPlain = row.nodes.every(({ type }) => type === 'text' || type === 'group');
  return isPlain || stretchesIn(row, path.slice(resolver.bounds.base.length)).every(({ isValue }) => isValue)
    ? link
    : undefined;
}

/**
 * Returns the middleware that must run before a redirect to the canonical URL, such as `requireLogin` in
 * `byMethod({ GET: [requireLogin, view] })`. A redirect from `/post/7/` to `/post/7-secret-plan/` would otherwise leak
 * the title.
 *
 * Returns `undefined` if the view does not support the method, so that the request gets a 405 and no redirect.
 */
export function canonicalMiddleware(view: Callable, method: string): Callable[] | undefined {
  const own = chainFor(view, method)?.use;
  // A HEAD request gets the same redirect as a GET, and so learns the same URL. It must therefore pass GET's middleware
  // too, even if the `byMethod` lists a guard only for GET.
  const ofGet = chainFor(view, 'GET')?.use ?? [];
  // Middleware can be given as a string name, but the HTTP handler has already replaced each name with its function. So
  // the cast is safe.
  return own && ([...ofGet, ...own.filter((each) => !ofGet.includes(each))] as Callable[]);
}
