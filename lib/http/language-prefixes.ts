// Works with language prefixes, such as `/fr/`, in paths that no route answered. It has two jobs:
// - reading the prefix of `/fr/typo`, so that the 404 page can be in French;
// - finding where a missing prefix belongs, so that `/about/` can be redirected to `/fr/about/`.
import { remember } from '../maps.js';
import { sequence, type Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { inAnyCase, inLowerCase, withOwnBase } from '../resolve/letter-case.js';
import { Resolver } from '../resolve/resolver.js';
import { languageLead, Row, type Host } from '../table/row.js';
import { isBelow } from '../url/bounds.js';
import { decodePath } from '../url/decode.js';
import { splitTarget } from '../url/target.js';
import type { Address } from '../protocol/address.js';

/**
 * A position in the rows' paths where `i18nPatterns()` adds a language prefix, such as after `shop/` in
 * `shop/fr/about/`.
 */
interface Place {
  /** The pattern for the text before the language prefix, such as `shop/` in `shop/fr/about/`. */
  readonly outer: Node;
  readonly mostSegments: number;
  /** The languages, such as `en` and `fr`, whose prefix may appear at this position. The default language is first. */
  readonly languages: Set<string>;
}

/**
 * A requested path, still percent-encoded, split where a language prefix could go. For example, if rows look like
 * `/shop/fr/about/`, then `/shop/about/` splits into the head `/shop/` and the tail `about/`. `head` ends in a slash.
 */
export interface Gap {
  readonly head: string;
  readonly tail: string;
  readonly languages: readonly string[];
}

export class LanguagePrefixes {
  readonly #resolver: Resolver;
  readonly #foldsCase: boolean;
  #places: Map<Host | undefined, Map<string, Place>> | undefined;

  constructor(resolver: Resolver, foldsCase: boolean) {
    this.#foldsCase = foldsCase;
    this.#resolver = resolver;
  }

  /**
   * Returns the language in the path's prefix, such as `fr` for `/fr/about/`, even if the rest of the path is
   * malformed.
   */
  languageOf(address: Address): string | undefined {
    const fold = this.#foldsCase ? inLowerCase : String;
    for (const { tail, languages } of this.gapsIn(address)) {
      const found = languages.find(
        (language) => fold(startOf(tail, language.split('/').length) ?? '') === fold(language),
      );
      if (found !== undefined) return found;
    }
    return undefined;
  }

  gapsIn({ target, authority }: Address): Gap[] {
    const places = (this.#places ??= placesIn(this.#resolver.rows, this.#foldsCase));
    if (places.size === 0) return [];
    const { base } = this.#resolver.bounds;
    const asSent = splitTarget(target).path;
    const sent = this.#foldsCase ? withOwnBase(asSent, base) : asSent;
    const path = isBelow(sent, base) ? sent : `${sent}/`;
    if (!isBelow(path, base)) return [];
    const baseDepth = base.split('/').length - 1;
    const hosts = [undefined, ...this.#resolver.hostsOf(authority.hostname).map(({ host }) => host)];
    return hosts
      .flatMap((host) => [...(places.get(host)?.values() ?? [])])
      .flatMap(({ outer, mostSegments, languages }) => {
        for (let count = mostSegments; count >= 0; count--) {
          const head = `${path.split('/', baseDepth + count).join('/')}/`;
          const text =
            head.length <= this.#resolver.bounds.maxPathLength ? decodePath(head)?.slice(base.length) : undefined;
          if (text !== undefined && testerOf(outer)(text)) {
            return { head, tail: path.slice(head.length), languages: [...languages] };
          }
        }
        return [];
      });
  }
}

function startOf(path: string, segments: number): string | undefined {
  return decodePath(path.split('/', segments).join('/'));
}

function placesIn(rows: readonly Row[], foldsCase: boolean): Map<Host | undefined, Map<string, Place>> {
  const byHost = new Map<Host | undefined, Map<string, Place>>();
  for (const row of rows) {
    const parts = languageLead(row);
    if (!parts) continue;
    const before = parts.slice(0, -1);
    const pattern = before.map((part) => part.pattern).join('');
    const places = remember(byHost, row.endpoint.site.host, () => new Map<string, Place>());
    const place = remember(places, pattern, () => ({
      outer: sequence(before.flatMap(({ nodes }) => nodes).map((node) => (foldsCase ? inAnyCase(node) : node))),
      mostSegments: pattern.split('/').length - 1,
      languages: new Set<string>(),
    }));
    place.languages.add(row.language as string);
  }
  return byHost;
}
