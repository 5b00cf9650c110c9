// Merges duplicate results. One route definition can give several rows, such as one for each language, and a change to
// it shows up in all of them. The user should see that change only once.
import { rankOf } from '../../check/finding.js';
import { SMALLEST_FOLDED } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import { entryId } from '../../table/row.js';
import type { Judge } from '../judge/judge.js';
import { entryKeyOf } from '../judge/pages.js';
import { isAccidental, KINDS, type Verdict } from '../judge/verdict.js';
import { severityOf, type Severity } from './severity.js';

/** One change to a route definition, merged from the equivalent results for each of its rows, such as its languages. */
export interface Folded {
  /**
   * The most severe of the merged results. In a tie, a URL that the route was meant to match is preferred to one that
   * it matched by accident.
   */
  readonly verdict: Verdict;
  readonly severity: Severity;
  readonly rowCount: number;
  /** The number of other routes that answer URLs which used to go to this route. */
  readonly takerCount: number;
}

function takerOf(verdict: Verdict): number | undefined {
  return verdict.fate === 'other-page' && verdict.page.route ? entryId(verdict.page.route) : undefined;
}

/**
 * Returns the details that must be equal for two results to be merged into one message. For example, the loss of POST
 * and the loss of DELETE are reported separately.
 */
function detailOf(verdict: Verdict): unknown {
  if (verdict.fate === 'lost-methods') return verdict.methods;
  if (verdict.fate === 'lost-middleware') return verdict.middleware;
  return verdict.fate === 'changed-meta' ? verdict.changes : KINDS[verdict.fate] === 'taken' && verdict.fate;
}

export function foldByEntry(verdicts: readonly Verdict[], judge: Judge): Folded[] {
  return [...groupBy(verdicts, ({ old }) => entryKeyOf(old)).values()].flatMap((ofEntry) => {
    // A new route such as `help/billing/` takes URLs from a later, general one such as `help/<slug>/`. Each such route
    // normally gets its own message, but if there are many, they share one.
    const hasManyTakers = new Set(ofEntry.flatMap((each) => takerOf(each) ?? [])).size >= SMALLEST_FOLDED;
    const keyOf = (each: Verdict): string =>
      JSON.stringify([KINDS[each.fate], detailOf(each), hasManyTakers || takerOf(each)]);
    // If a route already has an error for losing URLs that it was meant to match, there is no extra message for URLs
    // that it matched only by accident.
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
