// Ranks a site's languages by what a client asks for in `Accept-Language` (RFC 9110, section 12.5.4). A range is one
// item of that header, such as `en-GB;q=0.9`.
import { remember } from '../maps.js';

const MOST_RANGES = 32;
const RANGE = /^(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,7})(?:\s*;\s*q\s*=\s*([01](?:\.\d*)?))?$/i;

/** The weight of the language that the site's own `chooseLanguage` names. It is above any that a header can give. */
export const CHOSEN_WEIGHT = 2;

export interface LanguageRange {
  readonly tag: string;
  /** The range's `q` value. A weight of 0 means that the client refuses the language. */
  readonly weight: number;
}

/** Parses an `Accept-Language` header, and returns its ranges with the most wanted first. */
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
  try {
    return new Intl.Locale(tag.slice(0, -1)).maximize().script;
  } catch {
    return undefined;
  }
}

/**
 * Scores how well the site's tag `own` fits the client's tag `wanted`. A different language scores 0. The same script
 * counts most, then each shared subtag. Last, a plain tag wins: for `pt-BR`, `pt` fits better than `pt-PT`.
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

/** A candidate is one of the site's languages, with how it relates to the client's ranges. */
interface Candidate {
  readonly language: string;
  /** The weight of the most specific range that covers the language, as `en` and `en-US` cover `en-US`. */
  readonly listedWeight: number | undefined;
  /** How well the language fits each range, in the order of the ranges. */
  readonly fits: readonly number[];
}

/** Returns all the languages, best first. Languages of equal weight are ordered by how well they fit each range in turn. */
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
 * Returns how much the client wants a language. A refused language gets -1, which ranks it below those that the client
 * does not mention.
 */
function weightOf(own: Candidate, all: readonly Candidate[], ranges: readonly LanguageRange[]): number {
  if (own.listedWeight === 0) return -1;
  const at = own.fits.findIndex((fit) => fit > 0);
  const borrowed = at < 0 ? 0 : ranges[at].weight;
  if (borrowed === CHOSEN_WEIGHT) return borrowed;
  if (own.listedWeight !== undefined) return own.listedWeight;
  // A language that is not listed borrows the weight of the first range that it fits. It must not thereby overtake a
  // listed language that fits as well: for `en-GB, en-US;q=0.9`, `en-US` comes before `en-AU`.
  const rivals = all.flatMap(({ listedWeight, fits }) =>
    listedWeight && fits[at] >= own.fits[at] ? listedWeight : [],
  );
  return rivals.length > 0 ? Math.min(borrowed, Math.max(...rivals)) : borrowed;
}
