// This code is added to the generated browser module only if some route is inside a `host()`.
import type { RowData, SlotData } from '../../data.js';
import { readRow } from '../read.js';
import type { Call, Page, PageHost, Texts } from '../types.js';
import { LONGEST_HOSTNAME, parseUrl } from '../url-text.js';

/** Returns the page's host name without a trailing dot, because `example.com.` is the same host as `example.com`. */
function hostnameOf({ location }: Page): string | undefined {
  return location?.hostname.replace(/\.$/, '');
}

/**
 * Matches a host name against a host pattern, and returns the captured values. Returns `undefined` if the name is
 * invalid, or if a browser would change it before sending it, as `Acme.example.com` becomes `acme.example.com`.
 */
export function readHost(slots: readonly SlotData[], host: RowData, hostname: string): Texts | undefined {
  const isValid = hostname.length <= LONGEST_HOSTNAME && /^[\w-]+(\.[\w-]+)*$/.test(hostname);
  return isValid && parseUrl(`http://${hostname}`)?.host === hostname ? readRow(slots, host, hostname) : undefined;
}

/** Lists the host patterns that match the current page's host name, in table order. */
export function hostsOfPage({ table, page }: Call): PageHost[] {
  return (table.hosts ?? []).flatMap((host, index) => {
    const slots = host.slots.map((each) => table.slots[each]);
    const texts = readHost(slots, host, hostnameOf(page) ?? '');
    return texts ? [{ index, texts }] : [];
  });
}

/**
 * Returns the scheme, host and port for a link to an endpoint inside a `host()`, such as `https://a.example.com`.
 * Returns an empty string if the link stays on the current page's host and the caller passed no `origin`.
 */
export function originFor(hostname: string, origin: URL | undefined, page: Page): string {
  if (!origin && hostname === hostnameOf(page)) return '';
  const protocol = origin?.protocol ?? (page.location ? '' : 'https:');
  const port = (origin ?? page.location)?.port;
  return `${protocol}//${hostname}${port ? `:${port}` : ''}`;
}
