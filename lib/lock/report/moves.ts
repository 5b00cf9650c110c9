// Finds the routes that stood under one prefix and now stand under another, so that a moved include is one finding.
import { mountsOf } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import type { Judge } from '../judge/judge.js';
import { entryKeyOf, viewsOf } from '../judge/pages.js';
import type { Member } from '../judge/pair.js';
import { isAccidental } from '../judge/verdict.js';
import type { Folded } from './fold.js';

/**
 * This limits the guessing of where a page has moved: at most this many rows are tried for one page, and at most this
 * many nameless pages get a guess.
 */
const MOST_TRIED = 20;

/** A story is a group of verdicts that becomes one finding. */
export interface Story {
  readonly members: readonly Folded[];
  /** Is set if several routes have moved from one prefix to another. `places` has today's row for each of them. */
  readonly move?: { readonly from: string; readonly to: string; readonly places: readonly Member[] };
}

function blanked(pattern: string): string {
  return pattern.replace(/<[^<>]*>/g, '<>');
}

function isNameless({ line }: Member): boolean {
  return line.name === undefined && line.redirect === undefined && viewsOf(line).length === 0;
}

/** Only ordinary URLs that miss, reach another page or are redirected can be the effect of a move. */
function mayHaveMoved({ verdict }: Folded): boolean {
  return ['miss', 'other-page', 'redirected'].includes(verdict.fate) && !isAccidental(verdict);
}

/**
 * Groups the verdicts into stories. Routes that have moved together share one, and every other verdict gets its own.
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
    if (isNameless(verdict.old)) return guesses++ < MOST_TRIED ? newRows : [];
    return pages.placesOf(verdict.old).filter(({ counterpart }) => !counterpart);
  };
  const isPlaceOf = ({ verdict }: Folded, now: Member): boolean => {
    if (verdict.fate === 'redirected') return now.line === verdict.page.line;
    return isNameless(verdict.old)
      ? !now.counterpart
      : pages.placesOf(verdict.old).some(({ line }) => line === now.line);
  };

  /**
   * Assumes that `first` has moved to `place`, and collects the routes not yet in a story that have moved between the
   * same two prefixes.
   */
  const storyFor = (first: Folded, place: Member): Story | undefined => {
    const [from, to] = mountsOf(patternOf(first.verdict.old), patternOf(place), blanked);
    const [oldStart, newStart] = [blanked(from), blanked(to)];
    if (oldStart === newStart) return undefined;
    const members: Folded[] = [];
    const places: Member[] = [];
    for (const [other, pattern] of open) {
      if (other.verdict.fate !== first.verdict.fate || !`${pattern}/`.startsWith(oldStart)) continue;
      const found = byPattern.get(newStart + pattern.slice(oldStart.length))?.find((now) => isPlaceOf(other, now));
      if (!found) continue;
      members.push(other);
      places.push(found);
    }
    const entryCount = new Set(members.map(({ verdict }) => entryKeyOf(verdict.old))).size;
    return members[0] === first && entryCount > 1 ? { members, move: { from, to, places } } : undefined;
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
