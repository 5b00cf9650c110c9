// Works out where a GET request ends up, without calling any view. It follows the redirects that can be read from the
// table, such as a `redirectTo` route or the redirect that adds a trailing slash.
import { messageOf } from '../input/messages.js';
import type { RowMatch } from '../resolve/resolver.js';
import type { Internals } from '../router.js';
import { Row, type Endpoint } from '../table/row.js';
import type { Reverse, ReverseOptions } from '../types/router.js';
import { authorityOf, NO_AUTHORITY } from '../url/host.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { canonicalPath } from '../views/canonical.js';
import { marksOf, PASSES, redirectOf } from '../views/marks.js';
import { destinationOf } from '../views/redirect-to.js';
import { RequestVisit } from '../views/visit.js';

/** A browser follows no more redirects than this. */
export const MOST_HOPS = 20;

export interface Journey {
  /** The routes that the request visits as it follows redirects, in order, each with the URL that it matched. */
  readonly steps: readonly { readonly route: Row; readonly url: string }[];
  /**
   * Says how the journey ends: a view answers, a redirect leads to another site, no route matches, or the redirects go
   * round for ever.
   */
  readonly end: 'page' | 'elsewhere' | 'miss' | 'loop';
  /** The error message, if the request ended at a `redirectTo` route whose target could not be reversed. */
  readonly reason?: string;
}

/**
 * Simulates a GET request for `url`, following each redirect without calling any view. Some views, such as
 * `staticFiles`, may pass a request on to later routes. They are assumed to do so, unless `answers(row)` returns true.
 */
export function follow(table: Internals, url: string, answers: (row: Row) => boolean = () => false): Journey {
  const { resolver, reverser } = table;
  const steps: Journey['steps'][number][] = [];
  let authority = authorityOf(url) ?? NO_AUTHORITY;
  for (let { path } = splitTarget(url); steps.length < MOST_HOPS;) {
    const { hostname } = authority;
    const passed = new Set<Endpoint>();
    const matchOf = (tried: string | undefined): RowMatch | undefined => {
      for (const match of tried === undefined ? [] : resolver.matchesOf(tried, hostname, 0)) {
        if (!marksOf(match.view)[PASSES] || answers(match.route)) return match;
        passed.add(match.route.endpoint);
      }
      return undefined;
    };
    const direct = matchOf(path);
    const match = direct ?? matchOf(toggleSlash(path));
    if (!match) return { steps, end: 'miss' };

    const { route } = match;
    steps.push({ route, url: (hostname ? `https://${hostname}` : '') + (direct ? path : toggleSlash(path)) });
    const redirect = redirectOf(route.view);
    let next = direct ? canonicalPath(table, route, { sent: path, tried: path, hostname }, passed) : toggleSlash(path);
    if (next === undefined && !redirect) return { steps, end: 'page' };
    if (next === undefined && redirect) {
      if (redirect.isAbsolute) return { steps, end: 'elsewhere' };
      const visit = new RequestVisit(
        resolver,
        { mount: '', authority },
        { match, target: path, isMiss: false },
        route.language,
      );
      const reverse = (name: unknown, values?: unknown, options?: ReverseOptions): string =>
        reverser.reverse(name, values, options, visit);
      try {
        const link = destinationOf(redirect.target, redirect, match, reverse as Reverse);
        if (typeof link !== 'string') throw link;
        next = link.startsWith('//') ? `https:${link}` : link;
      } catch (error) {
        return { steps, end: 'miss', reason: messageOf(error) };
      }
    }
    authority = authorityOf(next as string) ?? authority;
    ({ path } = splitTarget(next as string));
  }
  return { steps, end: 'loop' };
}
