// Works out the redirects of the option `canonical`, which sends other spellings of a link, such as `/page/03/`, to the
// one that `reverse` writes.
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
 * Returns the path to redirect to, or `undefined` if the request stays. The client asked for `sent`, and `row` matched
 * it as `tried`.
 *
 * The redirect cannot loop, because it is sent only if the new path reaches the same entry in the same language. On the
 * way there it must meet exactly the entries that have `passed` already, and none of them may redirect it.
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
 * Returns the link that `reverse` writes for the match, if the row is `canonical` and `sent` is a different spelling of
 * that link.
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
  // Proxies and clients escape punctuation as they like, so such an escape does not count as another spelling.
  if (
    link === undefined ||
    (readPath(link, resolver.bounds) === readPath(sent, resolver.bounds) && !escapesUnreserved(sent))
  ) {
    return undefined;
  }
  // A path can have text that is in no value, such as what follows a regex without `$`. A redirect would lose that
  // text, so there is none.
  const isPlain = row.nodes.every(({ type }) => type === 'text' || type === 'group');
  return isPlain || stretchesIn(row, path.slice(resolver.bounds.base.length)).every(({ isValue }) => isValue)
    ? link
    : undefined;
}

/**
 * Returns the middleware of a `byMethod` that must run around a canonical redirect, since the link can show what a
 * converter has looked up, such as a title. The link is that of GET's page, so HEAD must pass GET's middleware too.
 * Returns `undefined` if the view does not serve the method, which then gets its 405 and no redirect.
 */
export function canonicalMiddleware(view: Callable, method: string): Callable[] | undefined {
  const own = chainFor(view, method)?.use;
  const ofGet = chainFor(view, 'GET')?.use ?? [];
  // The handler has replaced each string in the view with its function.
  return own && ([...ofGet, ...own.filter((each) => !ofGet.includes(each))] as Callable[]);
}
