// A module gets this code only if its table has routes inside a `host`.
import type { RowData, SlotData } from '../../data.js';
import { readRow } from '../read.js';
import type { Call, Page, PageHost, Texts } from '../types.js';
import { parseUrl } from '../url-text.js';

const LONGEST_HOSTNAME = 253;

/** `example.com.` is the same host as `example.com`. */
function hostnameOf({ location }: Page): string | undefined {
  return location?.hostname.replace(/\.$/, '');
}

/** Reads a host's variables, but only from a host name that a browser would keep as it is. */
export function readHost(slots: readonly SlotData[], host: RowData, hostname: string): Texts | undefined {
  const isValid = hostname.length <= LONGEST_HOSTNAME && /^[\w-]+(\.[\w-]+)*$/.test(hostname);
  return isValid && parseUrl(`http://${hostname}`)?.host === hostname ? readRow(slots, host, hostname) : undefined;
}

/** Lists the host patterns that match the page, in the table's order. */
export function hostsOfPage({ table, page }: Call): PageHost[] {
  return (table.hosts ?? []).flatMap((host, index) => {
    const slots = host.slots.map((each) => table.slots[each]);
    const texts = readHost(slots, host, hostnameOf(page) ?? '');
    return texts ? [{ index, texts }] : [];
  });
}

/** Gives what stands before the path of a link to a host. A link to the page's own host is only a path. */
export function originFor(hostname: string, origin: URL | undefined, page: Page): string {
  if (!origin && hostname === hostnameOf(page)) return '';
  const protocol = origin?.protocol ?? (page.location ? '' : 'https:');
  const port = (origin ?? page.location)?.port;
  return `${protocol}//${hostname}${port ? `:${port}` : ''}`;
}
