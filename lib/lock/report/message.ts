// Turns the results of comparing the lock file with the router into the `Change` objects and messages that users see.
import { rankOf, titleOf } from '../../check/finding.js';
import { some } from '../../check/fold.js';
import { isIgnored } from '../../define/part.js';
import { listSome, show, showAll } from '../../input/messages.js';
import { groupBy } from '../../maps.js';
import type { Route } from '../../types/router.js';
import type { Judge } from '../judge/judge.js';
import type { MetaChange } from '../judge/losses.js';
import { endpointKeyOf, viewsOf } from '../judge/pages.js';
import type { Member } from '../judge/pair.js';
import { KINDS, type UrlVerdict } from '../judge/verdict.js';
import { adviceFor, shown, shownPattern } from './advice.js';
import type { Folded } from './fold.js';
import type { Story } from './moves.js';
import { isDisplaced } from './severity.js';

/**
 * One change to the URLs that a lock file records, such as a page that is gone. `changesSince` returns a list of these.
 */
export interface Change {
  /**
   * What has happened to the old URLs:
   * - `gone`: they no longer work.
   * - `taken`: they reach another page, or their view receives different values.
   * - `unguarded`: they have lost some middleware, or their route's `meta` has changed.
   * - `moved`: they are redirected.
   * - `unchecked`: the analysis could not tell.
   */
  readonly kind: 'gone' | 'taken' | 'unguarded' | 'moved' | 'unchecked';
  /** The severity `'error'` makes the command `urls-sugar lock` fail. */
  readonly severity: 'error' | 'warning' | 'info';
  /** The row that is affected, as the lock file records it. */
  readonly before: Pick<Route, 'pattern' | 'name' | 'host' | 'language'>;
  /** The row of the current table that matches the URL in `example`, if any does. */
  readonly after?: Route;
  /**
   * One of the affected URLs, as a percent-encoded path. It is an absolute URL if the host matters. For a page that has
   * lost its guard in a move, it may be the new URL.
   */
  readonly example?: string;
  /** Says what has changed, and how to keep the URLs. */
  readonly message: string;
}

const DOUBTS = {
  regex:
    'its regex, or that of a changed row that resembles it, has a backreference or a lookaround that cannot be analysed',
  converter: "a converter's parse decides which of its paths match",
  budget: 'the analysis reached its budget',
};

export function changeOf(story: Story, judge: Judge): Change {
  const [first] = story.members;
  const { verdict } = first;
  const { pattern, line, language } = verdict.old;
  const page = 'page' in verdict ? verdict.page : undefined;
  const sentences = [
    `${titleBeside(verdict.old, page)} ${whatHappened(first, judge)}.`,
    'accident' in verdict &&
      verdict.accident &&
      ['gone', 'taken'].includes(KINDS[verdict.fate]) &&
      `Only URLs that matched by accident are affected: ${causeOf(verdict, judge)}.`,
    'only' in verdict &&
      verdict.only &&
      verdict.fate !== 'lost-methods' &&
      `That holds for ${verdict.only.join(', ')}.`,
    howManyMore(story),
    adviceFor(story, judge),
  ];
  return {
    kind: KINDS[verdict.fate],
    severity: story.members.reduce((gravest, each) => (rankOf(each) < rankOf(gravest) ? each : gravest)).severity,
    before: { pattern, name: line.name, host: line.host, language },
    ...('now' in verdict && verdict.now?.route && { after: verdict.now.route }),
    ...('text' in verdict && verdict.text !== undefined && { example: judge.pair.prover.subjects.urlOf(verdict.text) }),
    message: sentences.filter(Boolean).join(' '),
  };
}

/**
 * Returns the text by which a message refers to a row. If the message also mentions a row `other` with the same
 * pattern, the text includes the name of the view, so that the user can tell the two apart.
 */
function titleBeside({ pattern, line }: Member, other: Member | undefined): string {
  const title = titleOf({ pattern, host: line.host, name: line.name });
  const views = [...new Set(viewsOf(line))];
  const isAlike = other?.pattern === pattern && other.line.host === line.host;
  return isAlike && views.length > 0 ? `${title} with the view ${showAll(views)}` : title;
}

function whatHappened({ verdict, takerCount }: Folded, judge: Judge): string {
  switch (verdict.fate) {
    case 'miss':
      return 'had URLs that no route answers now';
    case 'dead-end':
      return `now gets a redirect that leads nowhere${verdict.reason ? ` (${verdict.reason})` : ''}`;
    case 'loop':
      return 'now gets redirects that never end';
    case 'lost-methods':
      return `has lost ${verdict.methods.join(', ')}`;
    case 'other-page': {
      const hasMiss = judge.verdictsOn(verdict.old).some((each) => each.fate === 'miss' && !each.accident);
      const amount = !verdict.accident && !hasMiss && isDisplaced(verdict, judge) ? 'all its URLs' : 'URLs';
      const others = takerCount > 1 ? ` and ${takerCount - 1} more routes` : '';
      return `loses ${amount} to ${titleBeside(verdict.page, verdict.old)}${verdict.now === verdict.page ? '' : ', by a redirect'}${others}`;
    }
    case 'lost-values': {
      const [changed, lost] = [true, false].map((wanted) =>
        verdict.values.flatMap(({ label, isChanged }) => (isChanged === wanted ? label : [])),
      );
      return [
        lost.length > 0 && `no longer gives its view ${lost.join(', or ')}`,
        changed.length > 0 && `now gives its view another value for ${changed.join(', and ')}`,
      ]
        .filter(Boolean)
        .join(', and ');
    }
    case 'lost-middleware': {
      const named = verdict.middleware.filter((each) => each !== null);
      const nameless = verdict.middleware.length - named.length;
      const lost = [showAll(named), nameless > 0 && `${nameless} without a name`].filter(Boolean).join(' and ');
      return `is now reached${moveInWords(verdict)} without some of its middleware: ${lost}`;
    }
    case 'changed-meta':
      return `has another meta${moveInWords(verdict)}: ${verdict.changes.map(metaInWords).join('; ')}`;
    case 'redirected':
      return `now redirects to ${titleBeside(verdict.page, verdict.old)}`;
    case 'sent-away':
      return `now redirects to ${show(verdict.target)}`;
    case 'unproved':
      return `was not judged in full: ${DOUBTS[verdict.doubt]}`;
    case 'shorter-limit':
      return `was not judged in full: like every route, it loses any URL longer than the new maxPathLength, ${verdict.maxPathLength}`;
  }
}

function moveInWords({ old, place }: { readonly old: Member; readonly place: Member }): string {
  return shown(old) === shown(place) ? '' : ` at ${shown(place)}`;
}

function metaInWords({ name, before, after }: MetaChange): string {
  const [was, is] = [before, after].map((value) => (value ? (value.text ?? 'not JSON') : 'not set'));
  return `${name} was ${was}, and is now ${is}`;
}

function causeOf({ old, accident }: UrlVerdict, { pages }: Judge): string {
  const places = pages.placesOf(old);
  const anchor = (side: 'start' | 'end', sign: string): string => {
    const isGained = places.length > 0 && places.every(({ row }) => !row.nodes.some((node) => isIgnored(node, side)));
    return `the regex ${isGained ? 'gained' : 'had no'} ${sign}`;
  };
  switch (accident) {
    case 'no-end':
      return anchor('end', '$');
    case 'no-start':
      return anchor('start', '^');
    case 'dot':
      return 'a dot in the regex was not escaped, and so took any character';
    case 'digit':
      return '\\d took digits outside ASCII too';
    case 'control':
      return 'the pattern took control characters too';
    default:
      return 'the pattern took an empty segment, or one that is only dots';
  }
}

function howManyMore({ members, move, under }: Story): string {
  const [, ...others] = Array.from(
    groupBy(members, ({ verdict }) => endpointKeyOf(verdict.old)).values(),
    ([{ verdict }]) => shownPattern(verdict.old.line.pattern),
  );
  if (others.length > 0) {
    const prefix = move ? shownPattern(move.from) : under;
    // A move is one edit to mend. Other findings name more of their routes, since each may need a look.
    const list = move ? some(others) : listSome(others);
    return `The same holds for ${others.length} more ${others.length > 1 ? 'routes' : 'route'}${prefix ? ` under ${prefix}` : ''}: ${list}.`;
  }
  const [{ rowCount }] = members;
  return rowCount > 1 ? `The same holds for ${rowCount - 1} more of its languages or expansions.` : '';
}
