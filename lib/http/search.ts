// Lists the possible answers to a request, in order: the rows that match, then the redirects, then a miss. Each is
// called an outcome. When a view passes, the next outcome has its turn.
import type { RowMatch } from '../resolve/resolver.js';
import type { Endpoint } from '../table/row.js';
import { isBelow, readPath } from '../url/bounds.js';
import { encodePath } from '../url/encode.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { locationOf, twinOf, type Address } from '../protocol/address.js';
import { canonicalMiddleware, canonicalPath, otherSpelling } from '../views/canonical.js';
import { HttpError } from '../protocol/http-error.js';
import type { Callable } from '../views/marks.js';
import { redirectPage, type Page } from '../protocol/page.js';
import { rankLanguages, type LanguageRange } from './accept-language.js';
import { plainSpelling } from './own-text.js';
import { Settings } from './settings.js';

export interface Outcome {
  /**
   * The row whose middleware runs. For a miss, it stands for the include or `host` whose `errorView` answers, if there
   * is one.
   */
  readonly match: RowMatch | undefined;
  /** The target that the row matched. It differs from the request's if a slash or a language's prefix was added. */
  readonly target: string;
  readonly isMiss: boolean;
  /** A redirect to send instead of calling the row's view. */
  readonly page?: Page;
  /** The middleware of a `byMethod`, which must run around `page`, inside the row's own middleware. */
  readonly methodUse?: readonly Callable[];
  /** The answer must be sent without its body. */
  readonly dropsBody?: boolean;
  /** The value for `Vary`: the names of the request headers by which this outcome was chosen. */
  readonly vary?: string;
  /** Holds the error if the request cannot be routed at all, such as the 400 for a malformed escape. */
  readonly failure?: { readonly error: unknown };
}

export const MISS: Outcome = { match: undefined, target: '', isMiss: true };

const NONE_PASSED: ReadonlySet<Endpoint> = new Set();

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
   * Returns the outcome for the first row that matches the target exactly as it was sent. If there is none, call
   * `next`.
   */
  first(): Outcome | undefined {
    const { target, authority, isBare, isAmbiguous } = this.#address;
    // The target `*`, as in `OPTIONS *`, means the whole server and is no path.
    if (isBare || isAmbiguous || target === '*') return undefined;
    const match = this.#settings.resolver.resolve(target, authority.hostname, 0);
    this.#first = match;
    return match ? this.#inPlace(match, target) : undefined;
  }

  /** Returns the next outcome. Call this after a view has declined the request; its entry is not tried again. */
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
    const { method, target, isAmbiguous } = this.#address;
    const { resolver, trailingSlash, chooseLanguage } = this.#settings;
    if (target === '*') return;
    const { path } = splitTarget(target);
    if (this.#first) {
      this.#pass(this.#first);
      yield* this.#offer(this.#matchesOf(target, this.#first.route.index + 1), target, undefined);
    } else {
      const read = readPath(path, resolver.bounds);
      // A malformed or overlong path gets an error only below `basePath`. Any other path belongs to the rest of the
      // application.
      if (typeof read !== 'string' && isBelow(path, resolver.bounds.base)) {
        yield this.miss({ error: new HttpError(read.reason === 'too-long' ? 414 : 400) });
      }
    }
    if (isAmbiguous) return;

    const twin = trailingSlash === 'strict' ? undefined : twinOf(this.#address, path);
    if (twin !== undefined && resolver.resolve(twin, this.#address.authority.hostname, 0)) {
      // Browsers refuse a redirect in a CORS preflight, so OPTIONS is answered directly.
      const isInPlace = trailingSlash === 'ignore' || method === 'OPTIONS' || this.#mayBounce(path, twin);
      for (const outcome of this.#offer(this.#matchesOf(twin, 0), twin, isInPlace ? undefined : 308)) {
        // A proxy that guards `/admin/` lets `OPTIONS /admin` through, so that request must not get the page.
        yield method === 'OPTIONS' ? { ...outcome, dropsBody: true } : outcome;
      }
    }
    if (chooseLanguage && (method === 'GET' || method === 'HEAD')) yield* this.#inLanguages(wantedLanguages);
  }

  /**
   * Returns true if a redirect from `path` to its slash twin might loop. If different entries match `/a` and `/a/`, and
   * both pass, each could redirect to the other. So in that case only `/a` redirects, and not even `/a` if a
   * `canonical` redirect may have led to it.
   */
  #mayBounce(path: string, twin: string): boolean {
    const passed = [...this.#passed];
    if (!path.endsWith('/') && !passed.some(({ scopeOptions }) => scopeOptions.canonical)) return false;
    const { hostname } = this.#address.authority;
    const staying = [...this.#matchesOf(twin, 0)].filter(
      ({ route }) => !otherSpelling(this.#settings, route, twin, twin, hostname),
    );
    return passed.some((endpoint) => !staying.some(({ route }) => route.endpoint === endpoint));
  }

  *#inLanguages(wantedLanguages: () => LanguageRange[]): Generator<Outcome> {
    const { languages, trailingSlash, chooseLanguage } = this.#settings;
    if (languages.languageOf(this.#address) !== undefined) return;
    // A `chooseLanguage` function most likely reads a cookie, so caches are told that the answer depends on `Cookie`
    // too.
    const vary = chooseLanguage === true ? 'Accept-Language' : 'Accept-Language, Cookie';
    let wanted: LanguageRange[] | undefined;
    for (const { head, tail, languages: offered } of languages.gapsIn(this.#address)) {
      for (const language of rankLanguages(offered, (wanted ??= wantedLanguages()))) {
        const prefixed = `${head}${encodePath(language)}/${tail}`;
        const twin = trailingSlash === 'strict' || tail === '' ? undefined : toggleSlash(prefixed);
        for (const tried of twin === undefined ? [prefixed] : [prefixed, twin]) {
          // Only the rows of this language count. A row outside `i18nPatterns`, such as that of `staticFiles`, may
          // match the new path too.
          const matches = [...this.#matchesOf(tried, 0)].filter(({ route }) => route.language === language);
          for (const outcome of this.#offer(matches, tried, 302)) yield { ...outcome, vary };
        }
      }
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
   * Yields an outcome for each match whose entry has not passed yet. With `status` it is a redirect to `tried`, and
   * otherwise the view.
   */
  *#offer(matches: Iterable<RowMatch>, tried: string, status: number | undefined): Generator<Outcome> {
    for (const match of matches) {
      if (this.#passed.has(match.route.endpoint)) continue;
      const outcome = status
        ? this.#redirect(match, tried, status, this.#plain(match, tried))
        : this.#inPlace(match, tried);
      if (!outcome) return;
      yield outcome;
      this.#pass(match);
    }
  }

  /**
   * Returns the outcome that calls the row's view, or a redirect if the path is not canonical or has needless escapes.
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
    const asSent = tried === target ? plain : (toggleSlash(plain) as string);
    return (method !== 'OPTIONS' && this.#redirect(match, tried, 308, asSent)) || this.miss();
  }

  #plain({ route }: RowMatch, path: string): string {
    return plainSpelling(route, path, this.#settings.resolver.bounds.base);
  }

  /** Returns a redirect to `path`, or `undefined` if a browser would read that address as another path or host. */
  #redirect(match: RowMatch, target: string, status: number, path: string): Outcome | undefined {
    const location = locationOf(this.#address, path);
    return location === undefined ? undefined : { match, target, isMiss: false, page: redirectPage(status, location) };
  }
}
