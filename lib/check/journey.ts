// Works out where a request ends up, without calling any view. It follows the redirects that can be read from the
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

interface Step {
  readonly route: Row;
  readonly url: string;
  /** True if the row matched only the path's slash twin. */
  readonly isSlashTwin: boolean;
  /** True if the row's view is a `redirectTo`, and has had its turn. */
  readonly isRedirectTo: boolean;
}

export interface Journey {
  /** The rows that the request visits as it follows redirects, in order, each with the URL that it matched. */
  readonly steps: readonly Step[];
  /**
   * Says how the journey ends: a view answers, a redirect leads to another site, the request is a miss, or the
   * redirects go round for ever.
   */
  readonly end: 'page' | 'elsewhere' | 'miss' | 'loop';
  /** The error message, if the request ended at a `redirectTo` route whose target could not be reversed. */
  readonly reason?: string;
}

/**
 * Simulates a request for `url`, following each redirect without calling any view. Some views, such as `staticFiles`,
 * may pass. They are assumed to do so, unless `answers(row)` returns true.
 *
 * An absolute redirect ends the journey as `'elsewhere'`, since another server may share the host. The exception is one
 * that goes round for ever on the table's own hosts.
 */
export function follow(
  table: Internals,
  url: string,
  answers: (row: Row) => boolean = () => false,
  method = 'GET',
): Journey {
  const journey = followOnOwnHosts(table, url, answers, method);
  const exit = journey.steps.findIndex(
    ({ route, isRedirectTo }) => isRedirectTo && redirectOf(route.view, method)?.isAbsolute,
  );
  return exit < 0 || journey.end === 'loop' ? journey : { steps: journey.steps.slice(0, exit + 1), end: 'elsewhere' };
}

function followOnOwnHosts(table: Internals, url: string, answers: (row: Row) => boolean, method: string): Journey {
  const { resolver, reverser } = table;
  const steps: Step[] = [];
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
    const redirect = redirectOf(route.view, method);
    const mayBeCanonical = method === 'GET' || method === 'HEAD';
    let next = direct ? undefined : toggleSlash(path);
    if (direct && mayBeCanonical) next = canonicalPath(table, route, { sent: path, tried: path, hostname }, passed);
    steps.push({
      route,
      url: (hostname ? `https://${hostname}` : '') + (direct ? path : toggleSlash(path)),
      isSlashTwin: !direct,
      isRedirectTo: next === undefined && redirect !== undefined,
    });
    if (next === undefined && !redirect) return { steps, end: 'page' };
    if (next === undefined && redirect?.isAbsolute) {
      // Another port is another server.
      next = new URL(redirect.target).href;
      const there = authorityOf(next);
      if (there?.port !== '' || resolver.hostsOf(there.hostname).length === 0) return { steps, end: 'elsewhere' };
    }
    if (next === undefined && redirect) {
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
