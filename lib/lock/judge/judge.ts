// Decides what has happened to the locked URLs, by resolving examples of them with today's router.
import { follow, type Journey } from '../../check/journey.js';
import { groupBy, remember } from '../../maps.js';
import { testerOf } from '../../regex/whole.js';
import type { Internals } from '../../router.js';
import type { Row } from '../../table/row.js';
import { answerKeyOf, versionHolds } from '../file/fields.js';
import type { Line } from '../file/line.js';
import { changedMeta, lostMethods, lostMiddleware, lostValues, type LostValue } from './losses.js';
import { methodsIn, redirectIn } from './methods.js';
import { OrdinaryUrls } from './ordinary.js';
import { Pages, shareNameOrView } from './pages.js';
import { mayRefuse, type Member, type Pair } from './pair.js';
import { Prober } from './probes.js';
import { RedirectProbes } from './redirect-probes.js';
import { variablesOf } from './variables.js';
import { KINDS, type Fate, type UrlVerdict, type Verdict } from './verdict.js';

/** The fates in which a locked URL still reaches the same page, but has lost something, such as middleware. */
const LOSSES: readonly Fate['fate'][] = ['lost-methods', 'lost-values', 'lost-middleware', 'changed-meta'];

/** Some methods of one URL, and the way that they all go today. */
interface Trip {
  readonly methods: readonly string[];
  readonly journey: Journey;
}

export class Judge {
  readonly ordinary: OrdinaryUrls;
  readonly pages: Pages;
  readonly #redirects: RedirectProbes;
  readonly prober: Prober;
  /** Caches the results of `verdictsOn`, at most one for each locked row. */
  readonly #verdicts = new Map<Member, Verdict[]>();
  /** Caches the results of `keepsAny`, at most one for each locked row. */
  readonly #keeps = new Map<Member, boolean>();

  constructor(
    readonly pair: Pair,
    readonly table: Internals,
  ) {
    this.ordinary = new OrdinaryUrls(pair);
    this.pages = new Pages(pair, this.ordinary);
    this.#redirects = new RedirectProbes(pair, table.reverser);
    this.prober = new Prober(pair, this.ordinary, this.#redirects);
  }

  verdictsOn(old: Member): Verdict[] {
    return remember(this.#verdicts, old, () => this.#findVerdictsOn(old));
  }

  #findVerdictsOn(old: Member): Verdict[] {
    if (workingMethodsOf(old.line).length === 0) return [];
    const firstLine = firstLineOf(old);
    if (firstLine) return this.#verdictsOnSecondLine(old, firstLine);

    const { texts, doubt } = this.prober.probesOf(old);
    const verdicts = texts.flatMap((text) => this.#judgeWithPlainExample(old, text));
    const samples = this.prober.samplesOf(old).flatMap((text) => this.#judge(old, text));
    // `samples` are verdicts on made-up URLs that fit the locked regex. They are used only to check that the view still
    // gets the same values. Other fates, such as a miss, are dropped, because a made-up URL may not have worked before
    // either: the locked row's converter may have refused it.
    verdicts.push(...samples.filter(({ fate }) => fate === 'lost-values'));
    const isMoot = doubt === 'converter' && verdicts.some(({ fate }) => KINDS[fate] === 'gone');
    return doubt && !isMoot ? [...verdicts, { fate: 'unproved', old, doubt }] : verdicts;
  }

  /**
   * Returns true if at least one ordinary URL of a locked row still leads to the same page, or if the analysis cannot
   * tell.
   */
  keepsAny(old: Member): boolean {
    return remember(this.#keeps, old, () => {
      const { texts, doubt } = this.prober.keptOf(old);
      const leadsToPage = (text: string): boolean =>
        this.#judge(old, text).every(({ fate }) => LOSSES.includes(fate) || KINDS[fate] === 'moved');
      return doubt !== undefined || texts.some(leadsToPage);
    });
  }

  /**
   * A Git merge can leave two lines for one row, one from each branch. The first is judged in full on its own. The
   * second, `old`, may record something more, such as an `auth` middleware, so this reports any such thing that today's
   * row lacks.
   */
  #verdictsOnSecondLine(old: Member, firstLine: Member): Verdict[] {
    return this.prober
      .keptOf(firstLine)
      .texts.flatMap((text) => this.#judge(old, text))
      .filter(({ fate }) => LOSSES.includes(fate));
  }

  /**
   * Judges a URL, but prefers a letter to its odd punctuation if that has the same fate. When `<name>` becomes
   * `<slug:name>`, `/~/` looks harmless, while `/ü/` shows that real names are lost.
   */
  #judgeWithPlainExample(old: Member, text: string): UrlVerdict[] {
    const verdicts = this.#judge(old, text);
    const plain = text.replace(/[!-,:-@[-^`{-~]/g, (char) =>
      old.pattern.replace(/<[^<>]*>/g, '').includes(char) ? char : 'ü',
    );
    if (plain === text || verdicts.length === 0) return verdicts;
    if (this.pair.winnerIn(this.pair.locked, plain, (each) => each === old) !== old) return verdicts;
    const others = this.#judge(old, plain);
    const isAlike = (each: UrlVerdict, at: number): boolean =>
      each.fate === others[at].fate && each.now === others[at].now && each.accident === others[at].accident;
    return others.length === verdicts.length && verdicts.every(isAlike) ? others : verdicts;
  }

  #judge(old: Member, text: string): UrlVerdict[] {
    const { today } = this.pair;
    const trips = this.#tripsOf(old, text).map((trip) => ({ ...trip, fates: this.#fatesOf(old, text, trip) }));
    const accident = trips.some(({ fates }) => fates.length > 0) ? this.ordinary.accidentIn(old, text) : undefined;
    return trips.flatMap(({ methods, journey, fates }) => {
      const first = journey.steps.at(0);
      const seen = {
        old,
        text,
        now: first && today[first.route.index],
        accident,
        isSlashTwin: first?.isSlashTwin === true,
      };
      const isShared = ({ fate }: Fate): boolean =>
        trips.every((trip) => trip.fates.some((each) => each.fate === fate));
      return fates.map((fate) => ({ ...fate, ...seen, only: isShared(fate) ? undefined : methods }));
    });
  }

  /** Follows a URL with each method that its locked row served, and groups the methods that fare alike. */
  #tripsOf(old: Member, text: string): Trip[] {
    const { today, prover } = this.pair;
    const answers = ({ index }: Row): boolean => shareNameOrView(old.line, today[index].line);
    const journeyOf = (method: string): Journey => follow(this.table, prover.subjects.urlOf(text), answers, method);
    const ofGet = journeyOf('GET');
    const lines = ofGet.steps.map(({ route }) => today[route.index].line);
    // A plain view served every method, so each one that today's rows tell apart is tried.
    const served = old.line.methods.length > 0 ? workingMethodsOf(old.line) : ['GET', ...lines.flatMap(methodsIn)];
    const keyOf = (method: string): string =>
      JSON.stringify([old.line, ...lines].map((line) => redirectIn(line, method)));
    return Array.from(groupBy(new Set(served), keyOf), ([key, methods]) => ({
      methods,
      journey: key === keyOf('GET') ? ofGet : journeyOf(methods[0]),
    }));
  }

  #fatesOf(old: Member, text: string, { methods, journey }: Trip): Fate[] {
    const way = journey.steps.map(({ route }) => this.pair.today[route.index]);
    if (way.length === 0) return [{ fate: 'miss' }];
    const [now, last] = [way[0], way[way.length - 1]];
    const [method] = methods;
    const redirect = redirectIn(old.line, method);
    const isSameRedirect = redirect !== undefined && redirectIn(now.line, method) === redirect;
    if (journey.end === 'miss' || journey.end === 'loop') {
      if (isSameRedirect && !this.#redirectWorked(old, text, now, method)) return [];
      return [journey.end === 'loop' ? { fate: 'loop' } : { fate: 'dead-end', reason: journey.reason }];
    }
    const page = journey.end === 'page' ? last : undefined;
    const isAsBefore = isSameRedirect && this.#leadsAsBefore(now, way, journey);
    const lines = way.map(({ line }) => line);
    if (page && !isAsBefore && !this.#isOwnPage(old, text, way, method)) {
      // A row that redirects GET and has no view for these methods takes nothing: it answers them with a 405.
      const refused = redirectIn(page.line, 'GET') === undefined ? [] : lostMethods(methods, lines);
      return [
        refused.length === methods.length ? { fate: 'lost-methods', methods: refused } : { fate: 'other-page', page },
      ];
    }

    // What the target of an unchanged redirect has lost is judged on the target's own URLs.
    const gone = old.line.methods.length > 0 && !isSameRedirect ? lostMethods(methods, lines) : [];
    const middleware = lostMiddleware(old.line, lines, methods, this.pair.strings);
    const firstPage = redirect === undefined ? lines.findIndex((line) => redirectIn(line, method) === undefined) : -1;
    const placeAt = isSameRedirect ? 0 : firstPage;
    const place: Member | undefined = way[placeAt];
    const changes = place && versionHolds(this.pair.version, 'meta') ? changedMeta(old.line, place.line) : [];
    const values = place ? this.#lostValues(old, text, place, journey.steps[placeAt].url) : [];

    const fates: Fate[] = [];
    if (gone.length > 0) fates.push({ fate: 'lost-methods', methods: gone });
    if (middleware.length > 0) fates.push({ fate: 'lost-middleware', middleware, place: redirect ? now : last });
    if (changes.length > 0) fates.push({ fate: 'changed-meta', changes, place });
    if (values.length > 0) fates.push({ fate: 'lost-values', values, place });
    if ((way.length > 1 || !page) && !isSameRedirect && !wasSentOn(old, now)) {
      fates.push(
        page ? { fate: 'redirected', page } : { fate: 'sent-away', target: redirectIn(last.line, method) as string },
      );
    }
    return fates;
  }

  #lostValues(old: Member, text: string, now: Member, url: string): LostValue[] {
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
   * Returns true if a locked URL still ends on the page that it used to reach, or is redirected to a new page that
   * replaces it. `way` lists the rows that the request now goes through, from the first redirect to the final page.
   */
  #isOwnPage(old: Member, text: string, way: readonly Member[], method: string): boolean {
    const [now, page] = [way[0], way[way.length - 1]];
    const oldPage = this.pages.endOf(old, method);
    if (this.pages.isSame(oldPage, page)) return true;
    const isNewPage = this.pages.pastOf(page).length === 0 && this.pages.placesOf(oldPage).length === 0;
    // If a removed page's URL now redirects to a new page, we treat the two as the same page. That does not apply if
    // the redirect catches the URL only by accident, for example because its regex lacks a `$`.
    const isMeant = (): boolean => this.ordinary.accidentIn(now, text) === this.ordinary.accidentIn(old, text);
    return isNewPage && way.some(({ line }) => redirectIn(line, method) !== undefined) && isMeant();
  }

  /**
   * Returns true if a redirect still lands on the same page as it did when the lock file was written. For example, a
   * redirect to `/c/new/` may have landed on `c/<slug>/`, until a route `c/new/` was added above that.
   */
  #leadsAsBefore(now: Member, way: readonly Member[], { steps }: Journey): boolean {
    const at = way.findIndex((each) => each.line !== now.line);
    if (at < 0) return true;
    if (this.#redirects.targetsOf(now).some(({ route }) => route?.endpoint === way[at].route?.endpoint)) return true;
    // The redirect's link is answered by another endpoint than its target, say by `c/new/` instead of `c/<slug>/`. The
    // locked rows tell whether the link went to the same wrong page before.
    const link = this.pair.prover.subjects.textOf(steps[at].url);
    const taker = this.pair.winnerIn(this.pair.locked, link, () => false);
    return taker !== undefined && this.pages.isSame(taker, way[at]);
  }

  /**
   * Called when a redirect fails for the URL `text` in today's router. Returns true if the redirect worked for that URL
   * when the lock file was written, which means that the failure is new.
   */
  #redirectWorked(old: Member, text: string, now: Member, method: string): boolean {
    // The file says only of GET's redirect whether it worked.
    if (redirectIn(old.line, method) === old.line.redirect) {
      if (old.line.failsSamples) return false;
      if (now.line.isBroken || (now.line.failsSamples && versionHolds(this.pair.version, 'failsSamples'))) return true;
    }
    if (now.counterpart === old && this.#redirects.leadsAsBefore(now)) return false;
    // The old redirect cannot be run again, because the lock file does not store its code. So this assumes that the
    // redirect worked if a locked row of its target accepts the values in this URL. For example, a redirect to
    // `new/<int:pk>/` is assumed to have worked for `/old/7/`, but not for `/old/abc/`.
    const texts = this.pair.prover.subjects.textsOf(old.row, text);
    const sources = variablesOf(old).filter(({ place }) => texts[place] !== undefined);
    const fitted = (target: Member): boolean =>
      variablesOf(target).every(({ name, group }) => {
        const namesakes = sources.filter((source) => name !== undefined && source.name === name);
        const offered = namesakes.length > 0 ? namesakes : sources;
        return offered.length === 0 || offered.some(({ place }) => testerOf(group.body)(texts[place] as string));
      });
    const targets = this.pages.targetsOf(old, method).filter(({ isCheckable }) => isCheckable);
    return targets.length === 0 || targets.some(fitted);
  }
}

/**
 * If `old` duplicates an earlier locked row, as can happen after a Git merge, returns that row. Two rows are duplicates
 * if they match the same paths and have the same name or view.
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
 * Returns true if `canonical` already redirected the row's paths when the lock file was written, as from the alias
 * `/tickets/` to `/cases/`. Today's redirect is then no change.
 */
function wasSentOn(old: Member, now: Member): boolean {
  return (
    old.line.isCanonical && now.line.isCanonical && now.regex === old.regex && (old.line.isAlias || !now.line.isAlias)
  );
}

/** Lists the methods that a locked line served. A redirect that was already broken had no working URLs to lose. */
function workingMethodsOf(line: Line): string[] {
  return methodsIn(line).filter((method) => !line.isBroken || redirectIn(line, method) !== line.redirect);
}
