// Benchmarks `resolve` and `reverse` on a user's own table. For comparison, it also times a naive `resolve` that
// tries each row's regex in turn.
import { isDeepStrictEqual } from 'node:util';
import type { Match, Router } from '../types/router.js';
import { samplePaths } from './sample.js';
import { scanOf } from './scan.js';
import { slowestRoutes, type SlowRoute } from './slowest.js';
import { median, medianRatio, resolveRounds, roundsOf, type Round } from './timing.js';

export const OURS = 'urls-sugar';
export const SCAN = 'regex scan';

const ROUNDS = 61;
const ROUND_MS = 5;
const WARM_UP_MS = 200;
const VERIFY_MS = 1500;
const LONGEST_SCANNED = 256;

export type Progress = (step: string) => void;

export interface Entrant {
  /** The median time of one call in nanoseconds, keyed by the name of the benchmark workload, such as `reverse`. */
  ns: Record<string, number>;
  /**
   * For each workload, how many times longer this router takes than urls-sugar. Both routers are timed in many short
   * rounds. Each round gives one ratio, and this is the median ratio.
   */
  ratios: Record<string, number>;
  /** How long the router took to build, or `null` if that was not timed. */
  buildMs: number | null;
  bytes?: number;
  problem?: string;
}

export interface Comparison {
  readonly kind: string;
  readonly title: string;
  readonly size: number;
  readonly workloads: readonly string[];
  readonly routers: Record<string, Entrant>;
  readonly paths?: { readonly count: number; readonly hits: number };
  readonly slowest?: readonly SlowRoute[];
}

export function measureTable(
  router: Router,
  buildMs: number | null,
  given: readonly string[] | undefined,
  progress: Progress,
): Comparison {
  progress(given ? 'matching the paths' : 'sampling paths');
  const cases = (given ?? samplePaths(router)).map((path) => ({ path, match: router.resolve(path) }));
  const paths = cases.map(({ path }) => path);
  const links = cases.flatMap(({ match }) => (match && canReverse(router, match) ? match : []));
  const ours: Entrant = { ns: {}, ratios: {}, buildMs };
  const scanned: Entrant = { ns: {}, ratios: {}, buildMs: null };

  progress('verifying a scan of the regexes');
  const scan = scanOf(router);
  // The naive scan is timed only on paths for which it gives the same match as the router, so those are collected here.
  // Long paths are left out, because the scan's native `RegExp`s can backtrack catastrophically on them.
  const verified: string[] = [];
  const until = performance.now() + VERIFY_MS;
  for (const { path, match } of cases.filter((each) => each.path.length <= LONGEST_SCANNED)) {
    if (verified.length > 0 && performance.now() > until) break;
    const found = scan(path);
    if (found?.route === match?.route && isDeepStrictEqual(found?.kwargs, match?.kwargs)) verified.push(path);
    else scanned.problem ??= `another answer for ${path}`;
  }

  progress('timing resolve');
  const [own, others] = inTurns([
    resolveRounds(paths, router.resolve),
    ...(verified.length > 0 ? [resolveRounds(verified, scan)] : []),
  ]);
  ours.ns.all = median(own);
  if (others) [scanned.ns.all, scanned.ratios.all] = [median(others), medianRatio(others, own)];
  if (links.length > 0) {
    progress('timing reverse');
    const round = roundsOf(
      links,
      (match) => match,
      (match) => reverseMatch(router, match),
    );
    ours.ns.reverse = median(inTurns([round])[0]);
  }

  progress('timing each route');
  return {
    kind: 'user',
    title: `Your ${router.routes.length.toLocaleString('en')} rows`,
    size: router.routes.length,
    paths: { count: cases.length, hits: cases.filter(({ match }) => match).length },
    workloads: ['all', 'reverse'],
    routers: { [OURS]: ours, [SCAN]: scanned },
    slowest: slowestRoutes(router, cases),
  };
}

function reverseMatch(router: Router, { name, kwargs, args, route }: Match): string {
  return router.reverse(
    name as string,
    args.length > 0 ? args : kwargs,
    route.language === undefined ? undefined : { language: route.language },
  );
}

function canReverse(router: Router, match: Match): boolean {
  try {
    return match.name !== undefined && reverseMatch(router, match) !== '';
  } catch {
    return false;
  }
}

/**
 * Times several functions, which take turns to run for one short round each. In the result, `[i][r]` is the mean time
 * per call of function `i` in round `r`.
 */
function inTurns(rounds: readonly Round[]): number[][] {
  for (const round of rounds) round(WARM_UP_MS);
  const all = Array.from({ length: ROUNDS }, () => rounds.map((round) => round(ROUND_MS)));
  return rounds.map((_, at) => all.map((times) => times[at]));
}
