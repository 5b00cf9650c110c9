// Decides what has happened to the URLs in the lock file, by resolving examples of them with the current router.
import { follow, type Journey } from '../../check/journey.js';
import { remember } from '../../maps.js';
import { testerOf } from '../../regex/whole.js';
import type { Internals } from '../../router.js';
import type { Row } from '../../table/row.js';
import { answerKeyOf, versionHolds } from '../file/fields.js';
import type { Line } from '../file/line.js';
import { changedMeta, lostMethods, lostMiddleware, lostValues } from './losses.js';
import { OrdinaryUrls } from './ordinary.js';
import { Pages, shareNameOrView } from './pages.js';
import { mayRefuse, type Member, type Pair } from './pair.js';
import { Prober } from './probes.js';
import { RedirectProbes } from './redirect-probes.js';
import { variablesOf } from './variables.js';
import { KINDS, type Fate, type UrlVerdict, type Verdict } from './verdict.js';

/** The kinds of result in which an old URL still reaches the same page, but has lost something, such as middleware. */
const LOSSES: readonly Fate['fate'][] = ['lost-methods', 'lost-values', 'lost-middleware', 'changed-meta'];

export class Judge {
  readonly ordinary: OrdinaryUrls;
  readonly pages: Pages;
  readonly #redirects: RedirectProbes;
  readonly #prober: Prober;
  /** Caches the results of `keepsAny`, at most one for each row of the lock file. */
  readonly #keeps = new Map<Member, boolean>();

  constructor(
    readonly pair: Pair,
    readonly table: Internals,
  ) {
    this.ordinary = new OrdinaryUrls(pair);
    this.pages = new Pages(pair, this.ordinary);
    this.#redirects = new RedirectProbes(pair, table.reverser);
    this.#prober = new Prober(pair, this.ordinary, this.#redirects);
  }

  verdictsOn(old: Member): Verdict[] {
    // If the route is a redirect that was already broken when the lock file was written, it had no working URLs to
    // lose.
    if (old.line.isBroken) return [];
    const firstLine = firstLineOf(old);
    if (firstLine) return this.#verdictsOnSecondLine(old, firstLine);

    const { texts, doubt } = this.#prober.probesOf(old);
    const verdicts = texts.flatMap((text) => this.#judge(old, text));
    const samples = this.#prober.samplesOf(old).flatMap((text) => this.#judge(old, text));
    // `samples` are verdicts on made-up URLs that fit the old regex. They are used only to check that the view still
    // gets the same arguments. Other results, such as a 404, are dropped, because a made-up URL may not have worked
    // before either: the old route's converter may have rejected it.
    verdicts.push(...samples.filter(({ fate }) => fate === 'lost-values'));
    const isMoot = doubt === 'converter' && verdicts.some(({ fate }) => KINDS[fate] === 'gone');
    return doubt && !isMoot ? [...verdicts, { fate: 'unproved', old, doubt }] : verdicts;
  }

  /**
   * Returns true if at least one URL of this lock file route still leads to the same page, or if the analysis cannot
   * tell. Only URLs that the route was meant to match count. For example, `/about/xyz` does not count for `^about/`,
   * which matches it only because the `$` is missing.
   */
  keepsAny(old: Member): boolean {
    return remember(this.#keeps, old, () => {
      const { texts, doubt } = this.#prober.keptOf(old);
      const leadsToPage = (text: string): boolean =>
        this.#judge(old, text).every(({ fate }) => LOSSES.includes(fate) || KINDS[fate] === 'moved');
      return doubt !== undefined || texts.some(leadsToPage);
    });
  }

  /**
   * A Git merge can leave two lines in the lock file for one route, one from each branch. The first line is checked in
   * full on its own. The second line, `old`, may record something more, such as an `auth` middleware, so this reports
   * any such thing that the current route lacks.
   */
  #verdictsOnSecondLine(old: Member, firstLine: Member): Verdict[] {
    return this.#prober
      .keptOf(firstLine)
      .texts.flatMap((text) => this.#judge(old, text))
      .filter(({ fate }) => LOSSES.includes(fate));
  }

  #judge(old: Member, text: string): UrlVerdict[] {
    const { today, prover } = this.pair;
    const answers = ({ index }: Row): boolean => shareNameOrView(old.line, today[index].line);
    const journey = follow(this.table, prover.subjects.urlOf(text), answers);
    const first = journey.steps.at(0);
    const now = first && today[first.route.index];
    const fates = this.#fatesOf(old, text, journey);
    const accident = fates.length > 0 ? this.ordinary.accidentIn(old, text) : undefined;
    return fates.map((fate) => Object.assign(fate, { old, text, now, accident }));
  }

  #fatesOf(old: Member, text: string, journey: Journey): Fate[] {
    const way = journey.steps.map(({ route }) => this.pair.today[route.index]);
    if (way.length === 0) return [{ fate: 'miss' }];
    const [now, last] = [way[0], way[way.length - 1]];
    const isSameRedirect = old.line.redirect !== undefined && now.line.redirect === old.line.redirect;
    if (journey.end === 'miss' || journey.end === 'loop') {
      if (isSameRedirect && !this.#redirectWorked(old, text, now)) return [];
      return [journey.end === 'loop' ? { fate: 'loop' } : { fate: 'dead-end', reason: journey.reason }];
    }
    const page = journey.end === 'page' ? last : undefined;
    const isAsBefore = isSameRedirect && this.#leadsAsBefore(now, way, journey);
    if (page && !isAsBefore && !this.#isOwnPage(old, text, way)) return [{ fate: 'other-page', page }];

    const lines = way.map(({ line }) => line);
    const methods = [...new Set(lines.flatMap((line) => lostMethods(old.line, line)))];
    const middleware = page ? lostMiddleware(old.line, lines) : [];
    const successorAt = isSameRedirect ? 0 : pageIndexFor(old.line, lines);
    const successor: Member | undefined = way[successorAt];
    const changes = successor && versionHolds(this.pair.version, 'meta') ? changedMeta(old.line, successor.line) : [];
    const values = successor ? this.#lostValues(old, text, successor, journey.steps[successorAt].url) : [];

    const fates: Fate[] = [];
    if (methods.length > 0) fates.push({ fate: 'lost-methods', methods });
    if (middleware.length > 0) fates.push({ fate: 'lost-middleware', middleware });
    if (changes.length > 0) fates.push({ fate: 'changed-meta', changes });
    if (values.length > 0) fates.push({ fate: 'lost-values', values });
    if ((way.length > 1 || !page) && !isSameRedirect && !wasSentOn(old, now)) {
      fates.push(page ? { fate: 'redirected', page } : { fate: 'sent-away', target: last.line.redirect as string });
    }
    return fates;
  }

  #lostValues(old: Member, text: string, now: Member, url: string): string[] {
    const { subjects } = this.pair.prover;
    const { version } = this.pair;
    if (
      old.paths === now.paths &&
      old.pattern === now.pattern &&
      answerKeyOf(old.line, version) === answerKeyOf(now.line, version)
    ) {
      return [];
    }
    return lostValues(old, subjects.textsOf(old.row, text), now, subjects.textsOf(now.row, subjects.textOf(url)));
  }

  /**
   * Returns true if an old URL still ends on the page that it used to reach, or is redirected to a new page that
   * replaces it. `way` lists the routes that the request now goes through, from the first redirect to the final page.
   */
  #isOwnPage(old: Member, text: string, way: readonly Member[]): boolean {
    const [now, page] = [way[0], way[way.length - 1]];
    const oldPage = this.pages.endOf(old);
    if (this.pages.isSame(oldPage, page)) return true;
    const isNewPage = this.pages.pastOf(page).length === 0 && this.pages.placesOf(oldPage).length === 0;
    // If a removed page's URL now redirects to a new page, we treat the two as the same page. That does not apply if
    // the redirect catches the URL only by accident, for example because its regex lacks a `$`.
    const isMeant = (): boolean => this.ordinary.accidentIn(now, text) === this.ordinary.accidentIn(old, text);
    return isNewPage && way.some(({ line }) => line.redirect !== undefined) && isMeant();
  }

  /**
   * Returns true if a redirect still lands on the same route as it did when the lock file was written. For example, a
   * redirect to `/c/new/` may have landed on `c/<slug>/`, until a route `c/new/` was added above that.
   */
  #leadsAsBefore(now: Member, way: readonly Member[], { steps }: Journey): boolean {
    const at = way.findIndex((each) => each.line !== now.line);
    if (at < 0) return true;
    if (this.#redirects.targetsOf(now).some(({ route }) => route?.endpoint === way[at].route?.endpoint)) return true;
    // The redirect's destination URL is answered by a different route from the intended one, say by `c/new/` instead of
    // `c/<slug>/`. We look up that URL among the lock file's routes, to see if it went to the same wrong route before.
    const link = this.pair.prover.subjects.textOf(steps[at].url);
    const taker = this.pair.winnerIn(this.pair.locked, link, () => false);
    return taker !== undefined && this.pages.isSame(taker, way[at]);
  }

  /**
   * Called when a redirect fails for the URL `text` in the current router. Returns true if the redirect worked for that
   * URL when the lock file was written, which means that the failure is new.
   */
  #redirectWorked(old: Member, text: string, now: Member): boolean {
    if (old.line.failsSamples) return false;
    if (now.line.isBroken || (now.line.failsSamples && versionHolds(this.pair.version, 'failsSamples'))) return true;
    if (now.counterpart === old && this.#redirects.leadsAsBefore(now)) return false;
    // The old redirect cannot be run again, because the lock file does not store its code. So this assumes that the
    // redirect worked if its target route, as the lock file records it, accepts the values in this URL. For example, a
    // redirect to `new/<int:pk>/` is assumed to have worked for `/old/7/`, but not for `/old/abc/`.
    const texts = this.pair.prover.subjects.textsOf(old.row, text);
    const sources = variablesOf(old).filter(({ place }) => texts[place] !== undefined);
    const fitted = (target: Member): boolean =>
      variablesOf(target).every(({ name, group }) => {
        const namesakes = sources.filter((source) => name !== undefined && source.name === name);
        const offered = namesakes.length > 0 ? namesakes : sources;
        return offered.length === 0 || offered.some(({ place }) => testerOf(group.body)(texts[place] as string));
      });
    const targets = this.pages.targetsOf(old).filter(({ isCheckable }) => isCheckable);
    return targets.length === 0 || targets.some(fitted);
  }
}

/**
 * If `old` duplicates an earlier line of the lock file, as can happen after a Git merge, returns that earlier line. Two
 * lines are duplicates if they match the same paths and have the same route name or view.
 */
function firstLineOf(old: Member): Member | undefined {
  if (old.counterpart) return undefined;
  const { name, view } = old.line;
  return old.neighbours.find(
    ({ route, paths, line }) =>
      !route && paths === old.paths && !line.passes && !mayRefuse(old) && (line.name === name || line.view === view),
  );
}

/**
 * A route with `canonical: true` redirects its alternative paths to its main path, such as `/tickets/` to `/cases/`.
 * Returns true if the route already made that redirect when the lock file was written, so that it is not a change.
 */
function wasSentOn(old: Member, now: Member): boolean {
  return (
    old.line.isCanonical && now.line.isCanonical && now.regex === old.regex && (old.line.isAlias || !now.line.isAlias)
  );
}

/**
 * Returns the index of the first route in `way` that is not a redirect. The caller compares that route's `meta` and
 * view arguments with the old route's. Returns -1 if the old route was itself a redirect.
 */
function pageIndexFor(old: Line, way: readonly Line[]): number {
  return old.redirect === undefined ? way.findIndex((line) => !line.redirect) : -1;
}
