// Where a GET ends up, by the redirects that the table itself sends.
import { messageOf } from '../errors/messages.js';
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

/** As many as a browser follows. */
const MOST_HOPS = 20;

export interface Journey {
  /** The row that sent each redirect. */
  readonly hops: readonly Row[];
  readonly end: 'page' | 'elsewhere' | 'miss' | 'loop';
  readonly page?: Row;
  /** Why a `redirectTo` missed. */
  readonly reason?: string;
}

/** A row that mostly passes, as that of static files does, counts only if `answers` says so. */
export function follow(table: Internals, url: string, answers: (row: Row) => boolean = () => false): Journey {
  const { resolver, reverser } = table;
  const hops: Row[] = [];
  let authority = authorityOf(url) ?? NO_AUTHORITY;
  for (let { path } = splitTarget(url); hops.length < MOST_HOPS;) {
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
    if (!match) return { hops, end: 'miss' };

    const { route } = match;
    const redirect = redirectOf(route.view);
    let next = direct ? canonicalPath(table, route, { sent: path, tried: path, hostname }, passed) : toggleSlash(path);
    if (next === undefined && !redirect) return { hops, end: 'page', page: route };
    hops.push(route);
    if (next === undefined && redirect) {
      if (redirect.isAbsolute) return { hops, end: 'elsewhere' };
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
        return { hops, end: 'miss', reason: messageOf(error) };
      }
    }
    authority = authorityOf(next as string) ?? authority;
    ({ path } = splitTarget(next as string));
  }
  return { hops, end: 'loop' };
}
