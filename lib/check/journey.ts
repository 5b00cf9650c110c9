// Works out where a request ends up, without calling any view. It follows the redirects that can be read from the
// table, such as a `redirectTo` route or the redirect that adds a trailing slash.
import { messageOf } from '../input/messages.js';
import type { RowMatch } from '../resolve/resolver.js';
import type { Internals } from '../router.js';
import { Row, type Endpoint } from '../table/row.js';
import type { Reverse, ReverseOptions } from '../types/router.js';
import { authorityOf, NO_AUTHORITY } from '../url/host.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { canonicalPath, mayBounce } from '../views/canonical.js';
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

/** One request: the path that was sent, and the endpoints that have passed so far. */
interface Turn {
  readonly sent: string;
  readonly passed: Set<Endpoint>;
}

/** The first row that does not pass, and where its `canonical` redirect leads, if it makes one. */
interface Taker {
  readonly match: RowMatch;
  readonly canonical: string | undefined;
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
  const mayBeCanonical = method === 'GET' || method === 'HEAD';
  let authority = authorityOf(url) ?? NO_AUTHORITY;
  /** Set while the slash twin of `sent` is answered in place, so that the endpoints that have passed stay passed. */
  let inPlace: Turn | undefined;
  for (let { path } = splitTarget(url); steps.length < MOST_HOPS;) {
    const { hostname } = authority;
    const takerOf = (tried: string, { sent, passed }: Turn): Taker | undefined => {
      for (const match of resolver.matchesOf(tried, hostname, 0)) {
        const { view, route } = match;
        if (passed.has(route.endpoint)) continue;
        // A `canonical` redirect is sent before the view can pass.
        const canonical = mayBeCanonical ? canonicalPath(table, route, { sent, tried, hostname }, passed) : undefined;
        if (canonical !== undefined || !marksOf(view)[PASSES] || answers(route)) return { match, canonical };
        passed.add(route.endpoint);
      }
      return undefined;
    };
    const turn = inPlace ?? { sent: path, passed: new Set() };
    const direct = takerOf(path, turn);
    const twin = direct ? undefined : toggleSlash(path);
    inPlace =
      twin !== undefined && mayBounce(table, { path, destination: twin, hostname }, turn.passed) ? turn : undefined;
    const taker =
      twin === undefined ? direct : takerOf(twin, { sent: inPlace?.sent ?? twin, passed: new Set(inPlace?.passed) });
    if (!taker) return { steps, end: 'miss' };

    const { match } = taker;
    const { route } = match;
    const redirect = redirectOf(route.view, method);
    let next = twin ?? taker.canonical;
    steps.push({
      route,
      url: (hostname ? `https://${hostname}` : '') + (twin ?? path),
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
