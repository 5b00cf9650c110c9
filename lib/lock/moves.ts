// Which verdicts are one move: routes that stood under one prefix, and now stand under another.
import { mountsOf } from '../check/fold.js';
import { groupBy } from '../maps.js';
import { entryKeyOf, type Verdict } from './judge.js';
import { shareNameOrView, viewsOf } from './pages.js';
import type { Member } from './pair.js';

/** How many rows are tried as a page's new place; and for how many pages, if nothing but their patterns can tell. */
const MOST_TRIED = 20;

export interface Move {
  readonly verdicts: readonly Verdict[];
  /** The two prefixes, as patterns, and today's row for the first verdict. */
  readonly from?: string;
  readonly to?: string;
  readonly place?: Member;
}

/** Each verdict is in one of these. `bases` are those of the lock and of today. */
export function movesIn(
  verdicts: readonly Verdict[],
  today: readonly Member[],
  bases: readonly [string, string],
): Move[] {
  const patternOf = ({ line, route }: Member): string =>
    `${line.host?.pattern ?? ''}${bases[route ? 1 : 0]}${line.pattern.slice(1)}`;
  const blank = (pattern: string): string => pattern.replace(/<[^<>]*>/g, '<>');
  const rows = [...new Map(today.toReversed().map((member) => [member.line, member])).values()].toReversed();
  const fresh = rows.filter(({ twin }) => !twin);
  const byPattern = groupBy(rows, (member) => blank(patternOf(member)));
  const byName = groupBy(fresh, ({ line }) => line.name);
  const byView = groupBy(fresh, ({ line }) => viewsOf(line).at(0));
  const open = new Map(verdicts.map((verdict) => [verdict, blank(patternOf(verdict.old))]));

  const moves: Move[] = [];
  let guesses = 0;
  for (const first of open.keys()) {
    const { kind, old, page } = first;
    const known =
      kind === 'moved' && page ? [page] : (byName.get(old.line.name as string) ?? byView.get(viewsOf(old.line)[0]));
    const places = !classOf(first) ? [] : (known ?? (guesses++ < MOST_TRIED ? fresh : [])).slice(0, MOST_TRIED);
    const tried = places.flatMap((place): Move[] => {
      const [from, to] = mountsOf(patternOf(old), patternOf(place), blank);
      const [start, newStart] = [blank(from), blank(to)];
      const isAlike = ([other, pattern]: [Verdict, string]): boolean =>
        classOf(other) === classOf(first) &&
        `${pattern}/`.startsWith(start) &&
        (byPattern.get(newStart + pattern.slice(start.length)) ?? []).some((now) =>
          kind === 'moved' ? now.line === other.page?.line : !now.twin || shareNameOrView(other.old.line, now.line),
        );
      const members = start === newStart ? [] : [...open].filter(isAlike).map(([verdict]) => verdict);
      if (members[0] === first && new Set(members.map((each) => entryKeyOf(each.old))).size > 1) {
        return [{ verdicts: members, from, to, place }];
      }
      // A guess stands only if it explains several routes.
      if (known && members[0] === first) return [{ verdicts: [first], from, to, place }];
      return known && start !== newStart ? [{ verdicts: [first], place }] : [];
    });
    const move = tried.toSorted((a, b) => b.verdicts.length - a.verdicts.length).at(0) ?? { verdicts: [first] };
    for (const verdict of move.verdicts) open.delete(verdict);
    moves.push(move);
  }
  return moves;
}

/** What a move does to the old URLs: they are lost, to a miss or to another page, or they are kept. */
function classOf({ kind, cause }: Verdict): 'lost' | 'kept' | undefined {
  if (cause !== undefined) return undefined;
  return kind === 'moved' ? 'kept' : 'lost';
}
