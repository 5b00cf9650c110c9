// From a call of `reverse` to the entries that it may mean, and from the first one's path to the link.
import { show } from '../errors/messages.js';
import { failReverse } from '../errors/options.js';
import { remember } from '../regex/maps.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Endpoint, type Namespace } from '../table/row.js';
import type { ReverseOptions } from '../types/router.js';
import { originOf } from '../url/host.js';
import { encodeFragment, encodeQuery } from '../url/query.js';
import { Reversible } from './entry.js';
import { failure } from './failure.js';
import { findEndpoints } from './names.js';
import { Refusal } from './values.js';
import type { Lender } from './writer.js';

export const REVERSE_OPTIONS = ['query', 'fragment', 'currentApp', 'language', 'origin'];

const NO_VALUES = {};

/** The request that a link is written for. */
export interface Viewpoint extends Lender {
  readonly currentApp: string | undefined;
  readonly language: string | undefined;
  /** Encoded; it goes before every path. */
  readonly mount: string;
  /** The entries of one name in the order to try them, with and without borrowing. */
  attempts(entries: readonly Reversible[]): Iterable<Pick<Reversible, 'write'>>;
  /** What stands before the path of a link to that host. */
  leadTo(hostname: string): string;
}

type Entries = readonly Reversible[];

/** What a name meant under the last `currentApp`, since a page's links share that. `byApp` is there if it matters. */
interface Meaning {
  readonly app: string | undefined;
  readonly entries: Entries;
  readonly byApp: Map<string | undefined, Entries> | undefined;
}

export class Reverser {
  readonly #root: Namespace;
  readonly #resolver: Resolver;
  readonly #reversibles = new Map<Endpoint, Reversible>();
  /** Only what was found is kept, so the table bounds its size. */
  readonly #meanings = new Map<unknown, Meaning>();
  #lastOrigin: { readonly text: string; readonly origin: URL | undefined } | undefined;

  constructor(root: Namespace, resolver: Resolver) {
    this.#root = root;
    this.#resolver = resolver;
  }

  reverse(wanted: unknown, given: unknown, options: ReverseOptions | undefined | null, from?: Viewpoint): string {
    for (const key in options) {
      if (!REVERSE_OPTIONS.includes(key) && options[key as keyof ReverseOptions] !== undefined) {
        failReverse(`unknown option ${show(key)}; the options of reverse are ${REVERSE_OPTIONS.join(', ')}`);
      }
    }
    const entries = this.entriesFor(wanted, (options?.currentApp ?? from?.currentApp) || undefined);
    const language =
      options?.language ?? from?.language ?? (typeof wanted === 'object' ? this.#rowOf(wanted)?.language : undefined);
    const values = given ?? NO_VALUES;
    if (typeof values !== 'object') {
      failReverse(`no URL for ${this.#show(wanted)}: pass its values as an object or an array, not ${show(values)}`);
    }

    let refusal: Refusal | undefined;
    for (const entry of from?.attempts(entries) ?? entries) {
      const written = entry.write(values, language);
      if (typeof written !== 'string') {
        refusal ??= written;
        continue;
      }
      const link = this.#placed(written, options?.origin ?? undefined, from);
      return options ? link + encodeQuery(options.query) + encodeFragment(options.fragment) : link;
    }
    throw failure({ wanted: this.#show(wanted), values, language, lender: from }, entries, refusal);
  }

  /** In the order to try them. Throws `NoReverseMatch` if there are none. */
  entriesFor(wanted: unknown, currentApp: string | undefined): Entries {
    const known = this.#meanings.get(wanted);
    return known && (known.app === currentApp || !known.byApp)
      ? known.entries
      : this.#find(wanted, currentApp, known?.byApp);
  }

  reversibleOf(endpoint: Endpoint): Reversible {
    return remember(this.#reversibles, endpoint, () => new Reversible(endpoint, this.#resolver));
  }

  #find(wanted: unknown, app: string | undefined, byApp: Meaning['byApp']): Entries {
    let entries = byApp?.get(app);
    if (!entries) {
      const row = this.#rowOf(wanted);
      const { endpoints, isRelative } = row ? { endpoints: [row.endpoint] } : findEndpoints(this.#root, wanted, app);
      entries = endpoints.map((endpoint) => this.reversibleOf(endpoint));
      if (isRelative) byApp ??= new Map();
      if (app === undefined || this.#root.children?.has(app.split(':'))) byApp?.set(app, entries);
    }
    this.#meanings.set(wanted, { app, entries, byApp });
    return entries;
  }

  #rowOf(wanted: unknown): Row | undefined {
    const row = wanted as Row | null | undefined;
    return row && this.#resolver.rows[row.index] === row ? row : undefined;
  }

  #show(wanted: unknown): string {
    const row = this.#rowOf(wanted);
    return show(row ? (row.name ?? row.pattern) : wanted);
  }

  /** `written` is a path, or a host name and a path. */
  #placed(written: string, given: ReverseOptions['origin'], from: Viewpoint | undefined): string {
    const hostname = this.#resolver.hosts.length > 0 ? written.slice(0, written.indexOf('/')) : '';
    const path = (from?.mount ?? '') + (hostname ? written.slice(hostname.length) : written);
    if (given === undefined) return hostname ? (from?.leadTo(hostname) ?? `https://${hostname}`) + path : path;
    // A site has one origin, or few, and parsing it takes longer than writing the link.
    const text = String(given);
    if (this.#lastOrigin?.text !== text) this.#lastOrigin = { text, origin: originOf(text) };
    const { protocol, host, port } =
      this.#lastOrigin.origin ??
      failReverse(`origin must be an absolute URL such as "https://example.com", not ${show(given)}`);
    return `${protocol}//${hostname ? hostname + (port && `:${port}`) : host}${path}`;
  }
}
