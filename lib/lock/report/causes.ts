// Joins the findings of different endpoints that have one cause, such as an include that has lost its guard. Many
// messages for one edit would bury the other findings, and teach people to accept without reading.
import { SMALLEST_FOLDED } from '../../check/fold.js';
import { groupBy, once } from '../../maps.js';
import { patternOfParts, type Row, type Site } from '../../table/row.js';
import type { Line } from '../file/line.js';
import type { Judge } from '../judge/judge.js';
import { missingMiddleware } from '../judge/losses.js';
import { endpointKeyOf } from '../judge/pages.js';
import type { Member } from '../judge/pair.js';
import { isAccidental, KINDS, type Verdict, type VerdictOf } from '../judge/verdict.js';
import type { Story } from './moves.js';

/** A change that an include can hand down to all its routes. */
type Inherited = Extract<Verdict, { readonly place: Member }>;

function verdictOf({ members: [{ verdict }] }: Story): Verdict {
  return verdict;
}

/** Returns a key that the findings of one cause share, or `undefined` if the finding stands alone. */
function causeKeyOf(
  story: Story,
  lostPrefixOf: (verdict: VerdictOf<'miss'>) => string | undefined,
): string | undefined {
  const verdict = verdictOf(story);
  const kind = KINDS[verdict.fate];
  if (story.move) return undefined;
  if (verdict.fate === 'lost-middleware') return JSON.stringify([verdict.fate, verdict.middleware]);
  if (verdict.fate === 'changed-meta') return JSON.stringify([verdict.fate, verdict.changes]);
  if (verdict.fate === 'lost-values') return JSON.stringify([verdict.fate, verdict.values]);
  if (verdict.fate === 'unproved' && verdict.doubt === 'budget') return verdict.doubt;
  const accident = 'accident' in verdict && (kind === 'gone' || kind === 'taken') ? verdict.accident : undefined;
  if (accident) return `${kind} ${accident}`;
  if (verdict.fate === 'other-page') return `taken by ${endpointKeyOf(verdict.page)} ${story.members[0].severity}`;
  return verdict.fate === 'miss' ? lostPrefixOf(verdict) : undefined;
}

export function foldByCause(stories: readonly Story[], judge: Judge): Story[] {
  const replacements = new Map<Story, Story[]>();
  const join = ([first, ...others]: readonly Story[], under?: string): void => {
    replacements.set(first, [{ members: [first, ...others].flatMap(({ members }) => members), under }]);
    for (const other of others) replacements.set(other, []);
  };
  const lostPrefixOf = lostPrefixFinder(judge);
  for (const alike of groupBy(stories, (story) => causeKeyOf(story, lostPrefixOf)).values()) {
    if (alike.length < 2) continue;
    const sample = verdictOf(alike[0]);
    if (!('place' in sample)) {
      // A real loss has its own advice, which is worth a few more messages.
      if (isAccidental(sample) || alike.length >= SMALLEST_FOLDED) join(alike);
      continue;
    }
    const cleared = sitesWithout(sample, judge);
    const routeOf = (story: Story): Row => (verdictOf(story) as Inherited).place.route as Row;
    const bySite = groupBy(alike, (story) => sitesAround(routeOf(story)).findLast((site) => !cleared.has(site)));
    for (const [{ depth }, inside] of bySite) {
      if (inside.length > 1) join(inside, patternOfParts(routeOf(inside[0]).parts.slice(0, depth)));
    }
    // Many endpoints with no include in common can have one cause too, as when a guard is renamed.
    const others = alike.filter((story) => !replacements.has(story));
    if (others.length >= SMALLEST_FOLDED) join(others);
  }
  return stories.flatMap((story) => replacements.get(story) ?? story);
}

/**
 * Returns a function that gives a key for the prefix with which a locked row has lost its URLs, as when an include or a
 * language is deleted, or an include's variable narrowed. Every locked row below that prefix must have lost some.
 */
function lostPrefixFinder(judge: Judge): (verdict: VerdictOf<'miss'>) => string | undefined {
  const { pair, pages } = judge;
  const allPrefixesOf = ({ line, pattern }: Member): string[] =>
    Array.from(`${pattern}/`.matchAll(/\//g), ({ index }) => (line.host ?? '') + pattern.slice(0, index)).filter(
      Boolean,
    );
  const hasLost = (old: Member): boolean => judge.verdictsOn(old).some(({ fate }) => fate === 'miss');
  const spared = once(() => new Set(pair.locked.filter((old) => !hasLost(old)).flatMap(allPrefixesOf)));
  return ({ old }) => {
    const places = pages.placesOf(old).filter(({ language }) => language === old.language || language === undefined);
    // Pages that have moved to different places each need their own advice.
    if (places.length > 0 && !judge.keepsAny(old)) return undefined;
    const prefix = allPrefixesOf(old).find((each) => !spared().has(each));
    return prefix && `${places.length > 0 ? 'narrowed' : 'deleted'} ${prefix}`;
  };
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
    if (verdict.fate === 'lost-middleware') {
      return missingMiddleware(verdict.middleware, [line.use], pair.strings).length === 0;
    }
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
