import { rankOf } from '../check/finding.js';
import { SMALLEST_FOLDED } from '../check/fold.js';
import { show } from '../errors/messages.js';
import { groupBy } from '../maps.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { entryId } from '../table/row.js';
import { changeOf, type Change } from './change.js';
import { entryKeyOf, Judge, type Verdict } from './judge.js';
import { lockFor } from './lock.js';
import { movesIn } from './moves.js';
import { shareNameOrView } from './pages.js';
import { Pair } from './pair.js';
import { printLock } from './print.js';
import { readLock } from './read.js';

/** The text of a lock file, which records the URLs that the table answers. */
export function lockOf(router: SomeRouter): string {
  return printLock(lockFor(internalsOf(router)));
}

/** What has become of a lock's URLs, errors first. Throws a `SyntaxError` for a text that is no lock. */
export function changesSince(text: string, router: SomeRouter): Change[] {
  if (typeof text !== 'string') throw new TypeError(`changesSince() takes the text of a lock first, not ${show(text)}`);
  const table = internalsOf(router);
  const [old, now] = [readLock(text), lockFor(table)];
  if (printLock(old) === printLock(now)) return [];

  const pair = new Pair(old, now, table.resolver);
  const judge = new Judge(pair, table);
  const verdicts = pair.locked.flatMap((member) => judge.verdictsOn(member));
  if (now.maxPathLength < old.maxPathLength && pair.locked.length > 0) {
    const cause = `like every route, it loses any URL longer than the new maxPathLength, ${now.maxPathLength}`;
    verdicts.push({ kind: 'unchecked', old: pair.locked[0], cause });
  }

  // A general route loses URLs to each new one before it, and many of those are one change.
  const takerOf = ({ kind, page }: Verdict): number | undefined =>
    kind === 'taken' && page?.route ? entryId(page.route) : undefined;
  const losers = groupBy(verdicts, (verdict) => (verdict.kind === 'taken' ? entryKeyOf(verdict.old) : undefined));
  const takerCounts = new Map(Array.from(losers, ([key, all]) => [key, new Set(all.map(takerOf)).size]));
  const keyOf = (verdict: Verdict): string => {
    const entry = entryKeyOf(verdict.old);
    const taker = (takerCounts.get(entry) ?? 0) < SMALLEST_FOLDED && takerOf(verdict);
    return [entry, verdict.kind, taker, verdict.page && verdict.cause].join(' ');
  };
  const alike = groupBy(verdicts, keyOf);
  const firsts = Array.from(alike.values(), ([first]) => first);
  const moves = movesIn(firsts, pair.today, [old.base, now.base]);
  // What a moved include takes from a general route at its new place is part of that change.
  const movers = moves.flatMap(({ verdicts: all }) => (all.length > 1 && all[0].kind !== 'moved' ? all : []));
  const isTakenByMover = ({ kind, page }: Verdict): boolean =>
    kind === 'taken' && !page?.twin && movers.some((each) => page && shareNameOrView(each.old.line, page.line));
  return moves
    .filter(
      ({ verdicts: [first, ...others] }) =>
        others.length > 0 || !alike.get(keyOf(first))?.every(isTakenByMover) || !judge.keepsAny(first.old),
    )
    .map((move) => {
      const isTotal = move.verdicts.some((each) => each.kind === 'taken' && !judge.keepsAny(each.old));
      return changeOf(move, isTotal, alike.get(keyOf(move.verdicts[0])) ?? []);
    })
    .toSorted((a, b) => rankOf(a) - rankOf(b));
}
