// Which of a site's languages a client prefers, after RFC 9110, section 12.5.4.

const MOST_RANGES = 32;
const RANGE = /^([a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,7})(?:\s*;\s*q\s*=\s*([01](?:\.\d*)?))?$/i;

/** The tags of an `Accept-Language`, most wanted first. */
export function acceptedTags(header: string | undefined): string[] {
  return (header ?? '')
    .split(',', MOST_RANGES)
    .map((text) => RANGE.exec(text.trim()))
    .flatMap((range) => (range && Number(range[2] ?? 1) > 0 ? { tag: range[1], weight: Number(range[2] ?? 1) } : []))
    .toSorted((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

function subtagsOf(tag: string): string[] {
  return tag.toLowerCase().split(/[-_]/);
}

/** All the languages: those that fit a tag first, and the closer fit before the looser, so `pt-BR` before `pt` before `pt-PT`. */
export function rankLanguages(languages: readonly string[], tags: readonly string[]): string[] {
  const fitting = tags.flatMap((tag) => {
    const wanted = subtagsOf(tag);
    return languages
      .map((language) => {
        const own = subtagsOf(language);
        const differing = own.findIndex((subtag, at) => subtag !== wanted[at]);
        return { language, shared: differing < 0 ? own.length : differing, length: own.length };
      })
      .filter(({ shared }) => shared > 0)
      .toSorted((a, b) => b.shared - a.shared || a.length - b.length)
      .map(({ language }) => language);
  });
  return [...new Set([...fitting, ...languages])];
}
