import { show } from '../input/messages.js';
import { readChoice, readOptions, refuse, refuseSpareUse } from '../input/options.js';
import { literal } from '../regex/tree.js';
import type { Entries, Entry, I18nOptions } from '../types/entries.js';
import type { Below, RoutesOf, Signature } from '../types/infer-routes.js';
import { limitRows } from './limits.js';
import { EMPTY_PART, type Part } from './part.js';
import { readText } from './pattern-pool.js';
import { around, define, type Branch, type Definition, type Outline, type Reading } from './reading.js';

export function readI18n({ source, options: given }: Definition, reading: Reading): Branch {
  if (reading.language !== undefined) refuse('i18nPatterns() cannot be inside another i18nPatterns()');
  const options = readOptions(given, ['languages', 'prefix']);
  const prefix = readChoice(options.prefix, 'prefix', ['always', 'except-default', 'never']);
  const languages = readLanguages(options.languages);
  const parts = languages.map((language, at): Part => {
    if (prefix === 'never') return EMPTY_PART;
    if (prefix === 'always' || at > 0) {
      return { ...EMPTY_PART, nodes: [literal(`${language}/`)], pattern: `${language}/` };
    }
    // This is the default language, and the option `prefix: 'except-default'` gives it no URL prefix. A route such as
    // `<page>/` could then match `it/`, which belongs to another language. So each other language's prefix is ruled out
    // with a negative lookahead, such as `(?!it/)`. Django has the same rule.
    return { ...EMPTY_PART, nodes: languages.slice(1).map((other) => ({ type: 'unless', text: `${other}/` })) };
  });
  const first = reading.list(source, languages[0]);
  limitRows(languages.length * leastRowsIn(first));
  let rowCount = 0;
  const translations = languages.map((language) => {
    const inner = reading.list(source, language);
    limitRows((rowCount += inner.rowCount));
    return { language, inner };
  });
  return { ...around(first), rowCount, isTranslated: true, parts, translations };
}

/**
 * Given a list's outline in one language, returns a lower bound on its rows in any other, so that a huge table is
 * rejected early. A translated route may have fewer rows elsewhere, so it counts as one.
 */
function leastRowsIn({ entries }: Outline): number {
  return entries.reduce((sum, entry) => {
    if (!entry.isTranslated || entry.rowCount === 0) return sum + entry.rowCount;
    return sum + ('inner' in entry ? leastRowsIn(entry.inner) : 1);
  }, 0);
}

/**
 * Repeats routes once for each language, under a prefix such as `/it/`. Invalid arguments make `createRouter` throw.
 *
 * @param options The languages, and which of them get a prefix.
 * @param entries The routes. Use `constant` to translate their literal text, as in the example.
 * @returns A list of entries. You can put it in another list of entries with or without `...`.
 * @example
 * const about = urlSugar([constant({ en: 'about', it: 'chi-siamo' })], 'about', { name: 'about' });
 * const router = createRouter(i18nPatterns({ languages: ['en', 'it'] }, [about]));
 * router.reverse('about', {}, { language: 'it' }); // => '/it/chi-siamo/'
 */
export function i18nPatterns<const List extends Entries>(
  options: I18nOptions,
  entries: List,
): Entry<Below<Signature<{}, {}>, {}, never, RoutesOf<List>>>[];
export function i18nPatterns(options: unknown, entries: unknown, ...spare: unknown[]): unknown {
  refuseSpareUse(spare, 'i18nPatterns', undefined, "i18nPatterns(options, [path('', include(entries), { use })])");
  return [define('urls-sugar.i18n', entries, undefined, options)];
}

function readLanguages(given: unknown): string[] {
  if (!Array.isArray(given) || given.length === 0) {
    refuse("languages must list at least one language, as in ['en', 'it']");
  }
  return given.map((item: unknown, at) => {
    const language = readText(item, 'a language');
    if (language === '') refuse('a language must not be empty');
    return given.indexOf(language) === at ? language : refuse(`the language ${show(language)} comes twice`);
  });
}
