// Tells `context.reverse` what it needs to know of the current request: its host, its language and the values in its
// path.
import { NONE } from '../define/part.js';
import { groupBy, remember } from '../maps.js';
import type { Args } from '../resolve/kwargs.js';
import { Resolver, type HostMatch, type RowMatch } from '../resolve/resolver.js';
import type { Visit } from '../reverse/call.js';
import { numberIn, type Slot } from '../reverse/forms.js';
import { Row, sharedDepthOf, type Endpoint, type Host } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { restoreSlashes } from '../url/decode.js';
import type { Authority } from '../url/host.js';
import type { Address } from '../protocol/address.js';

/**
 * Many endpoints can share a name: for example, 10,000 hosts may each have one named `home`. This cache groups the
 * builders of one name by host, so that `reverse` finds the current host's `home` without a linear search. It holds one
 * map for each list of builders.
 */
const byHost = new WeakMap<object, Map<Host, unknown[]>>();

export class RequestVisit implements Visit {
  readonly currentApp: string | undefined;
  readonly mount: string;
  readonly #authority: Authority;
  readonly #resolver: Resolver;
  readonly #row: Row | undefined;
  readonly #target: string;
  readonly #isMiss: boolean;
  #texts: Args | undefined;
  #hosts: readonly HostMatch[] | undefined;

  constructor(
    resolver: Resolver,
    { mount, authority }: Pick<Address, 'mount' | 'authority'>,
    outcome: { readonly match: RowMatch | undefined; readonly target: string; readonly isMiss: boolean },
    readonly language: string | undefined,
  ) {
    this.#resolver = resolver;
    this.#row = outcome.match?.route;
    this.#target = outcome.target;
    this.#isMiss = outcome.isMiss;
    this.currentApp = this.#row?.namespace;
    this.mount = mount;
    this.#authority = authority;
  }

  /**
   * Decides the order in which `reverse` tries endpoints that share a name. It returns these groups:
   * 1. The endpoints in the same `host()` as the row that matched the request.
   * 2. The endpoints in each other `host()` whose pattern matches the request's host name.
   * 3. All the endpoints, as a fallback.
   */
  rank<Each extends { endpoint: Endpoint }>(builders: readonly Each[]): (readonly Each[])[] {
    if (this.#authority.hostname === undefined) return [builders];
    const groups = remember(byHost, builders, () => groupBy(builders, ({ endpoint }) => endpoint.site.host));
    const own = this.#row?.endpoint.site.host;
    const hosts = this.#ownHosts().toSorted((a, b) => Number(b.host === own) - Number(a.host === own));
    return [...hosts.map(({ host }) => (groups.get(host) ?? NONE) as readonly Each[]), builders];
  }

  leadTo(hostname: string): string {
    return hostname === this.#authority.hostname ? '' : `//${hostname}${this.#authority.port}`;
  }

  sharedDepth({ site, rows }: Endpoint): number {
    const depth = this.#row ? sharedDepthOf(this.#row.endpoint.site, site) : 0;
    // A miss has at most a miss row, but its links can still borrow values from the host name. For example, the 404
    // page for `acme.example.com/typo` can borrow `tenant` from `<tenant>.example.com`.
    if (!this.#isMiss || !this.#ownHosts().some(({ host }) => host === site.host)) return depth;
    // The miss row must not lend its values to an include that it does not share.
    const unshared = this.#row ? rows[0].parts.slice(depth, site.hostDepth) : NONE;
    return unshared.some(({ captures }) => captures.length > 0) ? depth : Math.max(depth, site.hostDepth + 1);
  }

  lend(slot: Slot, { site, rows }: Endpoint): string | string[] | undefined {
    const text = slot.isInHost
      ? this.#ownHosts().find(({ host }) => host === site.host)?.texts[numberIn(rows[0], slot)]
      : this.#row && this.#ownTexts(this.#row)[numberIn(this.#row, slot)];
    if (text === undefined) return undefined;
    const { list } = slot.capture;
    return list ? text.split(list.separator).map(restoreSlashes) : restoreSlashes(text);
  }

  #ownHosts(): readonly HostMatch[] {
    return (this.#hosts ??= this.#resolver.hostsOf(this.#authority.hostname));
  }

  /**
   * Returns the raw text of each variable in the request's path, so that a link can borrow it. The path is matched
   * again, because `context.kwargs` is unreliable here:
   * - Middleware may have changed `kwargs`.
   * - If a route and its include both have a variable named `id`, `kwargs.id` holds only the route's value. A link to
   *   another route in that include needs the include's value.
   */
  #ownTexts({ endpoint, index }: Row): Args {
    if (this.#texts) return this.#texts;
    const path = readPath(this.#target, this.#resolver.bounds) as string;
    return (this.#texts = this.#resolver.findRow(endpoint.site.host, path, index, index + 1)?.texts ?? []);
  }
}
