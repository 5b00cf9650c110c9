// From a call of `reverse` to the entries that it may mean, and from the first one's path to the link.
import { NoReverseMatch } from '../errors/classes.js';
import { show } from '../errors/messages.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Endpoint, type Namespace } from '../table/row.js';
import type { ReverseOptions } from '../types/router.js';
import { originOf, type Authority, type Origin } from '../url/host.js';
import { encodeFragment, encodeQuery } from '../url/query.js';
import { Reversible } from './entry.js';
import { failure } from './failure.js';
import { deploymentsIn, findEndpoints } from './names.js';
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
  readonly authority: Authority;
  /** Entries of one name, in the groups to try one after the other. */
  rank(entries: readonly Reversible[]): readonly (readonly Reversible[])[];
}

type Entries = readonly Reversible[];

export class Reverser {
  readonly #root: Namespace;
  readonly #resolver: Resolver;
  readonly #reversibles = new Map<Endpoint, Reversible>();
  /** Only what was found is kept, so the table bounds its size. A name that `currentApp` changes has a map by that. */
  readonly #meanings = new Map<unknown, Entries | Map<string | undefined, Entries>>();
  #deployed: { readonly paths: ReadonlySet<string | undefined>; readonly repeated: ReadonlySet<string> } | undefined;
  #lastOrigin: { readonly text: string; readonly origin: Origin } | undefined;

  constructor(root: Namespace, resolver: Resolver) {
    this.#root = root;
    this.#resolver = resolver;
  }

  reverse(wanted: unknown, given: unknown, options: ReverseOptions | undefined | null, from?: Viewpoint): string {
    for (const key in options) {
      const isKnown = key === 'query' || key === 'language' || REVERSE_OPTIONS.includes(key);
      if (!isKnown && options[key as keyof ReverseOptions] !== undefined) {
        throw new NoReverseMatch(
          `unknown option ${show(key)}; the options of reverse are ${REVERSE_OPTIONS.join(', ')}`,
        );
      }
    }
    const entries = this.entriesFor(wanted, (options?.currentApp ?? from?.currentApp) || undefined);
    const language =
      options?.language ?? from?.language ?? (typeof wanted === 'object' ? this.#rowOf(wanted)?.language : undefined);
    const values = given ?? NO_VALUES;
    if (typeof values !== 'object') {
      throw new NoReverseMatch(
        `no URL for ${this.#show(wanted)}: pass its values as an object or an array, not ${show(values)}`,
      );
    }

    let refusal: Refusal | undefined;
    const groups = from && entries.length > 1 ? from.rank(entries) : undefined;
    for (let group = 0; group < (groups?.length ?? 1); group++) {
      const members = groups?.[group] ?? entries;
      // Nothing is borrowed from the request while an entry can do without.
      for (let at = 0; at < (from ? 2 : 1) * members.length; at++) {
        const borrows = at >= members.length;
        const result = members[borrows ? at - members.length : at].write(values, language, borrows ? from : undefined);
        if (typeof result !== 'string') {
          refusal ??= result;
          continue;
        }
        const { hasHost } = members[borrows ? at - members.length : at];
        const link =
          hasHost || isSet(options?.origin)
            ? this.#placed(result, options?.origin, from)
            : from
              ? from.mount + result
              : result;
        return options ? link + encodeQuery(options.query) + encodeFragment(options.fragment) : link;
      }
    }
    throw failure({ wanted: this.#show(wanted), values, language, lender: from }, entries, refusal);
  }

  /** In the order to try them. Throws `NoReverseMatch` if there are none. */
  entriesFor(wanted: unknown, currentApp: string | undefined): Entries {
    const known = this.#meanings.get(wanted);
    return (
      (Array.isArray(known) ? known : (known as Map<unknown, Entries> | undefined)?.get(currentApp)) ??
      this.#find(wanted, currentApp)
    );
  }

  reversibleOf(endpoint: Endpoint): Reversible {
    const reversible = this.#reversibles.get(endpoint) ?? new Reversible(endpoint, this.#resolver);
    this.#reversibles.set(endpoint, reversible);
    return reversible;
  }

  #find(wanted: unknown, currentApp: string | undefined): Entries {
    const row = this.#rowOf(wanted);
    const endpoints = row ? [row.endpoint] : findEndpoints(this.#root, wanted, currentApp);
    const entries = endpoints.map((endpoint) => this.reversibleOf(endpoint));
    const { paths, repeated } = (this.#deployed ??= deploymentsIn(this.#root));
    if (
      typeof wanted !== 'string' ||
      !wanted
        .split(':')
        .slice(0, -1)
        .some((step) => repeated.has(step))
    ) {
      this.#meanings.set(wanted, entries);
    } else if (paths.has(currentApp)) {
      const byApp = (this.#meanings.get(wanted) ?? new Map()) as Map<string | undefined, Entries>;
      this.#meanings.set(wanted, byApp.set(currentApp, entries));
    }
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
  #placed(written: string, origin: ReverseOptions['origin'], from: Viewpoint | undefined): string {
    const hostname = written.slice(0, written.indexOf('/'));
    const path = (from?.mount ?? '') + written.slice(hostname.length);
    if (isSet(origin)) {
      const { protocol, host, port } = this.#read(origin);
      return `${protocol}//${hostname ? hostname + port : host}${path}`;
    }
    if (!from) return `https://${written}`;
    return hostname === from.authority.hostname ? path : `//${hostname}${from.authority.port}${path}`;
  }

  /** A site has one origin, or few, and parsing it takes longer than writing the link. */
  #read(given: string | { readonly href: string }): Origin {
    const text = typeof given === 'string' ? given : given.href;
    const origin = this.#lastOrigin && text === this.#lastOrigin.text ? this.#lastOrigin.origin : originOf(text);
    if (!origin) {
      throw new NoReverseMatch(
        `origin must be an absolute URL such as "https://example.com", not ${show(text ?? given)}`,
      );
    }
    this.#lastOrigin = { text, origin };
    return origin;
  }
}

function isSet<Value>(value: Value): value is NonNullable<Value> {
  return value !== undefined && value !== null;
}
