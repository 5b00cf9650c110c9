// What a request may get, in the order tried. Each time a row passes, the next outcome has its turn.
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
  /** The row whose middleware runs. For a miss it is one of the table's `misses`, if any. */
  readonly match: RowMatch | undefined;
  /** What it matched. */
  readonly target: string;
  readonly isMiss: boolean;
  /** A redirect, in place of the row's view. */
  readonly page?: Page;
  /** More middleware to run around `page`, inside the row's own: that of a `byMethod`. */
  readonly methodUse?: readonly Callable[];
  /** The answer must be sent without its body. */
  readonly dropsBody?: boolean;
  /** The request headers that chose it. */
  readonly vary?: string;
  /** Why the request cannot be routed. */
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

  /** `undefined` if no row matches the target as it is; `next` then has the rest. */
  first(): Outcome | undefined {
    const { target, authority, isBare, isAmbiguous } = this.#address;
    // `*` names the server, not a path.
    if (isBare || isAmbiguous || target === '*') return undefined;
    const match = this.#settings.resolver.resolve(target, authority.hostname, 0);
    this.#first = match;
    return match ? this.#inPlace(match, target) : undefined;
  }

  /** Whoever asks for another outcome says that the last one's entry has passed. */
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
      // What is wrong with a path outside `basePath` is for a later middleware to judge.
      if (typeof read !== 'string' && isBelow(path, resolver.bounds.base)) {
        yield this.miss({ error: new HttpError(read.reason === 'too-long' ? 414 : 400) });
      }
    }
    if (isAmbiguous) return;

    const twin = trailingSlash === 'strict' ? undefined : twinOf(this.#address, path);
    if (twin !== undefined && resolver.resolve(twin, this.#address.authority.hostname, 0)) {
      // Browsers refuse a redirect in a preflight.
      const isInPlace = trailingSlash === 'ignore' || method === 'OPTIONS' || this.#mayBounce(path, twin);
      for (const outcome of this.#offer(this.#matchesOf(twin, 0), twin, isInPlace ? undefined : 308)) {
        // A proxy that guards `/admin/` lets `OPTIONS /admin` through, so that request must not get the page.
        yield method === 'OPTIONS' ? { ...outcome, dropsBody: true } : outcome;
      }
    }
    if (chooseLanguage && (method === 'GET' || method === 'HEAD')) yield* this.#inLanguages(wantedLanguages);
  }

  /**
   * If each twin has an entry that the other lacks, and both pass, they could redirect to each other for ever. So of such
   * twins only the one without the slash redirects, and not even that if `canonical` may have led to it.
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
    // A function is most likely to read a cookie.
    const vary = chooseLanguage === true ? 'Accept-Language' : 'Accept-Language, Cookie';
    let wanted: LanguageRange[] | undefined;
    for (const { head, tail, languages: offered } of languages.gapsIn(this.#address)) {
      for (const language of rankLanguages(offered, (wanted ??= wantedLanguages()))) {
        const prefixed = `${head}${encodePath(language)}/${tail}`;
        const twin = trailingSlash === 'strict' || tail === '' ? undefined : toggleSlash(prefixed);
        for (const tried of twin === undefined ? [prefixed] : [prefixed, twin]) {
          // An earlier row outside `i18nPatterns`, such as that of static files, may pass there too.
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

  /** Each entry that has not passed answers in place or, with `status`, redirects to `tried`. */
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

  /** The row's view, unless the request must first get another spelling. */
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

  /** `undefined` if a browser would misread the path. */
  #redirect(match: RowMatch, target: string, status: number, path: string): Outcome | undefined {
    const location = locationOf(this.#address, path);
    return location === undefined ? undefined : { match, target, isMiss: false, page: redirectPage(status, location) };
  }
}
