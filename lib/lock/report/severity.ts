// Decides whether a change to a locked URL is an error, a warning or only information. `../README.md` has these rules
// as a table.
import type { Judge } from '../judge/judge.js';
import { concernsBoolean } from '../judge/losses.js';
import { isPage } from '../judge/methods.js';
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

/** Returns true if the locked page is still in today's table, but none of its locked URLs leads to it any more. */
export function isDisplaced({ old }: VerdictOf<'other-page'>, judge: Judge): boolean {
  const { pages } = judge;
  if (!isPage(old.line) || pages.placesOf(old).length === 0) return false;
  return !pages.lockedRowsOf(old).some((each) => judge.keepsAny(each));
}

/**
 * Given a locked URL that now reaches a different page, returns true if the change looks like a mistake. The typical
 * mistake is a reordering that makes one existing route shadow another. Returns false if the URL goes to a newly added
 * page, because the user has presumably added that page for this URL.
 */
function isUsurped({ old, now, page, text }: VerdictOf<'other-page'>, { pages, ordinary }: Judge): boolean {
  const past = pages.pastOf(page);
  if (past.length === 0 || !now) return false;
  // It is sound to put `help/billing/` before `help/<slug>/`, whether it is new, has moved up or has a new path.
  const isSpecialCase =
    pages.placesOf(old).length > 0 &&
    ordinary.areAllIn(now, old.row, { onItsHost: true }) &&
    !ordinary.areAllIn(old, now.row);
  if (isSpecialCase) return false;
  // A row that has kept its paths takes URLs after a reordering, as when a catch-all is moved too far up.
  if (now.counterpart || past.some(({ paths }) => paths === now.paths)) {
    return !(now === page && pages.placesOf(old).length > 0 && ordinary.areAllIn(page, old.row));
  }
  // A row has been given new paths, and has taken this URL from another page. If that page was removed, this looks like
  // a deliberate merge. It looks like a mistake if that page still exists, or if the row matches the URL only by
  // accident.
  return pages.placesOf(pages.endOf(old)).length > 0 || ordinary.accidentIn(now, text) !== undefined;
}
