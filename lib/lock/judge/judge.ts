// Decides what has become of each locked row's URLs, by asking today's real router about them.
import { follow, type Journey } from '../../check/journey.js';
import { remember } from '../../maps.js';
import { testerOf } from '../../regex/whole.js';
import type { Internals } from '../../router.js';
import type { Row } from '../../table/row.js';
import { answerKeyOf, versionHolds } from '../file/fields.js';
import { changedMeta, lostMethods, lostMiddleware, lostValues } from './losses.js';
import { OrdinaryUrls } from './ordinary.js';
import { Pages, shareNameOrView } from './pages.js';
import { mayRefuse, type Member, type Pair } from './pair.js';
import { Prober } from './probes.js';
import { RedirectProbes } from './redirect-probes.js';
import { variablesOf } from './variables.js';
import { KINDS, type Fate, type UrlVerdict, type Verdict } from './verdict.js';

/** These fates mean that a URL still reaches its page, but has lost something, such as a guard or a value. */
const LOSSES: readonly Fate['fate'][] = ['lost-methods', 'lost-values', 'lost-middleware', 'changed-meta'];

export class Judge {
  readonly ordinary: OrdinaryUrls;
  readonly pages: Pages;
  readonly #redirects: RedirectProbes;
  readonly #prober: Prober;
  /** Caches the results of `keepsAny`, at most one for each locked row. */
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
    // A redirect that was already broken when it was locked has no URLs to lose.
    if (old.line.isBroken) return [];
    const firstLine = firstLineOf(old);
    if (firstLine) return this.#verdictsOnSecondLine(old, firstLine);

    const { texts, doubt } = this.#prober.probesOf(old);
    const verdicts = texts.flatMap((text) => this.#judge(old, text));
    const samples = this.#prober.samplesOf(old).flatMap((text) => this.#judge(old, text));
    // Only losses are taken from the samples. The prover has found every other fate, and a converter may have refused a
    // sample even in the old table.
    verdicts.push(...samples.filter(({ fate }) => fate === 'lost-values'));
    const isMoot = doubt === 'converter' && verdicts.some(({ fate }) => KINDS[fate] === 'gone');
    return doubt && !isMoot ? [...verdicts, { fate: 'unproved', old, doubt }] : verdicts;
  }

  /** Tells whether an ordinary URL of a locked row still leads to its page. Returns true if the analysis cannot tell. */
  keepsAny(old: Member): boolean {
    return remember(this.#keeps, old, () => {
      const { texts, doubt } = this.#prober.keptOf(old);
      const leadsToPage = (text: string): boolean =>
        this.#judge(old, text).every(({ fate }) => LOSSES.includes(fate) || KINDS[fate] === 'moved');
      return doubt !== undefined || texts.some(leadsToPage);
    });
  }

  /**
   * Judges the second of two lines that a merge has left for one row. URLs that are gone or taken are reported for the
   * first line, so they are skipped here.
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
    // A locked redirect is compared with today's redirect, and a locked page with today's page.
    const successorAt = isSameRedirect
      ? 0
      : old.line.redirect === undefined
        ? lines.findIndex((line) => !line.redirect)
        : -1;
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

  /** Returns true if the URL's redirects end on the locked row's own page, or on a new page that replaces it. */
  #isOwnPage(old: Member, text: string, way: readonly Member[]): boolean {
    const [now, page] = [way[0], way[way.length - 1]];
    const oldPage = this.pages.endOf(old);
    if (this.pages.isSame(oldPage, page)) return true;
    const isNewPage = this.pages.pastOf(page).length === 0 && this.pages.placesOf(oldPage).length === 0;
    // A catch-all redirect such as `url('', redirectTo('home'))` does not count as replacing the old page.
    const isMeant = (): boolean => this.ordinary.accidentIn(now, text) === this.ordinary.accidentIn(old, text);
    return isNewPage && way.some(({ line }) => line.redirect !== undefined) && isMeant();
  }

  /**
   * Returns true if an unchanged redirect still leads where it did: to its target, or to the earlier row that already
   * took that link in the lock. Any change to the target itself is reported for the target.
   */
  #leadsAsBefore(now: Member, way: readonly Member[], { steps }: Journey): boolean {
    const at = way.findIndex((each) => each.line !== now.line);
    if (at < 0) return true;
    if (this.#redirects.targetsOf(now).some(({ route }) => route?.endpoint === way[at].route?.endpoint)) return true;
    const link = this.pair.prover.subjects.textOf(steps[at].url);
    const taker = this.pair.winnerIn(this.pair.locked, link, () => false);
    return taker !== undefined && this.pages.isSame(taker, way[at]);
  }

  /** Given a redirect that now leads nowhere for this URL, returns true if it did lead somewhere when it was locked. */
  #redirectWorked(old: Member, text: string, now: Member): boolean {
    if (old.line.failsSamples) return false;
    if (now.line.isBroken || (now.line.failsSamples && versionHolds(this.pair.version, 'failsSamples'))) return true;
    if (now.counterpart === old && this.#redirects.leadsAsBefore(now)) return false;
    // The file cannot hold a `kwargs` function, so the URL counts as having worked if its values fitted the old target.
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
 * A merge can leave two lines for one row, one from each side. Given the second, this returns the first. Two lines that
 * differ in both name and view are two rows, of which the second was never reached.
 */
function firstLineOf(old: Member): Member | undefined {
  if (old.counterpart) return undefined;
  const { name, view } = old.line;
  return old.neighbours.find(
    ({ route, paths, line }) =>
      !route && paths === old.paths && !line.passes && !mayRefuse(old) && (line.name === name || line.view === view),
  );
}

/** Returns true if `canonical` already redirected this URL when it was locked. */
function wasSentOn(old: Member, now: Member): boolean {
  return (
    old.line.isCanonical && now.line.isCanonical && now.regex === old.regex && (old.line.isAlias || !now.line.isAlias)
  );
}
