// Implements `reverse`. It finds the endpoints with the given name, takes the path from the first one that the values
// fit, and adds the origin, query and fragment.
import { show } from '../input/messages.js';
import { failReverse } from '../input/options.js';
import { remember } from '../maps.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Endpoint, type Namespace } from '../table/row.js';
import type { ReverseOptions } from '../types/router.js';
import { originOf } from '../url/host.js';
import { encodeFragment, encodeQuery } from '../url/query.js';
import { Builder } from './builder.js';
import { Call, NO_VALUES, type Visit } from './call.js';
import { failure } from './failure.js';
import { findEndpoints } from './names.js';

export const REVERSE_OPTIONS = ['query', 'fragment', 'currentApp', 'language', 'origin'];

export class Reverser {
  readonly #root: Namespace;
  readonly #resolver: Resolver;
  // The three caches below hold only names, views, rows and endpoints that exist. So the table's size bounds theirs,
  // however often `reverse` is called.
  readonly #builders = new Map<Endpoint, Builder>();
  readonly #lists = new Map<readonly Endpoint[], readonly Builder[]>();
  /**
   * Caches the last result of `buildersFor` for each name or view. A name such as `polls:index` can mean different
   * endpoints for different values of the `currentApp` option. So `app` records the `currentApp` that was used, or is
   * `null` if that option makes no difference.
   */
  readonly #found = new Map<unknown, { app: string | undefined | null; builders: readonly Builder[] }>();
  #lastOrigin: { readonly text: string; readonly origin: URL | undefined } | undefined;

  constructor(root: Namespace, resolver: Resolver) {
    this.#root = root;
    this.#resolver = resolver;
  }

  reverse(wanted: unknown, given: unknown, options: ReverseOptions | undefined | null, visit?: Visit): string {
    for (const key in options) {
      if (!REVERSE_OPTIONS.includes(key) && options[key as keyof ReverseOptions] !== undefined) {
        failReverse(`unknown option ${show(key)}; the options of reverse are ${REVERSE_OPTIONS.join(', ')}`);
      }
    }
    const builders = this.buildersFor(wanted, (options?.currentApp ?? visit?.currentApp) || undefined);
    const values = given ?? NO_VALUES;
    if (typeof values !== 'object') {
      failReverse(`no URL for ${this.#show(wanted)}: pass its values as an object or an array, not ${show(values)}`);
    }
    const call = this.callOf(values, visit);

    const rowLanguage = typeof wanted === 'object' ? this.#rowOf(wanted)?.language : undefined;
    let language = options?.language ?? visit?.language ?? rowLanguage;
    let written = firstLink(builders, call, language);
    // The request may be in French, while the endpoint exists only in English and German. Unless the caller explicitly
    // asked for French, such an endpoint is tried again, normally in its default language.
    if (written === undefined && (options?.language ?? undefined) === undefined && language !== rowLanguage) {
      const lacking = builders.filter((builder) => !builder.speaks(language));
      written = firstLink(lacking, call, rowLanguage);
      if (lacking.length === builders.length) language = rowLanguage;
    }
    if (written === undefined) throw failure(this.#show(wanted), builders, call, language);
    const link = this.#placed(written, options?.origin ?? undefined, visit);
    return options ? link + encodeQuery(options.query) + encodeFragment(options.fragment) : link;
  }

  /**
   * Returns the builder of each endpoint that `wanted` refers to, in the order to try them. `wanted` is a name, a view
   * or a row. Throws `NoReverseMatch` if there is no such endpoint.
   */
  buildersFor(wanted: unknown, currentApp: string | undefined): readonly Builder[] {
    const known = this.#found.get(wanted);
    if (known && (known.app === null || known.app === currentApp)) return known.builders;
    const row = this.#rowOf(wanted);
    const { endpoints, dependsOnApp } = row
      ? { endpoints: [row.endpoint] }
      : findEndpoints(this.#root, wanted, currentApp);
    const builders = remember(this.#lists, endpoints, () => endpoints.map((endpoint) => this.builderOf(endpoint)));
    this.#found.set(wanted, { app: dependsOnApp ? currentApp : null, builders });
    return builders;
  }

  builderOf(endpoint: Endpoint): Builder {
    return remember(this.#builders, endpoint, () => new Builder(endpoint, this.#resolver));
  }

  protected callOf(values: object, visit: Visit | undefined): Call {
    return new Call(values, visit);
  }

  #rowOf(wanted: unknown): Row | undefined {
    const row = wanted as Row | null | undefined;
    return row && this.#resolver.rows[row.index] === row ? row : undefined;
  }

  #show(wanted: unknown): string {
    const row = this.#rowOf(wanted);
    return show(row ? (row.name ?? row.pattern) : wanted);
  }

  /**
   * Completes a link by adding the origin, if it needs one, and the mount point. `written` is a path such as `/about/`,
   * or `shop.example.com/about/` for an endpoint inside a `host()`.
   */
  #placed(written: string, given: ReverseOptions['origin'], visit: Visit | undefined): string {
    const hostname = this.#resolver.hosts.length > 0 ? written.slice(0, written.indexOf('/')) : '';
    const path = (visit?.mount ?? '') + (hostname ? written.slice(hostname.length) : written);
    if (given === undefined) return hostname ? (visit?.leadTo(hostname) ?? `https://${hostname}`) + path : path;
    // The last parsed origin is cached. Parsing takes longer than writing the link, and most apps use only one origin.
    const text = String(given);
    if (this.#lastOrigin?.text !== text) this.#lastOrigin = { text, origin: originOf(text) };
    const { protocol, host, port } =
      this.#lastOrigin.origin ??
      failReverse(`origin must be an absolute URL such as "https://example.com", not ${show(given)}`);
    return `${protocol}//${hostname ? hostname + (port && `:${port}`) : host}${path}`;
  }
}

function firstLink(builders: readonly Builder[], call: Call, language: string | undefined): string | undefined {
  if (builders.length < 2 || !call.visit) return firstLinkIn(builders, call, language);
  let link: string | undefined;
  for (const group of call.visit.rank(builders)) link ??= firstLinkIn(group, call, language);
  return link;
}

/**
 * Returns a link from the first builder in `group` that takes the call. Borrowing values from the current request is a
 * last resort: every builder is first tried with only the caller's values.
 */
function firstLinkIn(group: readonly Builder[], call: Call, language: string | undefined): string | undefined {
  let link: string | undefined;
  for (let at = 0; link === undefined && at < group.length; at++) link = group[at].build(call, language, 0);
  for (let at = 0; link === undefined && at < group.length; at++) {
    const sharedDepth = call.visit?.sharedDepth(group[at].endpoint);
    if (sharedDepth) link = group[at].build(call, language, sharedDepth);
  }
  return link;
}
