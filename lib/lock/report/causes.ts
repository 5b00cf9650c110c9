// Joins the findings of different routes that have one cause, such as an include that has lost its guard. Many lines for
// one edit would bury the other findings, and teach people to accept without reading.
import { SMALLEST_FOLDED } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import { patternOfParts, type Row, type Site } from '../../table/row.js';
import type { Line } from '../file/line.js';
import type { Judge } from '../judge/judge.js';
import { missingMiddleware } from '../judge/losses.js';
import type { Member } from '../judge/pair.js';
import { KINDS, type Verdict } from '../judge/verdict.js';
import type { Story } from './moves.js';

/** A change that an include can hand down to all its routes. */
type Inherited = Extract<Verdict, { readonly place: Member }>;

function verdictOf({ members: [{ verdict }] }: Story): Verdict {
  return verdict;
}

/** Returns a key that the findings of one cause share, or `undefined` if the finding stands alone. */
function causeKeyOf(story: Story): string | undefined {
  const verdict = verdictOf(story);
  const kind = KINDS[verdict.fate];
  if (story.move) return undefined;
  if (verdict.fate === 'lost-middleware') return JSON.stringify([verdict.fate, verdict.middleware]);
  if (verdict.fate === 'changed-meta') return JSON.stringify([verdict.fate, verdict.changes]);
  if (verdict.fate === 'lost-values') return JSON.stringify([verdict.fate, verdict.values]);
  const accident = 'accident' in verdict && (kind === 'gone' || kind === 'taken') ? verdict.accident : undefined;
  return accident && `${kind} ${accident}`;
}

export function foldByCause(stories: readonly Story[], judge: Judge): Story[] {
  const replacements = new Map<Story, Story[]>();
  const join = ([first, ...others]: readonly Story[], under?: string): void => {
    replacements.set(first, [{ members: [first, ...others].flatMap(({ members }) => members), under }]);
    for (const other of others) replacements.set(other, []);
  };
  for (const alike of groupBy(stories, causeKeyOf).values()) {
    if (alike.length < 2) continue;
    const sample = verdictOf(alike[0]);
    if (!('place' in sample)) {
      join(alike);
      continue;
    }
    const cleared = sitesWithout(sample, judge);
    const routeOf = (story: Story): Row => (verdictOf(story) as Inherited).place.route as Row;
    const bySite = groupBy(alike, (story) => sitesAround(routeOf(story)).findLast((site) => !cleared.has(site)));
    for (const [{ depth }, inside] of bySite) {
      if (inside.length > 1) join(inside, patternOfParts(routeOf(inside[0]).parts.slice(0, depth)));
    }
    // Many routes with no include in common can have one cause too, as when a guard is renamed.
    const others = alike.filter((story) => !replacements.has(story));
    if (others.length >= SMALLEST_FOLDED) join(others);
  }
  return stories.flatMap((story) => replacements.get(story) ?? story);
}

/** Lists the includes around a row, innermost first. */
function sitesAround({ endpoint }: Row): Site[] {
  const sites: Site[] = [];
  for (let { site } = endpoint; site.outer; site = site.outer) sites.push(site);
  return sites;
}

/** Finds the includes that cannot be the cause, because one of their pages never had what the verdict has lost. */
function sitesWithout(verdict: Inherited, { pair, pages }: Judge): Set<Site> {
  const hadIt = (line: Line): boolean => {
    if (verdict.fate === 'lost-middleware') return missingMiddleware(verdict.middleware, line.use).length === 0;
    if (verdict.fate === 'lost-values') {
      return verdict.old.line.kwargs.some(({ name }) => line.kwargs.some((each) => each.name === name));
    }
    return verdict.changes.every(
      ({ name, before }) => line.meta.find((each) => each.name === name)?.text === before?.text,
    );
  };
  const lacksIt = (now: Member): boolean => {
    const past = now.counterpart ? [now.counterpart] : pages.pastOf(now);
    // A page that is unchanged, and lacks what has been added to the others, is outside the cause too.
    const isSpared =
      verdict.fate === 'changed-meta' && now.counterpart && verdict.changes.every(({ before }) => !before);
    return Boolean(isSpared) || (past.length > 0 && !past.some(({ line }) => hadIt(line)));
  };
  return new Set(pair.today.filter(lacksIt).flatMap(({ route }) => sitesAround(route as Row)));
}
