// Merges verdicts. One change to an entry shows in each of its languages and expansions, and should be reported once.
import { rankOf } from '../../check/finding.js';
import { SMALLEST_FOLDED } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import { entryId } from '../../table/row.js';
import type { Judge } from '../judge/judge.js';
import { entryKeyOf } from '../judge/pages.js';
import { isAccidental, KINDS, type Verdict } from '../judge/verdict.js';
import { severityOf, type Severity } from './severity.js';

/** Stands for all the verdicts on one entry that say the same thing. */
export interface Folded {
  /** The most severe of the merged verdicts. One for an ordinary URL is preferred. */
  readonly verdict: Verdict;
  readonly severity: Severity;
  readonly rowCount: number;
  /** How many entries have taken URLs from this one. */
  readonly takerCount: number;
}

function takerOf(verdict: Verdict): number | undefined {
  return verdict.fate === 'other-page' && verdict.page.route ? entryId(verdict.page.route) : undefined;
}

/**
 * Returns a key for the details of a verdict. Two verdicts with the same fate but different keys are reported
 * separately.
 */
function detailOf(verdict: Verdict): unknown {
  if (verdict.fate === 'lost-methods') return verdict.methods;
  if (verdict.fate === 'lost-middleware') return verdict.middleware;
  return verdict.fate === 'changed-meta' ? verdict.changes : KINDS[verdict.fate] === 'taken' && verdict.fate;
}

export function foldByEntry(verdicts: readonly Verdict[], judge: Judge): Folded[] {
  return [...groupBy(verdicts, ({ old }) => entryKeyOf(old)).values()].flatMap((ofEntry) => {
    // Each new route before a general one takes some URLs from it. If there are many such routes, they are merged into
    // one finding.
    const hasManyTakers = new Set(ofEntry.flatMap((each) => takerOf(each) ?? [])).size >= SMALLEST_FOLDED;
    const keyOf = (each: Verdict): string =>
      JSON.stringify([KINDS[each.fate], detailOf(each), hasManyTakers || takerOf(each)]);
    // If an entry has lost ordinary URLs, the loss of its accidental ones is not reported as well.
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
