// Lists the possible ways to answer a request, called outcomes, in order: each row that matches, then redirects (such
// as `/about` to `/about/`), then a 404. The first is used, unless its view passes.
import type { Kwargs } from '../resolve/kwargs.js';
import { respellingsOf } from '../resolve/letter-case.js';
import type { Resolver, RowMatch } from '../resolve/resolver.js';
import type { Endpoint } from '../table/row.js';
import { isBelow, readPath } from '../url/bounds.js';
import { encodePath } from '../url/encode.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { locationOf, twinOf, type Address } from '../protocol/address.js';
import { canonicalMiddleware, canonicalPath, mayBounce } from '../views/canonical.js';
import { HttpError } from '../protocol/http-error.js';
import type { Callable } from '../views/marks.js';
import { redirectPage, type Page } from '../protocol/page.js';
import { rankLanguages, type LanguageRange } from './accept-language.js';
import { plainSpelling } from './needless-escapes.js';
import { Settings } from './settings.js';

export interface Outcome {
  /** The match of the row whose middleware will run. For a miss, it is that of a miss row, if one matches. */
  readonly match: RowMatch | undefined;
  /**
   * The URL that the row matched. It differs from the requested URL if it has another last slash or letter case, or a
   * language prefix such as `/en` was inserted.
   */
  readonly target: string;
  readonly isMiss: boolean;
  /** A redirect to send instead of calling the row's view. */
  readonly page?: Page;
  /**
   * Middleware that must run before the redirect is sent, such as `requireLogin` in
   * `byMethod({ GET: [requireLogin, view] })`. A redirect can itself leak data. For example, correcting `/post/7/` to
   * `/post/7-secret-plan/` reveals the post's title.
   */
  readonly methodUse?: readonly Callable[];
  /**
   * If true, the response's body is discarded. This is set when we answer `OPTIONS /admin` with the view of `/admin/`.
   * A proxy may protect only `/admin/`, so that page's content must not be sent.
   */
  readonly dropsBody?: boolean;
  /** The value for the response's `Vary` header, such as `Accept-Language` on a redirect to the visitor's language. */
  readonly vary?: string;
  /** Holds the error if the request cannot be routed at all, such as the 400 for a malformed escape. */
  readonly failure?: { readonly error: unknown };
}

export const MISS: Outcome = { match: undefined, target: '', isMiss: true };

const NONE_PASSED: ReadonlySet<Endpoint> = new Set();

/** Returns the kwargs that an outcome's endpoint would get for the same path with a last slash, if it would match. */
export function kwargsWithSlash(
  { match, target }: Outcome,
  resolver: Resolver,
  { authority }: Address,
): Kwargs | undefined {
  const { path } = splitTarget(target);
  for (const { route, kwargs } of resolver.matchesOf(path.replace(/\/?$/, '/'), authority.hostname, 0)) {
    if (route.endpoint === match?.route.endpoint) return kwargs;
  }
  return undefined;
}

/** Gives `path` a last slash if `model` has one, and otherwise none. The two differ by at most that one slash. */
function withSlashOf(model: string, path: string): string {
  const surplus = path.split('/').length - model.split('/').length;
  if (surplus === 0) return path;
  return surplus > 0 ? path.slice(0, -1) : `${path}/`;
}

export class Search {
  readonly #address: Address;
  readonly #settings: Settings;
  #first: RowMatch | null = null;
  #later: Generator<Outcome, void> | undefined;
  #passed = NONE_PASSED;

  constructor(address: Address, settings: Settings) {
    this.#address = address;
    this.#settings = settings;
  }

  get hasMatched(): boolean {
    return this.#first !== null;
  }

  /**
   * Tries the URL exactly as it was requested, and returns how the first matching row answers it. Returns `undefined`
   * if no row matches; the caller then calls `this.next()` to get a redirect or a 404.
   */
  first(): Outcome | undefined {
    const { target, authority, isBare, isAmbiguous } = this.#address;
    // `OPTIONS *` asks about the whole server. Its `*` is not a path, so no row may match it.
    if (isBare || isAmbiguous || target === '*') return undefined;
    const match = this.#settings.resolver.resolve(target, authority.hostname, 0);
    this.#first = match;
    return match ? this.#inPlace(match, target) : undefined;
  }

  /**
   * Returns the next way to answer the request: another matching row, a redirect or, finally, a 404. Call this when
   * nothing matched or a view has passed. That view's endpoint is not tried again.
   */
  next(wantedLanguages: () => LanguageRange[]): Outcome {
    return (this.#later ??= this.#laterOutcomes(wantedLanguages)).next().value ?? this.miss();
  }

  miss(failure?: Outcome['failure']): Outcome {
    const { target, authority } = this.#address;
    const found =
      target === '*' ? undefined : this.#settings.misses?.find(splitTarget(target).path, authority.hostname);
    return found || failure ? { ...MISS, ...found, ...(failure && { failure }) } : MISS;
  }

  *#laterOutcomes(wantedLanguages: () => LanguageRange[]): Generator<Outcome, void> {
    const { method, target, isAmbiguous, isBare } = this.#address;
    const { resolver, trailingSlash, letterCase, foldsCase, chooseLanguage } = this.#settings;
    if (target === '*') return;
    const { path } = splitTarget(target);
    if (this.#first) {
      this.#pass(this.#first);
      yield* this.#offer(this.#matchesOf(target, this.#first.route.index + 1), target, undefined);
    } else {
      const read = readPath(path, resolver.bounds);
      // A path that cannot be decoded gets a 400, and a path that is too long gets a 414. But a router whose `basePath`
      // is `/shop/` is not responsible for `/blog/%zz`, so it treats that path as an ordinary 404.
      if (typeof read !== 'string' && isBelow(path, resolver.bounds.base)) {
        yield this.miss({ error: new HttpError(read.reason === 'too-long' ? 414 : 400) });
      }
    }
    if (isAmbiguous) return;

    const { hostname } = this.#address.authority;
    // A bare mount point has no path of its own yet.
    if (foldsCase && !isBare) {
      for (const respelled of respellingsOf(resolver, path, hostname)) {
        yield* this.#corrected(path, respelled, letterCase === 'redirect' ? respelled : undefined);
      }
    }
    const twin = trailingSlash === 'strict' ? undefined : twinOf(this.#address, path);
    const keepsSlash = trailingSlash === 'ignore';
    if (twin !== undefined && resolver.resolve(twin, hostname, 0)) {
      yield* this.#corrected(path, twin, keepsSlash ? undefined : twin);
    }
    if (twin !== undefined && foldsCase) {
      for (const both of respellingsOf(resolver, twin, hostname)) {
        // One redirect mends all that is to be mended.
        const forCase = letterCase === 'redirect' ? toggleSlash(both) : undefined;
        yield* this.#corrected(path, both, keepsSlash ? forCase : both);
      }
    }
    if (chooseLanguage && (method === 'GET' || method === 'HEAD')) yield* this.#inLanguages(wantedLanguages);
  }

  /**
   * Yields the answers of the rows that match `tried`, which is the sent `path` with another last slash or letter case.
   * Each is a redirect to `destination`, or an answer in place if there is none.
   */
  *#corrected(path: string, tried: string, destination: string | undefined): Generator<Outcome> {
    const { method } = this.#address;
    const { hostname } = this.#address.authority;
    // Browsers refuse to redirect a preflight, so OPTIONS is answered in place. A proxy that guards only `/admin/`
    // would let `OPTIONS /admin` through, so that answer has no body.
    const isInPlace =
      destination === undefined ||
      method === 'OPTIONS' ||
      mayBounce(this.#settings, { path, destination, hostname }, this.#passed, this.#settings.foldsCase);
    const redirect = isInPlace ? undefined : { status: 308, path: destination };
    for (const outcome of this.#offer(this.#matchesOf(tried, 0), tried, redirect)) {
      yield method === 'OPTIONS' ? { ...outcome, dropsBody: true } : outcome;
    }
  }

  *#inLanguages(wantedLanguages: () => LanguageRange[]): Generator<Outcome> {
    const { languages, trailingSlash, chooseLanguage } = this.#settings;
    if (languages.languageOf(this.#address) !== undefined) return;
    // `Vary` tells caches which request headers decided the language. With `chooseLanguage: true`, only
    // `Accept-Language` decides. If `chooseLanguage` is the user's own function, it probably reads a cookie too.
    const vary = chooseLanguage === true ? 'Accept-Language' : 'Accept-Language, Cookie';
    let wanted: LanguageRange[] | undefined;
    for (const { head, tail, languages: offered } of languages.gapsIn(this.#address)) {
      for (const language of rankLanguages(offered, (wanted ??= wantedLanguages()))) {
        const prefixed = `${head}${encodePath(language)}/${tail}`;
        const twin = trailingSlash === 'strict' || tail === '' ? undefined : toggleSlash(prefixed);
        for (const tried of this.#spellingsOf(twin === undefined ? [prefixed] : [prefixed, twin])) {
          // `tried` is the path with a language prefix inserted, such as `/fr/about/`. We redirect there only if a
          // French row matches it. A row such as `<user>/about/` would match too, but only by mistaking `fr` for a
          // user's name.
          const matches = [...this.#matchesOf(tried, 0)].filter(({ route }) => route.language === language);
          for (const outcome of this.#offer(matches, tried, { status: 302, path: tried })) yield { ...outcome, vary };
        }
      }
    }
  }

  *#spellingsOf(paths: readonly string[]): Generator<string> {
    const { resolver, foldsCase } = this.#settings;
    for (const path of paths) {
      yield path;
      if (foldsCase) yield* respellingsOf(resolver, path, this.#address.authority.hostname);
    }
  }

  #matchesOf(tried: string, lowest: number): Iterable<RowMatch> {
    return this.#settings.resolver.matchesOf(tried, this.#address.authority.hostname, lowest);
  }

  #pass({ route }: RowMatch): void {
    this.#passed = (this.#passed === NONE_PASSED ? new Set<Endpoint>() : (this.#passed as Set<Endpoint>)).add(
      route.endpoint,
    );
  }

  /**
   * Yields an answer for each of `matches`, skipping any endpoint that has already passed.
   *
   * @param tried The path that these rows match. It may be a corrected path, such as `/about/` for `/about`.
   * @param redirect If this is given, each answer is that redirect. Its path is `tried`, perhaps with another last
   *   slash.
   */
  *#offer(
    matches: Iterable<RowMatch>,
    tried: string,
    redirect: { status: number; path: string } | undefined,
  ): Generator<Outcome> {
    for (const match of matches) {
      if (this.#passed.has(match.route.endpoint)) continue;
      const outcome = redirect
        ? this.#redirect(match, tried, redirect.status, withSlashOf(redirect.path, this.#plain(match, tried)))
        : this.#inPlace(match, tried);
      if (!outcome) return;
      yield outcome;
      this.#pass(match);
    }
  }

  /**
   * Decides how a matched row answers. Normally its view is called. The client is redirected instead if the URL needs
   * normalising: `/%61dmin/` to `/admin/`, or, with the option `canonical`, `/page/03/` to `/page/3/`.
   */
  #inPlace(match: RowMatch, tried: string): Outcome {
    const { method, target, authority, isBare } = this.#address;
    if (match.route.endpoint.scopeOptions.canonical && (method === 'GET' || method === 'HEAD')) {
      const paths = { sent: isBare ? '' : splitTarget(target).path, tried, hostname: authority.hostname };
      const link = canonicalPath(this.#settings, match.route, paths, this.#passed);
      const outcome = link && this.#redirect(match, tried, 301, link);
      const methodUse = outcome && canonicalMiddleware(this.#settings.viewOf(match.route), method);
      if (outcome && methodUse) return { ...outcome, methodUse };
    }
    if (!tried.includes('%')) return { match, target: tried, isMiss: false };
    const { path } = splitTarget(tried);
    const plain = this.#plain(match, path);
    if (plain === path) return { match, target: tried, isMiss: false };
    const asSent = withSlashOf(splitTarget(target).path, plain);
    return (method !== 'OPTIONS' && this.#redirect(match, tried, 308, asSent)) || this.miss();
  }

  #plain({ route }: RowMatch, path: string): string {
    return plainSpelling(route, path, this.#settings.resolver.bounds.base);
  }

  /**
   * Returns a redirect to `path`. Returns `undefined` if a browser would misread the path: it takes `//evil.test` for
   * another host, and it shortens `/a/../b` to `/b`.
   */
  #redirect(match: RowMatch, target: string, status: number, path: string): Outcome | undefined {
    const location = locationOf(this.#address, path);
    return location === undefined ? undefined : { match, target, isMiss: false, page: redirectPage(status, location) };
  }
}
