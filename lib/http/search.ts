// What a request may get, in the order tried. Each time a row passes, the next outcome has its turn.
import type { RowMatch } from '../resolve/resolver.js';
import type { Endpoint } from '../table/row.js';
import { isBelow, readPath } from '../url/bounds.js';
import { encodePath } from '../url/encode.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { rankLanguages } from './accept-language.js';
import { locationOf, twinOf, type Address } from '../views/address.js';
import { HttpError } from '../views/http-error.js';
import { redirectPage, type Page } from '../views/page.js';
import { Settings } from './settings.js';

export type Outcome =
  /** A row's view or, with `page`, a redirect to that row. `target` is the one that the row matched. */
  | { readonly match: RowMatch; readonly target: string; readonly page: Page | undefined }
  /** A miss or, with `error`, a request that cannot be routed. */
  | { readonly match: undefined; readonly error?: unknown };

export const MISS: Outcome = { match: undefined };

/** Only the first match is looked for at once; `laterOutcomes` has the rest. */
export function firstMatch({ target, authority, isBare }: Address, { resolver }: Settings): RowMatch | null {
  // `*` names the server, not a path.
  return isBare || target === '*' ? null : resolver.resolve(target, authority.hostname, 0);
}

/** `wantedTags` gives the languages that the request asks for, best first. */
export function* laterOutcomes(
  address: Address,
  settings: Settings,
  first: RowMatch | null,
  wantedTags: () => string[],
): Generator<Outcome, void> {
  const { method, target, authority } = address;
  const { resolver, trailingSlash, languages } = settings;
  if (target === '*') return;
  const { path } = splitTarget(target);
  const passed = new Set<Endpoint>();

  function* matchesOf(tried: string, lowest = 0): Generator<RowMatch> {
    for (let match; (match = resolver.resolve(tried, authority.hostname, lowest)); lowest = match.route.index + 1) {
      yield match;
    }
  }
  /** Whoever asks for another outcome says that this one's entry has passed. */
  function* offer(matches: Iterable<RowMatch>, tried: string, page?: Page): Generator<Outcome> {
    for (const match of matches) {
      if (passed.has(match.route.endpoint)) continue;
      yield { match, target: tried, page };
      passed.add(match.route.endpoint);
    }
  }

  if (first) {
    passed.add(first.route.endpoint);
    yield* offer(matchesOf(target, first.route.index + 1), target);
  } else {
    const read = readPath(target, resolver.bounds);
    // What is wrong with a path outside `basePath` is for a later middleware to judge.
    if (typeof read !== 'string' && isBelow(path, resolver.bounds.base)) {
      yield { match: undefined, error: new HttpError(read.reason === 'too-long' ? 414 : 400) };
    }
  }

  const twin = trailingSlash === 'strict' ? undefined : twinOf(address);
  if (twin !== undefined) {
    // If each twin has an entry that the other lacks, and both pass, they could redirect to each other for ever.
    // So of such twins only the one without the slash redirects.
    const mayBounce = (): boolean => {
      const there = new Set(Array.from(matchesOf(twin), ({ route }) => route.endpoint));
      return [...passed].some((endpoint) => !there.has(endpoint));
    };
    const location = locationOf(address, twin);
    // Browsers refuse a redirect in a preflight.
    if (trailingSlash === 'ignore' || method === 'OPTIONS' || (passed.size > 0 && path.endsWith('/') && mayBounce())) {
      yield* offer(matchesOf(twin), twin);
    } else if (location) {
      yield* offer(matchesOf(twin), twin, redirectPage(308, location));
    }
  }

  if (
    !settings.chooseLanguage ||
    (method !== 'GET' && method !== 'HEAD') ||
    languages.languageOf(address) !== undefined
  ) {
    return;
  }
  // A function is most likely to read a cookie.
  const vary = { Vary: settings.chooseLanguage === true ? 'Accept-Language' : 'Accept-Language, Cookie' };
  let tags: string[] | undefined;
  for (const gap of languages.gapsIn(address)) {
    for (const language of rankLanguages(gap.languages, (tags ??= wantedTags()))) {
      const prefixed = `${gap.head}${encodePath(language)}/${gap.tail}`;
      for (const tried of trailingSlash === 'strict' || gap.tail === ''
        ? [prefixed]
        : [prefixed, toggleSlash(prefixed) as string]) {
        // An earlier row outside `i18nPatterns`, such as that of static files, may pass there too.
        const matches = [...matchesOf(tried)].filter(({ route }) => route.language === language);
        const location = matches.length > 0 && locationOf(address, tried);
        if (location) yield* offer(matches, tried, redirectPage(302, location, vary));
      }
    }
  }
}
