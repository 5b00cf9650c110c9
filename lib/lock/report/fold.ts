// Merges the verdicts on the rows of one endpoint. A change to a route shows up in all its languages and expansions,
// but the user should see it only once.
import { rankOf } from '../../check/finding.js';
import { SMALLEST_FOLDED } from '../../check/fold.js';
import { groupBy } from '../../maps.js';
import { endpointId } from '../../table/row.js';
import type { Judge } from '../judge/judge.js';
import { endpointKeyOf } from '../judge/pages.js';
import { isAccidental, KINDS, type Verdict } from '../judge/verdict.js';
import { severityOf, type Severity } from './severity.js';

/**
 * One change to an endpoint, as the user will see it. If it has lost its URLs in three languages, for example, those
 * three verdicts are merged into one `Folded`.
 */
export interface Folded {
  /**
   * The most severe of the merged verdicts, whose URL is shown to the user as the example. In a tie, an ordinary URL is
   * preferred to an accidental one.
   */
  readonly verdict: Verdict;
  readonly severity: Severity;
  readonly rowCount: number;
  /** If the locked URLs now go to other endpoints, this is the number of those. */
  readonly takerCount: number;
}

function takerOf(verdict: Verdict): number | undefined {
  return verdict.fate === 'other-page' && verdict.page.route ? endpointId(verdict.page.route) : undefined;
}

/**
 * Returns the details that must be equal for two verdicts to be merged into one message. For example, "no longer
 * accepts POST" is not merged with "no longer accepts DELETE".
 */
function detailOf(verdict: Verdict): unknown {
  if (verdict.fate === 'lost-methods') return verdict.methods;
  if (verdict.fate === 'lost-middleware') return verdict.middleware;
  if (KINDS[verdict.fate] === 'moved') return 'isSlashTwin' in verdict && verdict.isSlashTwin;
  return verdict.fate === 'changed-meta' ? verdict.changes : KINDS[verdict.fate] === 'taken' && verdict.fate;
}

export function foldByEndpoint(verdicts: readonly Verdict[], judge: Judge): Folded[] {
  return [...groupBy(verdicts, ({ old }) => endpointKeyOf(old)).values()].flatMap((ofEntry) => {
    // An endpoint such as `help/<slug>/` can lose URLs to new ones before it, such as `help/billing/`. The user
    // normally gets one message for each taker, but a single one if there are many.
    const hasManyTakers = new Set(ofEntry.flatMap((each) => takerOf(each) ?? [])).size >= SMALLEST_FOLDED;
    const keyOf = (each: Verdict): string =>
      JSON.stringify([KINDS[each.fate], detailOf(each), hasManyTakers || takerOf(each)]);
    // If the endpoint already gets an error for losing an ordinary URL, such as `/about/` of `^about/`, the loss of an
    // accidental one such as `/about/xyz` is not reported as well.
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
