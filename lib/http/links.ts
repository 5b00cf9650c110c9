// A request, as the links that are written for it see it.
import { groupBy } from '../regex/group-by.js';
import { Resolver, treeOf } from '../resolve/resolver.js';
import { Reversible } from '../reverse/entry.js';
import { slotsIn } from '../reverse/forms.js';
import type { Viewpoint } from '../reverse/reverser.js';
import { NONE, Row, type Endpoint, type Host, type Site } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import type { Authority } from '../url/host.js';
import type { Address } from './address.js';
import type { Outcome } from './search.js';

/** Entries of one name by their host, so that 10,000 sites with a `home` each are not searched one by one. */
const byHost = new WeakMap<readonly Reversible[], Map<Host, Reversible[]>>();

export class RequestViewpoint implements Viewpoint {
  readonly currentApp: string | undefined;
  readonly mount: string;
  readonly authority: Authority;
  readonly #resolver: Resolver;
  readonly #row: Row | undefined;
  readonly #target: string;
  #captured: Map<string, string | undefined> | undefined;
  #hosts: readonly Host[] | undefined;

  constructor(
    resolver: Resolver,
    { mount, authority }: Address,
    outcome: Outcome,
    readonly language: string | undefined,
  ) {
    this.#resolver = resolver;
    this.#row = outcome.match?.route;
    this.#target = outcome.match ? outcome.target : '';
    this.currentApp = this.#row?.namespace;
    this.mount = mount;
    this.authority = authority;
  }

  /** The row's own host, then any other that takes the request's, then all. */
  rank(entries: readonly Reversible[]): (readonly Reversible[])[] {
    if (this.authority.hostname === undefined) return [entries];
    const groups = byHost.get(entries) ?? groupBy(entries, ({ endpoint }) => endpoint.site.host);
    byHost.set(entries, groups);
    const own = this.#row?.endpoint.site.host;
    this.#hosts ??= this.#resolver
      .hostsOf(this.authority.hostname)
      .map(({ host }) => host)
      .toSorted((a, b) => Number(b === own) - Number(a === own));
    return [...this.#hosts.map((host) => groups.get(host) ?? NONE), entries];
  }

  sharedDepth(endpoint: Endpoint): number {
    if (!this.#row) return 0;
    let own = this.#row.endpoint.site;
    let other = endpoint.site;
    while (own !== other) {
      if (own.depth > other.depth) own = own.outer as Site;
      else other = other.outer as Site;
    }
    return own.depth;
  }

  captured(key: string): string | undefined {
    return (this.#captured ??= this.#readAgain(this.#row as Row)).get(key);
  }

  /** Not from `kwargs`, which a route's own variable may have overwritten, or middleware may have changed. */
  #readAgain(row: Row): Map<string, string | undefined> {
    const { index, bounds } = this.#resolver;
    const { host, hostDepth } = row.endpoint.site;
    const path = readPath(this.#target, bounds) as string;
    index.find(treeOf(host), path, bounds.base.length, false, row.index, row.index + 1);
    const texts = index.textsIn(path);
    const captured = new Map(slotsIn(row.parts).map(({ key, number }) => [key, texts[number]]));
    const [read] = host ? this.#resolver.hostsOf(this.authority.hostname, host.index, host.index + 1) : [];
    for (const { key, number } of read ? slotsIn(read.host.parts, hostDepth) : []) {
      captured.set(key, read.texts[number]);
    }
    return captured;
  }
}
