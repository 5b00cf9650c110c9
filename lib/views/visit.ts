// Tells `context.reverse` what it needs to know of the current request: its host, its language and the values in its
// path.
import { NONE } from '../define/part.js';
import { groupBy, remember } from '../maps.js';
import type { Args } from '../resolve/layout.js';
import { Resolver, type HostMatch, type RowMatch } from '../resolve/resolver.js';
import type { Visit } from '../reverse/call.js';
import { numberIn, type Slot } from '../reverse/forms.js';
import { Row, sharedDepthOf, type Endpoint, type Host } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { restoreSlashes } from '../url/decode.js';
import type { Authority } from '../url/host.js';
import type { Address } from '../protocol/address.js';

/**
 * Caches the builders of a name by their host, so that 10,000 hosts that each have a `home` are not searched one by
 * one. It holds one map for each list of builders.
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
   * Groups routes of one name in the order to try them: those of the current row's host, those of other hosts that
   * match the request, then all.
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

  /**
   * Returns how many enclosing entries the request shares with a route. On a miss, a `host` that matches the request
   * still counts, so that a 404 page can link home.
   */
  sharedDepth({ site }: Endpoint): number {
    const depth = this.#row ? sharedDepthOf(this.#row.endpoint.site, site) : 0;
    const isOnHost = this.#isMiss && this.#ownHosts().some(({ host }) => host === site.host);
    return isOnHost && (!this.#row || depth === site.hostDepth) ? site.hostDepth + 1 : depth;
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
   * Reads the captured texts from the path again. `kwargs` would not do: middleware may have changed it, and a route's
   * variable hides an include's of the same name.
   */
  #ownTexts({ endpoint, index }: Row): Args {
    if (this.#texts) return this.#texts;
    const path = readPath(this.#target, this.#resolver.bounds) as string;
    return (this.#texts = this.#resolver.findRow(endpoint.site.host, path, index, index + 1)?.texts ?? []);
  }
}
