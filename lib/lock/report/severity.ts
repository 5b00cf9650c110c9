// Decides whether a change to an old URL is an error, a warning or only information. `../README.md` has these rules as
// a table.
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

/** Returns true if the old page still exists in the current router, but none of its old URLs leads to it any more. */
export function isDisplaced({ old }: VerdictOf<'other-page'>, judge: Judge): boolean {
  const { pages } = judge;
  if (old.line.redirect !== undefined || pages.placesOf(old).length === 0) return false;
  return !pages.lockedRowsOf(old).some((each) => judge.keepsAny(each));
}

/**
 * Given an old URL that now reaches a different page, returns true if the change looks like a mistake. The typical
 * mistake is a reordering that makes one existing route shadow another. If the URL goes to a newly added page, this
 * returns false.
 */
function isUsurped({ old, now, page, text }: VerdictOf<'other-page'>, { pages, ordinary }: Judge): boolean {
  const past = pages.pastOf(page);
  if (past.length === 0 || !now) return false;
  if (now.counterpart || past.some(({ paths }) => paths === now.paths)) {
    // The route that now gets the URL has not changed its pattern, so it has probably taken the URL through a mistake
    // in the order of the routes. One reordering is taken to be deliberate: moving a specific route such as
    // `help/billing/` ahead of a general one such as `help/<slug>/`, so that the specific route becomes reachable.
    return !(now === page && pages.placesOf(old).length > 0 && ordinary.areAllIn(page, old.row));
  }
  // The route that now gets the URL has a new or changed pattern. The user may have removed the old page on purpose,
  // and widened this route to take over its URLs. The change counts as a mistake in only two cases:
  // - The old page still exists.
  // - The new pattern matches the URL only because of a flaw, such as a missing `$`.
  return pages.placesOf(pages.endOf(old)).length > 0 || ordinary.accidentIn(now, text) !== undefined;
}
