// Which of a site's languages a client prefers, after RFC 9110, section 12.5.4.
import { remember } from '../maps.js';

const MOST_RANGES = 32;
const RANGE = /^(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,7})(?:\s*;\s*q\s*=\s*([01](?:\.\d*)?))?$/i;

export interface LanguageRange {
  readonly tag: string;
  /** 0 refuses it. */
  readonly weight: number;
}

/** Most wanted first. */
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

/** 0 for another language. The script counts most, then a shared subtag, and then `pt` fits `pt-BR` better than `pt-PT` does. */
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

/** All the languages, best first. A later range decides between those that fit an earlier one equally, and refused ones come last. */
export function rankLanguages(languages: readonly string[], ranges: readonly LanguageRange[]): string[] {
  const scripts = new Map<string, string>();
  const named = ranges.map(({ tag, weight }) => ({ tag: normal(tag), weight }));
  const scored = languages.map((language) => {
    const own = normal(language);
    const covering = named.filter(({ tag }) => own.startsWith(tag)).toSorted((a, b) => b.tag.length - a.tag.length);
    const fits = named.map(({ tag, weight }) => (weight > 0 ? closeness(tag, own, scripts) : 0));
    const isOther = fits.every((fit) => fit === 0);
    const scores = named.map(({ tag, weight }, at) => (tag === '*-' ? Number(isOther && weight > 0) : fits[at]));
    return { language, scores: [Number(covering.at(0)?.weight !== 0), ...scores] };
  });
  return scored
    .toSorted((a, b) => b.scores.map((score, at) => Math.sign(score - a.scores[at])).find(Boolean) ?? 0)
    .map(({ language }) => language);
}
