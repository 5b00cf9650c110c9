// A request, as the links that are written for it see it.
import { NONE } from '../define/part.js';
import { groupBy, remember } from '../regex/maps.js';
import { Resolver, type HostMatch } from '../resolve/resolver.js';
import { Reversible } from '../reverse/entry.js';
import { slotsIn, type Slot } from '../reverse/forms.js';
import type { Viewpoint } from '../reverse/reverser.js';
import type { Written } from '../reverse/values.js';
import { Row, type Endpoint, type Host, type Site } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { restoreSlashes } from '../url/decode.js';
import type { Authority } from '../url/host.js';
import type { Address } from './address.js';
import type { Outcome } from './search.js';

type Attempt = Pick<Reversible, 'write'>;

/** Entries of one name by their host, so that 10,000 sites with a `home` each are not searched one by one. */
const byHost = new WeakMap<readonly Reversible[], Map<Host, Reversible[]>>();

export class RequestViewpoint implements Viewpoint {
  readonly currentApp: string | undefined;
  readonly mount: string;
  readonly #authority: Authority;
  readonly #resolver: Resolver;
  readonly #row: Row | undefined;
  readonly #target: string;
  /** Whether there may be anything to lend. */
  readonly #hasCaptures: boolean;
  #captured: Map<string, string | undefined> | undefined;
  #hosts: readonly HostMatch[] | undefined;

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
    const { parts = NONE, host } = this.#row ?? {};
    this.#hasCaptures =
      (this.#row ? host : authority.hostname) !== undefined ||
      parts.some(({ captures }, at) => at < parts.length - 1 && captures.length > 0);
    this.mount = mount;
    this.#authority = authority;
  }

  /** Nothing is borrowed while an entry can do without. */
  attempts(entries: readonly Reversible[]): Iterable<Attempt> {
    if (entries.length > 1) return this.#attemptsByHost(entries);
    return this.#canLend(entries[0]) ? [entries[0], this.#borrowing(entries[0])] : entries;
  }

  leadTo(hostname: string): string {
    return hostname === this.#authority.hostname ? '' : `//${hostname}${this.#authority.port}`;
  }

  *#attemptsByHost(entries: readonly Reversible[]): Generator<Attempt> {
    for (const group of this.#rank(entries)) {
      yield* group;
      for (const entry of group) if (this.#canLend(entry)) yield this.#borrowing(entry);
    }
  }

  #canLend({ endpoint }: Reversible): boolean {
    return this.#hasCaptures && this.sharedDepth(endpoint) > 0;
  }

  #borrowing(entry: Reversible): Attempt {
    return { write: (values, language) => entry.write(values, language, this) };
  }

  /** The row's own host, then any other that takes the request's, then all. */
  #rank(entries: readonly Reversible[]): (readonly Reversible[])[] {
    if (this.#authority.hostname === undefined) return [entries];
    const groups = remember(byHost, entries, () => groupBy(entries, ({ endpoint }) => endpoint.site.host));
    const own = this.#row?.endpoint.site.host;
    const hosts = this.#ownHosts().toSorted((a, b) => Number(b.host === own) - Number(a.host === own));
    return [...hosts.map(({ host }) => groups.get(host) ?? NONE), entries];
  }

  #ownHosts(): readonly HostMatch[] {
    return (this.#hosts ??= this.#resolver.hostsOf(this.#authority.hostname));
  }

  /** Where no row matched, a `host` that takes the request's still lends, so that an error page can link home. */
  sharedDepth(endpoint: Endpoint): number {
    if (!this.#row) {
      return this.#ownHosts().some(({ host }) => host === endpoint.site.host) ? endpoint.site.hostDepth + 1 : 0;
    }
    let own = this.#row.endpoint.site;
    let other = endpoint.site;
    while (own !== other) {
      if (own.depth > other.depth) own = own.outer as Site;
      else other = other.outer as Site;
    }
    return own.depth;
  }

  lend({ key, capture, depth, number }: Slot, { site }: Endpoint): Written | undefined {
    const text =
      site.host && depth === site.hostDepth
        ? this.#ownHosts().find(({ host }) => host === site.host)?.texts[number]
        : this.#row && (this.#captured ??= this.#readAgain(this.#row)).get(key);
    if (text === undefined) return undefined;
    return capture.list ? text.split(capture.list.separator).map(restoreSlashes) : restoreSlashes(text);
  }

  /** Not from `kwargs`, which a route's own variable may have overwritten, or middleware may have changed. */
  #readAgain(row: Row): Map<string, string | undefined> {
    const { index, bounds } = this.#resolver;
    const path = readPath(this.#target, bounds) as string;
    this.#resolver.findRow(row.endpoint.site.host, path, row.index, row.index + 1);
    const texts = index.textsIn(path);
    return new Map(slotsIn(row.parts).map(({ key, number }) => [key, texts[number]]));
  }
}
