// The browser's `reverse`. It finds the first endpoint that fits the name and values, then adds the origin, query
// string and fragment to its path.
import type { ReverseOptions } from '../../types/router.js';
import { badValue, membersOf, readCall, refuse } from './call.js';
import { lentValues, linkTo, targetOf } from './entry.js';
import type { Call, Link, Page, Table } from './types.js';
import { browserWouldChange, encodeText, parseUrl } from './url-text.js';
import { isNil, isScalar, itemsOf } from './values.js';

type Reverse = (name: string, values?: object | null, options?: ReverseOptions | null) => string;

/**
 * Returns the link from the first endpoint that fits the name and values. If several have the name, those whose host
 * pattern matches the current page are tried first.
 */
function findLink(call: Call, mayFallBack: boolean): Link | undefined {
  const { table } = call;
  const name = table.withInstances?.(call) ?? call.name;
  const entries = table.entries.filter((entry) => entry.name === name);
  const hosts = table.hostsOfPage?.(call) ?? [];
  const groups = [...hosts.map(({ index }) => entries.filter(({ host }) => host === index)), entries];
  // Links can borrow values from the current page's host name. For example, on `a.example.com`, a link to an endpoint
  // on `<tenant>.example.com` gets `tenant: 'a'` by default. If several host patterns match the page, only the first
  // supplies such values.
  const [lender] = hosts;
  let link: Link | undefined;
  for (const group of groups) {
    // Each endpoint is first tried with only the caller's values. If none fits, each is tried again, with missing
    // values borrowed from the current page.
    for (const entry of group) link ??= linkTo(call, targetOf(call, entry, mayFallBack));
    for (const entry of group) {
      if (link) return link;
      const target = targetOf(call, entry, mayFallBack);
      const inHost = lender && lender.index === entry.host ? lender.texts : [];
      link = linkTo(call, target, lentValues(call, target, inHost));
    }
  }
  return link;
}

function originText(call: Call, { hostname }: Link): string {
  const { origin } = call.options;
  const url = isNil(origin) ? undefined : parseUrl(String(origin));
  if (!isNil(origin) && !url?.host) refuse(call, badValue('origin'));
  if (hostname) return call.table.originFor?.(hostname, url, call.page) ?? '';
  return url ? `${url.protocol}//${url.host}` : '';
}

/**
 * Normalises the page's mount point: for example, `app/` becomes `/app`. It is percent-encoded, but an existing escape
 * such as `%20` is not encoded twice.
 */
function mountText(call: Call): string {
  const encoded = encodeText(call.page.mount ?? '').replace(/%25(?=[\da-f]{2})/gi, '%');
  const mount = encoded.replace(/^\/?/, '/').replace(/\/+$/, '');
  // A mount point such as `/a/..` is rejected, because a browser would remove the `..` and request a different path.
  // Browsers read `%2e` as a dot, so `/a/%2e%2e` must be rejected too.
  return browserWouldChange(mount.replace(/%2e/gi, '.')) ? refuse(call, badValue('mount')) : mount;
}

function textOf(call: Call, key: string, value: unknown): string {
  return isScalar(value) ? String(value) : refuse(call, badValue(key));
}

function queryText(call: Call): string {
  const { query } = call.options;
  const params = new URLSearchParams(query instanceof URLSearchParams ? query : '');
  for (const [key, value] of query instanceof URLSearchParams ? [] : membersOf(call, 'query', query)) {
    for (const item of itemsOf(value)) if (!isNil(item)) params.append(key, textOf(call, key, item));
  }
  const text = String(params);
  return text && `?${text}`;
}

function fragmentText(call: Call): string {
  const { fragment } = call.options;
  return isNil(fragment) ? '' : `#${encodeText(textOf(call, 'fragment', fragment))}`;
}

export function reverseOn(table: Table, page: Page = {}): Reverse {
  return (name, values, options) => {
    const call = readCall(table, page, name, values, options ?? {});
    // The first search skips endpoints that are not translated into the page's language. If it finds nothing, the
    // second search tries them in their default language.
    const link = findLink(call, false) ?? findLink(call, true) ?? refuse(call, call.cause ?? 'unknown name');
    return originText(call, link) + mountText(call) + link.path + queryText(call) + fragmentText(call);
  };
}
