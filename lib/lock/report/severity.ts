// Decides whether a verdict is an error, a warning or only information. `../README.md` has these rules as a table.
import type { Judge } from '../judge/judge.js';
import { concernsBoolean } from '../judge/losses.js';
import type { Verdict, VerdictOf } from '../judge/verdict.js';

export type Severity = 'error' | 'warning' | 'info';

export function severityOf(verdict: Verdict, judge: Judge): Severity {
  switch (verdict.fate) {
    case 'miss':
    case 'dead-end':
    case 'loop':
    case 'lost-methods':
      return verdict.accident ? 'warning' : 'error';
    case 'other-page':
      return !verdict.accident && (isDisplaced(verdict, judge) || isUsurped(verdict, judge)) ? 'error' : 'warning';
    case 'lost-values':
      return 'warning';
    case 'lost-middleware':
      return 'error';
    case 'changed-meta':
      return verdict.changes.some(concernsBoolean) ? 'error' : 'warning';
    case 'redirected':
    case 'sent-away':
    case 'unproved':
    case 'shorter-limit':
      return 'info';
  }
}

/** Tells whether the old page is still in the table, but keeps none of its URLs. */
export function isDisplaced({ old }: VerdictOf<'other-page'>, judge: Judge): boolean {
  const { pages } = judge;
  if (old.line.redirect !== undefined || pages.placesOf(old).length === 0) return false;
  return !pages.lockedRowsOf(old).some((each) => judge.keepsAny(each));
}

/**
 * Returns true if a page that was already in the lock has taken the URL, in a way that the author probably did not
 * intend.
 */
function isUsurped({ old, now, page, text }: VerdictOf<'other-page'>, { pages, ordinary }: Judge): boolean {
  const past = pages.pastOf(page);
  if (past.length === 0 || !now) return false;
  if (now.counterpart || past.some(({ paths }) => paths === now.paths)) {
    // It is fine if a specific route has only moved up, such as `help/billing/` before `help/<slug>/`. The URL was
    // meant for it.
    return !(now === page && pages.placesOf(old).length > 0 && ordinary.areAllIn(page, old.row));
  }
  // If the old page was removed, and a new or changed route has its URL as literal text, the two pages were merged on
  // purpose.
  return pages.placesOf(pages.endOf(old)).length > 0 || ordinary.accidentIn(now, text) !== undefined;
}
