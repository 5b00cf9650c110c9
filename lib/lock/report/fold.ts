// One change to an entry shows in each of its languages and expansions. This says it once.
import { rankOf } from '../../check/finding.js';
import { SMALLEST_FOLDED } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import { entryId } from '../../table/row.js';
import type { Judge } from '../judge/judge.js';
import { entryKeyOf } from '../judge/pages.js';
import { isAccidental, KINDS, type Verdict } from '../judge/verdict.js';
import { severityOf, type Severity } from './severity.js';

/** The verdicts on one entry that say the same. */
export interface Folded {
  /** The gravest of them, for an ordinary URL if there is one. */
  readonly verdict: Verdict;
  readonly severity: Severity;
  readonly rowCount: number;
  /** How many entries have taken URLs from this one. */
  readonly takerCount: number;
}

function takerOf(verdict: Verdict): number | undefined {
  return verdict.fate === 'other-page' && verdict.page.route ? entryId(verdict.page.route) : undefined;
}

/** Returns what tells two verdicts of one fate apart, if each deserves a finding of its own. */
function detailOf(verdict: Verdict): unknown {
  if (verdict.fate === 'lost-methods') return verdict.methods;
  if (verdict.fate === 'lost-middleware') return verdict.middleware;
  return verdict.fate === 'changed-meta' ? verdict.changes : KINDS[verdict.fate] === 'taken' && verdict.fate;
}

export function foldByEntry(verdicts: readonly Verdict[], judge: Judge): Folded[] {
  return [...groupBy(verdicts, ({ old }) => entryKeyOf(old)).values()].flatMap((ofEntry) => {
    // A general route loses URLs to each new route before it, and many of those are one change.
    const hasManyTakers = new Set(ofEntry.flatMap((each) => takerOf(each) ?? [])).size >= SMALLEST_FOLDED;
    const keyOf = (each: Verdict): string =>
      JSON.stringify([KINDS[each.fate], detailOf(each), hasManyTakers || takerOf(each)]);
    // Once ordinary URLs are gone or taken, it is no news that accidental ones have gone with them.
    const isLoss = ({ fate }: Verdict): boolean => fate === 'miss' || fate === 'other-page';
    const hasLost = ofEntry.some((each) => isLoss(each) && !isAccidental(each) && severityOf(each, judge) === 'error');
    const told = ofEntry
      .filter((each) => !(hasLost && isLoss(each) && isAccidental(each)))
      .toSorted((a, b) => Number(b.fate === 'miss') - Number(a.fate === 'miss'));
    return Array.from(groupBy(told, keyOf).values(), (alike) => {
      const [gravest] = alike
        .map((verdict) => ({ verdict, severity: severityOf(verdict, judge) }))
        .toSorted((a, b) => rankOf(a) - rankOf(b) || Number(isAccidental(a.verdict)) - Number(isAccidental(b.verdict)));
      return {
        ...gravest,
        rowCount: new Set(alike.map(({ old }) => old)).size,
        takerCount: new Set(alike.map(takerOf)).size,
      };
    });
  });
}
