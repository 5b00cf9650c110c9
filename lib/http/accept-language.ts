// Ranks a site's languages by what a client asks for in `Accept-Language` (RFC 9110, section 12.5.4). A range is one
// item of that header, such as `en-GB;q=0.9`.
import { attempt } from '../input/predicates.js';
import { remember } from '../maps.js';

const MOST_RANGES = 32;
const RANGE = /^(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,7})(?:\s*;\s*q\s*=\s*([01](?:\.\d*)?))?$/i;

/**
 * The priority (`q` value) of a language that the user's `chooseLanguage` callback returns. Values in `Accept-Language`
 * go up to 1, so the callback's choice wins.
 */
export const CHOSEN_WEIGHT = 2;

export interface LanguageRange {
  readonly tag: string;
  /**
   * The `q` value of an `Accept-Language` item, such as 0.9 for `en;q=0.9`. With `q=0` the client refuses the language.
   */
  readonly weight: number;
}

/** Parses an `Accept-Language` header into its items, such as `en-GB;q=0.9`, with the highest `q` value first. */
export function readRanges(header: string | undefined): LanguageRange[] {
  return (header ?? '')
    .split(',', MOST_RANGES)
    .map((text) => RANGE.exec(text.trim()))
    .flatMap((range) => (range ? { tag: range[1], weight: Number(range[2] ?? 1) } : []))
    .toSorted((a, b) => b.weight - a.weight);
}

function normal(tag: string): string {
  return `${tag.toLowerCase().replaceAll('_', '-')}-`;
}

function scriptOf(tag: string): string | undefined {
  return attempt(() => new Intl.Locale(tag.slice(0, -1)).maximize().script);
}

/**
 * Scores how well a language tag that the website offers (`own`) suits one that the client asks for (`wanted`). Tags of
 * different languages score 0, and identical tags score highest. Otherwise these count, most important first:
 * - having the same script, such as Latin or Cyrillic;
 * - sharing more subtags, such as the region `BR`;
 * - having fewer subtags, so that `pt` beats `pt-PT` when the client asks for `pt-BR`.
 */
function closeness(wanted: string, own: string, scripts: Map<string, string>): number {
  if (wanted === own) return Infinity;
  const [[wantedLanguage, ...wantedRest], [language, ...rest]] = [wanted, own].map((tag) =>
    tag.split('-').slice(0, -1),
  );
  if (wantedLanguage !== language) return 0;
  const [wantedScript, script] = [wanted, own].map((tag) => remember(scripts, tag, () => scriptOf(tag) ?? ''));
  const shared = rest.filter((subtag) => wantedRest.includes(subtag)).length;
  return 1000 * Number(wantedScript === script) + 100 + 10 * shared - rest.length;
}

/** A language that the website offers, with scores for how well it suits the client's `Accept-Language` header. */
interface Candidate {
  readonly language: string;
  /**
   * The `q` value that `Accept-Language` gives this language, if any. For `en-US`, it comes from the header's item
   * `en-US`, or failing that from its item `en`.
   */
  readonly listedWeight: number | undefined;
  /**
   * How closely this language matches each item of `Accept-Language`, starting with the client's first choice. For
   * example, with the header `fr, en;q=0.5`, the language `en-GB` scores 0 for `fr` and more than 0 for `en`.
   */
  readonly fits: readonly number[];
}

/**
 * Sorts the website's languages by the `q` value that the client gives them, highest first. A tie goes to the language
 * that is closer to the client's first choice, then to its second choice, and so on.
 */
export function rankLanguages(languages: readonly string[], ranges: readonly LanguageRange[]): string[] {
  const scripts = new Map<string, string>();
  const named = ranges.map(({ tag, weight }) => ({ tag: normal(tag), weight }));
  const candidates = languages.map((language): Candidate => {
    const own = normal(language);
    const covering = named.filter(({ tag }) => own.startsWith(tag)).toSorted((a, b) => b.tag.length - a.tag.length);
    const fits = named.map(({ tag, weight }) => (weight > 0 ? closeness(tag, own, scripts) : 0));
    const isOther = fits.every((fit) => fit === 0);
    return {
      language,
      listedWeight: covering.at(0)?.weight,
      fits: named.map(({ tag, weight }, at) => (tag === '*-' ? Number(isOther && weight > 0) : fits[at])),
    };
  });
  return candidates
    .map((each) => ({ language: each.language, scores: [weightOf(each, candidates, ranges), ...each.fits] }))
    .toSorted((a, b) => b.scores.map((score, at) => Math.sign(score - a.scores[at])).find(Boolean) ?? 0)
    .map(({ language }) => language);
}

/**
 * Returns the client's preference (`q` value) for a language. A language that the client refuses with `q=0` gets -1, so
 * that it ranks below unmentioned languages, which get 0.
 */
function weightOf(own: Candidate, all: readonly Candidate[], ranges: readonly LanguageRange[]): number {
  if (own.listedWeight === 0) return -1;
  const at = own.fits.findIndex((fit) => fit > 0);
  const borrowed = at < 0 ? 0 : ranges[at].weight;
  if (borrowed === CHOSEN_WEIGHT) return borrowed;
  if (own.listedWeight !== undefined) return own.listedWeight;
  // Suppose that the website offers `en-AU` and `en-US`, and the header is `en-GB, en-US;q=0.9`. `en-AU` is not in the
  // header, so it borrows `q=1` from `en-GB`. But it must not beat `en-US`, which the client asked for by name. So
  // `en-AU` is capped at 0.9.
  const rivals = all.flatMap(({ listedWeight, fits }) =>
    listedWeight && fits[at] >= own.fits[at] ? listedWeight : [],
  );
  return rivals.length > 0 ? Math.min(borrowed, Math.max(...rivals)) : borrowed;
}
