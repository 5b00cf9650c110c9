// Detects endpoints that have moved together from one prefix to another, such as from `tickets/` to `cases/`. The move
// can then be reported once, instead of once for each endpoint.
import { prefixesOf } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import type { Judge } from '../judge/judge.js';
import { endpointKeyOf, isNameless } from '../judge/pages.js';
import type { Member } from '../judge/pair.js';
import { isAccidental } from '../judge/verdict.js';
import type { Folded } from './fold.js';
import { blanked } from './patterns.js';

/** At most this many of today's rows are tried as the new place of a locked row. */
const MOST_TRIED = 20;

/**
 * Finding where a nameless locked row has moved is slow, because any new row could be it. So that search is made for at
 * most this many of them.
 */
const MOST_NAMELESS = 20;

/** A group of changes to locked URLs that have one cause, and so are reported to the user in one message. */
export interface Story {
  readonly members: readonly Folded[];
  /**
   * Set if the members have all moved from one prefix to another, such as from `/tickets/` to `/cases/`. `places` holds
   * today's row for each member.
   */
  readonly move?: { readonly from: string; readonly to: string; readonly places: readonly Member[] };
  /** The prefix of the include that all the members have changed with, such as one that has lost its guard. */
  readonly under?: string | undefined;
}

/**
 * Returns true if moving the route to another path could have caused this change: the locked URL now misses, reaches
 * another page or is redirected. An accidental URL does not count. For example, adding the missing `$` to `^about/`
 * loses `/about/xyz`, but the page has not moved.
 */
function mayHaveMoved({ verdict }: Folded): boolean {
  return ['miss', 'other-page', 'redirected'].includes(verdict.fate) && !isAccidental(verdict);
}

/**
 * Groups the changes so that each group becomes one message. Endpoints that have moved together to a new prefix form
 * one group, and every other change is a group of its own.
 */
export function storiesOf(all: readonly Folded[], { pair, pages }: Judge): Story[] {
  const patternOf = ({ line, route }: Member): string =>
    `${line.host ?? ''}${pair.bases[route ? 1 : 0]}${line.pattern.slice(1)}`;
  const open = new Map(all.filter(mayHaveMoved).map((each) => [each, blanked(patternOf(each.verdict.old))]));
  if (open.size < 2) return all.map((each) => ({ members: [each] }));

  const rows = Array.from(groupBy(pair.today, ({ line }) => line).values(), ([first]) => first);
  const byPattern = groupBy(rows, (member) => blanked(patternOf(member)));
  const newRows = rows.filter(({ counterpart }) => !counterpart);
  let guesses = 0;
  const candidatesFor = ({ verdict }: Folded): readonly Member[] => {
    if (verdict.fate === 'redirected') return [verdict.page];
    if (isNameless(verdict.old.line)) return guesses++ < MOST_NAMELESS ? newRows : [];
    return pages.placesOf(verdict.old).filter(({ counterpart }) => !counterpart);
  };
  const isPlaceOf = ({ verdict }: Folded, now: Member): boolean => {
    if (verdict.fate === 'redirected') return now.line === verdict.page.line;
    return isNameless(verdict.old.line)
      ? !now.counterpart
      : pages.placesOf(verdict.old).some(({ line }) => line === now.line);
  };

  /**
   * Checks whether one endpoint's move, say from `tickets/new/` to `cases/new/`, is part of a larger move from
   * `tickets/` to `cases/`. If other endpoints have made the same change of prefix, this returns them all as one story.
   */
  const storyFor = (first: Folded, place: Member): Story | undefined => {
    const [from, to] = prefixesOf(patternOf(first.verdict.old), patternOf(place), blanked);
    const [oldStart, newStart] = [blanked(from), blanked(to)];
    if (oldStart === newStart) return undefined;
    const members: Folded[] = [];
    const places: Member[] = [];
    for (const [other, pattern] of open) {
      if (other.verdict.fate !== first.verdict.fate || !`${pattern}/`.startsWith(oldStart)) continue;
      const found = byPattern
        .get(`${newStart}${`${pattern}/`.slice(oldStart.length)}`.slice(0, -1))
        ?.find((now) => isPlaceOf(other, now));
      if (!found) continue;
      members.push(other);
      places.push(found);
    }
    const endpointCount = new Set(members.map(({ verdict }) => endpointKeyOf(verdict.old))).size;
    return members[0] === first && endpointCount > 1 ? { members, move: { from, to, places } } : undefined;
  };

  return all.flatMap((first) => {
    if (!mayHaveMoved(first)) return { members: [first] };
    if (!open.has(first)) return [];
    const tried = candidatesFor(first)
      .slice(0, MOST_TRIED)
      .flatMap((place) => storyFor(first, place) ?? []);
    const story = tried.toSorted((a, b) => b.members.length - a.members.length).at(0) ?? { members: [first] };
    for (const member of story.members) open.delete(member);
    return story;
  });
}
