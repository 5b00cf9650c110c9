// Picks the example URLs, called probes, that are used to test a row from the lock file. For example, if
// `help/billing/` has been added before the old row `help/<slug>/`, one probe is `/help/billing/`. `judge.ts` then
// resolves each probe with the current router.
import type { Obstacle } from '../../check/prover.js';
import { Surroundings } from '../../check/surroundings.js';
import { remember } from '../../maps.js';
import { capturesIn } from '../../regex/analyze.js';
import { anyText, EMPTY, mapChildren, repeat, sequence, type Node } from '../../regex/tree.js';
import type { Row } from '../../table/row.js';
import { toggleSlash } from '../../url/target.js';
import { LANGUAGE } from '../file/line.js';
import type { OrdinaryUrls } from './ordinary.js';
import { shareNameOrView } from './pages.js';
import { mayRefuse, type Member, type Pair } from './pair.js';
import type { RedirectProbes, Subset } from './redirect-probes.js';
import { variantOf } from './variants.js';

/**
 * The reason why the analysis of a row may be incomplete: a regex could not be analysed, a custom converter may reject
 * some values, or the search reached its limit on work.
 */
export type Doubt = 'regex' | 'converter' | 'budget';

export interface Probes {
  readonly texts: readonly string[];
  readonly doubt?: Doubt | undefined;
}

const NO_PROBES: Probes = { texts: [] };
const WHOLE: Subset = { within: [], without: [] };

export class Prober {
  readonly #pair: Pair;
  readonly #ordinary: OrdinaryUrls;
  readonly #redirects: RedirectProbes;
  /**
   * Caches example URLs without their language prefix, so that the examples found for `/en/about/` can be reused for
   * `/it/about/`. The cache holds at most three entries for each row of the lock file.
   */
  readonly #alike = new Map<string, Probes>();
  readonly #surroundings = new Surroundings();
  readonly #lineIds = new Map<object, number>();

  constructor(pair: Pair, ordinary: OrdinaryUrls, redirects: RedirectProbes) {
    this.#pair = pair;
    this.#ordinary = ordinary;
    this.#redirects = redirects;
  }

  /**
   * Returns example URLs that show what has happened to a row from the lock file. For example, if some of the row's
   * URLs now go to another route and others give a 404, the result has one URL of each kind.
   */
  probesOf(old: Member): Probes {
    const rivals = this.#rivalsOf(old);
    if (rivals.length === 0 && old.counterpart) return NO_PROBES;
    const search = (): Probes => {
      // A regex can match URLs that its author never meant. For example, `^about/` has no `$`, so it also matches
      // `/about/xyz`. Such an unintended URL makes a poor example, but a search that excludes them is slower. So the
      // fast search runs first, and the slower search runs only if the fast one has returned an unintended URL.
      const any = this.#search(old, rivals, [old.row]);
      if (any.texts.every((text) => !this.#ordinary.accidentIn(old, text))) return any;
      const ordinary = this.#search(old, rivals, this.#ordinary.rowsOf(old));
      return { texts: [...new Set([...ordinary.texts, ...any.texts])], doubt: any.doubt ?? ordinary.doubt };
    };
    // To save time, `#onceForAlike` searches in one language and reuses the example URLs for the others. That is unsafe
    // if a redirect may now answer these URLs. The redirect's target may accept a value in English but reject it in
    // Italian, so each language then gets its own search.
    return rivals.some(({ line }) => line.redirect !== undefined) ? search() : this.#onceForAlike(old, 'all', search);
  }

  /**
   * Returns sample URLs of a row from the lock file. The caller uses them to check that the view still receives the
   * same arguments, such as `pk = 7` for `/cases/7/`. The list is empty if there is nothing to check, for example
   * because the view had no arguments.
   */
  samplesOf(old: Member): readonly string[] {
    const mayDiffer = (now: Member): boolean =>
      now !== old.counterpart && (now.regex !== old.regex || now.line.redirect !== undefined);
    const hasValues =
      old.line.defaults.length > 0 || old.line.kwargs.length > 0 || old.line.pathTest.regex.includes('(');
    if (!hasValues || !this.#rivalsOf(old).some(mayDiffer)) return [];
    return this.#onceForAlike(old, 'samples', () => ({
      texts: this.#ordinary.samplesOf(old).filter((text) => !this.#obstacleInLock(old, text)),
    })).texts;
  }

  /**
   * Returns example URLs for testing whether any URL of the lock file's row `old` still works. There is one example for
   * each current row that now gets some of `old`'s URLs.
   */
  keptOf(old: Member): Probes {
    const { counterpart } = old;
    const probes = this.probesOf(old);
    const texts = probes.texts.filter((text) => !this.#ordinary.accidentIn(old, text));
    if (!counterpart) return { texts, doubt: probes.doubt };
    if (!old.isCheckable) return { texts: [...texts, ...this.#sample(old, [old.row])], doubt: 'regex' };
    const kept = this.#onceForAlike(old, 'kept', () => {
      const search = (): Probes => ({ texts: this.#textsFor(old, counterpart, this.#ordinary.rowsOf(old), [WHOLE]) });
      return this.#pair.prover.attempt(old.neighbours.length, search) ?? { texts: [], doubt: 'budget' };
    });
    return { texts: [...kept.texts, ...texts], doubt: probes.doubt ?? kept.doubt };
  }

  /**
   * Returns the current rows that must be tested to find out what has happened to the URLs of `old`, a row from the
   * lock file. For example, a route `help/billing/` that has been added before the old row `help/<slug>/` must be
   * tested, because it may have taken over the URL `/help/billing/`.
   */
  #rivalsOf(old: Member): Member[] {
    const rivals = newRivalsOf(old);
    const { counterpart } = old;
    // A route that has not been edited since the lock file was written (`counterpart`) normally needs no test. But an
    // unedited redirect can still break. For example, a redirect to `/new/abc/` breaks if its target route is narrowed
    // from `new/<slug>/` to `new/<int:pk>/`. So a redirect is tested if its destination has changed.
    return counterpart && !this.#redirects.leadsAsBefore(counterpart) ? [...rivals, counterpart] : rivals;
  }

  #onceForAlike(old: Member, purpose: string, search: () => Probes): Probes {
    const lead = this.#leadOf(old);
    if (lead === undefined) return search();
    const found = remember(this.#alike, `${purpose} ${this.#surroundingsOf(old, lead)}`, () => {
      const first = search();
      return { ...first, texts: first.texts.map((text) => text.slice(lead.length)) };
    });
    return { ...found, texts: found.texts.map((text) => lead + text) };
  }

  /**
   * Finds example URLs that used to reach the route `old`, as recorded in the lock file, and that reach the route `now`
   * in the current router.
   *
   * @param scope Filters that every example must match, such as one that allows only paths without `//`.
   * @param subsets Sets of URLs, such as those with a non-numeric ID. At most one example is taken from each set.
   */
  #textsFor(old: Member, now: Member, scope: readonly Row[], subsets: readonly Subset[]): string[] {
    const obstacleTo = (text: string): Obstacle => {
      const winner = this.#pair.winnerIn(this.#pair.today, text, (each) => each === now);
      return this.#obstacleInLock(old, text) || (winner !== now && obstacleOf(winner, now));
    };
    return subsets.flatMap(
      ({ within, without }) => this.#pair.prover.search([...scope, now.row, ...within], obstacleTo, without) ?? [],
    );
  }

  /**
   * Finds example URLs that show where the URLs of `old`, a row from the lock file, go in the current router.
   *
   * @param rivals The current rows that may have taken over those URLs. The search looks for an old URL that each rival
   *   now answers, and then for old URLs that no row matches any more.
   * @param scope Patterns that every example must match, such as one that allows only paths without `//`.
   */
  #search(old: Member, rivals: readonly Member[], scope: readonly Row[]): Probes {
    if (!old.isCheckable) {
      // The search cannot handle this row's regex, for example because it has a backreference. So only one sample URL
      // is tested, and the result is normally marked as incomplete.
      const texts = this.#sample(old, scope);
      // `rivals` are the current rows that may now answer the old row's URLs. If there is just one, and it matches
      // exactly the same paths as the old row, then it answers all of those URLs. One sample is then enough.
      const speaksForAll = texts.length > 0 && rivals.length === 1 && rivals[0].paths === old.paths;
      return { texts, doubt: speaksForAll ? undefined : 'regex' };
    }
    const texts: string[] = [];
    let doubt: Doubt | undefined;
    const isDone = this.#pair.prover.attempt(old.neighbours.length, () => {
      for (const now of rivals) {
        if (!now.isCheckable) doubt = 'regex';
        const [text] = now.isCheckable ? this.#textsFor(old, now, scope, [WHOLE]) : [];
        if (text === undefined) continue;
        texts.push(text);
        // A custom converter can reject text that the regex matches, and the search cannot predict which text. Say a
        // route has changed from `<slug>/` to `<date>/`, with a custom converter for dates. The search has found one
        // old URL that still works, but the converter may reject others. So the result is marked as incomplete.
        if (mayRefuse(now) && now.paths !== old.paths && shareNameOrView(old.line, now.line)) doubt = 'converter';
        texts.push(...this.#textsFor(old, now, scope, this.#redirects.subsetsOf(now)));
      }
      const isCovered = old.counterpart !== undefined || rivals.at(-1)?.paths === old.paths;
      if (!isCovered) texts.push(...this.#unmatched(old, scope));
      return true;
    });
    if (isDone) return { texts, doubt };
    const rows = [old, ...old.neighbours];
    return {
      texts,
      doubt: rows.some(({ isCheckable }) => !isCheckable) ? 'regex' : rows.some(mayRefuse) ? 'converter' : 'budget',
    };
  }

  /**
   * Finds one example URL for a row whose regex has a feature that the search cannot handle, such as a backreference.
   * The search runs on a simplified regex, in which lookarounds are removed and backreferences match any text. Each URL
   * that it finds is then checked against the real regex.
   */
  #sample(old: Member, scope: readonly Row[]): string[] {
    const { prover } = this.#pair;
    const loosened = (node: Node): Node => {
      if (node.type === 'look') {
        return sequence(capturesIn(node).map((group) => repeat({ ...group, body: EMPTY }, 0, 0)));
      }
      return node.type === 'backreference' ? anyText() : mapChildren(node, loosened);
    };
    const rows = scope.map((row) => variantOf(row, row.nodes.map(loosened)));
    if (!rows.every((row) => prover.canJudge(row))) return [];
    const text = prover.attempt(old.neighbours.length, () =>
      prover.search(rows, (each) => this.#obstacleInLock(old, each)),
    );
    return text === undefined ? [] : [text];
  }

  #obstacleInLock(old: Member, text: string): Obstacle {
    const winner = this.#pair.winnerIn(this.#pair.locked, text, (each) => each === old);
    return winner !== old && obstacleOf(winner, old);
  }

  /**
   * Returns example URLs that the lock file's row `old` matched, but that no current row matches as they are. There are
   * two kinds of example:
   * - A URL that now gives a 404. One example is enough.
   * - A URL that is redirected by adding or removing a trailing slash, as `/about` is to the route `about/`. There is
   *   one example for each route that gets such redirects.
   */
  #unmatched(old: Member, scope: readonly Row[]): string[] {
    const pair = this.#pair;
    const answers = ({ line }: Member): boolean => shareNameOrView(old.line, line);
    const twinAt = (text: string): Member | undefined => {
      const start = pair.prover.subjects.pathStart(text);
      const toggled = toggleSlash(`/${text.slice(start)}`)?.slice(1);
      return toggled === undefined ? undefined : pair.winnerIn(pair.today, text.slice(0, start) + toggled, answers);
    };
    const obstacleTo = (text: string): Obstacle => {
      const winner = pair.winnerIn(pair.today, text, answers);
      return this.#obstacleInLock(old, text) || (winner !== undefined && (!winner.isCheckable || winner.row));
    };
    const twins = new Map<Member, string>();
    const missing = pair.prover.search(scope, (text) => {
      const obstacle = obstacleTo(text);
      const twin = obstacle ? undefined : twinAt(text);
      if (twin) twins.set(twin, text);
      return obstacle || (twin !== undefined && (!twin.isCheckable || { twinOf: twin.row }));
    });
    // The search above wants one example for each route that gets a trailing-slash redirect. After it has found
    // `/help/faq` for the route `help/<slug>/`, it skips every other URL that fits that route. It can therefore miss a
    // more specific route higher up in the table, such as `help/new/`. So each such route gets a search of its own.
    const earlier = [...new Set([...twins.keys()].flatMap((twin) => pair.before(twin)))];
    const others = earlier.map((each) =>
      twins.has(each) || !each.isCheckable || each.line.passes
        ? undefined
        : pair.prover.search([...scope, { twinOf: each.row }], (text) => {
            const twin = twinAt(text);
            const obstacle = twin === each ? false : obstacleOf(twin, each);
            return obstacleTo(text) || (typeof obstacle === 'object' ? { twinOf: obstacle } : obstacle);
          }),
    );
    return [missing, ...twins.values(), ...others].filter((text) => text !== undefined);
  }

  /**
   * Returns the start of the row's path, up to the end of its language prefix: `shop/it/` for `shop/it/<slug>/`.
   * Returns `undefined` if there is no such fixed text, as in `<org>/it/`, or if any route has a host pattern.
   */
  #leadOf({ row, prefix, line, language }: Member): string | undefined {
    const [first] = this.#pair.prover.subjects.nodesOf(row);
    const before = line.pattern.slice(1, line.pattern.indexOf(LANGUAGE));
    if (prefix[0]?.type !== 'text' || first?.type !== 'text' || this.#pair.prover.subjects.resolver.hosts.length > 0) {
      return undefined;
    }
    const lead = `${row.parts[0].nodes.map((node) => (node.type === 'text' ? node.text : '')).join('')}${before}${language}/`;
    return first.text.startsWith(lead) ? lead : undefined;
  }

  /**
   * Returns the key under which a row's example URLs are cached. The rows `/en/<slug>/` and `/it/<slug>/` normally get
   * the same key, so one search serves both languages. They get different keys if another route competes for the URLs
   * of only one language, as `/it/legal/` would.
   */
  #surroundingsOf(old: Member, lead: string): string {
    const idOf = ({ line, counterpart }: Member): string =>
      `${remember(this.#lineIds, line, () => this.#lineIds.size)}${counterpart ? '=' : ''}`;
    const isInside = (other: Member): boolean => this.#leadOf(other) === lead;
    // The key describes every other route that may match the same URLs as `old`:
    // - A route in the same language is identified by its line of the lock file, which all languages share.
    // - A site-wide route, such as a catch-all, is an "outsider". `keyOf` summarises how those treat this language.
    const neighbours = old.neighbours.map((other) => (isInside(other) ? idOf(other) : 'outsider'));
    const outsiders = old.neighbours
      .filter((other) => !isInside(other))
      .map((other) => ({ row: other.row, isPredictable: other.isCheckable && !mayRefuse(other) }));
    return `${idOf(old)} ${neighbours.join()} ${this.#surroundings.keyOf(lead, outsiders)}`;
  }
}

/** Returns the current rows, in table order, that may have taken over a URL from `old`, a row of the lock file. */
function newRivalsOf(old: Member): Member[] {
  const earlier = old.neighbours.filter(({ route, line }) => !route && !line.passes);
  const takenBefore = new Set(earlier.map(({ paths }) => paths));
  if (takenBefore.has(old.paths) && !mayRefuse(old)) return [];
  const rivals: Member[] = [];
  for (const now of old.neighbours) {
    if (!now.route || now === old.counterpart) break;
    if (now.line.passes && !shareNameOrView(old.line, now.line)) continue;
    const wasThere = now.counterpart
      ? now.counterpart.row.index < old.row.index
      : takenBefore.has(now.paths) && !mayRefuse(now);
    if (wasThere && !now.line.passes) continue;
    rivals.push(now);
    // If this rival matches all the old URLs, none of them can reach a later row, so the list is complete. But a custom
    // converter may make the rival reject some URLs. If the old route still exists further down the table, the loop
    // then goes on, to find any row that could catch those URLs before the old route does.
    if (now.paths === old.paths && !(old.counterpart && mayRefuse(now))) break;
  }
  return rivals;
}

/**
 * Tells a search for example paths what to skip after a wrong guess. The guess should have resolved to the row
 * `wanted`, but resolved to `winner`. The result is one of these:
 * - `winner.row` means "skip every path that this row matches". That is safe if `winner` is above `wanted` in the
 *   table, and has no converter that could let a path through to `wanted`.
 * - `true` means "skip only this guess".
 */
function obstacleOf(winner: Member | undefined, wanted: Member): Row | true {
  return winner && winner.row.index < wanted.row.index && winner.isCheckable && !mayRefuse(winner) ? winner.row : true;
}
