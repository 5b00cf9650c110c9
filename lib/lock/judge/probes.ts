// Picks the example URLs, called probes, that are used to test a route from the lock file. For example, if
// `help/billing/` has been added before the old route `help/<slug>/`, one probe is `/help/billing/`. `judge.ts` then
// resolves each probe with the current router.
import type { Obstacle } from '../../check/prover.js';
import { Surroundings } from '../../check/surroundings.js';
import { remember } from '../../maps.js';
import { capturesIn } from '../../regex/analyze.js';
import { anyText, EMPTY, mapChildren, repeat, sequence, type Node } from '../../regex/tree.js';
import { LANGUAGE_PLACEHOLDER } from '../../table/language-mark.js';
import type { Row } from '../../table/row.js';
import { toggleSlash } from '../../url/target.js';
import type { OrdinaryUrls } from './ordinary.js';
import { shareNameOrView } from './pages.js';
import { mayRefuse, type Member, type Pair } from './pair.js';
import type { RedirectProbes, Subset } from './redirect-probes.js';
import { variantOf } from './variants.js';

/**
 * The reason why the analysis of a route may be incomplete: a regex could not be analysed, a custom converter may
 * reject some values, or the search reached its limit on work.
 */
export type Doubt = 'regex' | 'converter' | 'budget';

export interface Probes {
  readonly texts: readonly string[];
  readonly doubt?: Doubt | undefined;
}

const NO_PROBES: Probes = { texts: [] };
const WHOLE: Subset = { within: [], without: [] };

/**
 * Rows such as `<path:p>/rN/<path:q>/` all overlap, so renaming them makes each a rival of every other. To stay linear,
 * a locked row gets a few rivals of its own, and any more from an allowance that all rows share.
 */
const OWN_RIVALS = 4;
const SHARED_RIVALS = 2000;
const SHARED_RIVALS_PER_ROW = 2;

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
  /** Caches `probesOf`, once for each locked row. */
  readonly #probes = new Map<Member, Probes>();
  #sharedRivals: number;

  constructor(pair: Pair, ordinary: OrdinaryUrls, redirects: RedirectProbes) {
    this.#pair = pair;
    this.#ordinary = ordinary;
    this.#redirects = redirects;
    this.#sharedRivals = SHARED_RIVALS + SHARED_RIVALS_PER_ROW * pair.members.length;
  }

  /**
   * Returns example URLs that show what has happened to a route from the lock file. For example, if some of the route's
   * URLs now go to another route and others give a 404, the result has one URL of each kind.
   */
  probesOf(old: Member): Probes {
    return remember(this.#probes, old, () => this.#findProbesOf(old));
  }

  #findProbesOf(old: Member): Probes {
    const rivals = this.#rivalsOf(old);
    if (rivals.length === 0 && old.counterpart) return NO_PROBES;
    const search = (): Probes => {
      // A regex with a slip, such as `^about/` without its `$`, also matches odd URLs like `/about/xyz`. If this quick
      // search returns one of those, a slower search adds a more typical example.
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
   * Returns sample URLs of a route from the lock file. The caller uses them to check that the view still receives the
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
   * Returns example URLs of `old`, a route from the lock file, so that the caller can test whether any still work. The
   * old route's URLs may now go to several different routes, and there is one example for each of those routes.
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

  /** Returns a URL that reaches one of today's rows, and for which the lock has no row that `isSamePage` accepts. */
  newPathOf(now: Member, isSamePage: (old: Member) => boolean): Probes {
    const pair = this.#pair;
    const obstacleTo = (text: string): Obstacle => {
      const winner = pair.winnerIn(pair.today, text, (each) => each === now);
      if (winner !== now) return obstacleOf(winner, now);
      const old = pair.winnerIn(pair.locked, text, isSamePage);
      return old !== undefined && isSamePage(old) && (!old.isCheckable || mayRefuse(old) || old.row);
    };
    const search = (): string[] => {
      const text =
        pair.prover.search(this.#ordinary.rowsOf(now), obstacleTo) ?? pair.prover.search([now.row], obstacleTo);
      return text === undefined ? [] : [text];
    };
    const texts = now.isCheckable ? pair.prover.attempt(pair.before(now).length, search) : undefined;
    if (texts) return { texts };
    return {
      texts: this.#ordinary.samplesOf(now).filter((text) => !obstacleTo(text)),
      doubt: now.isCheckable ? 'budget' : 'regex',
    };
  }

  /**
   * Returns the current routes that may have taken over URLs from `old`, a route from the lock file. For example, a new
   * route `help/billing/`, placed above the old route `help/<slug>/`, takes over the URL `/help/billing/`.
   */
  #rivalsOf(old: Member): Member[] {
    const rivals = newRivalsOf(old);
    const { counterpart } = old;
    // An unedited route normally needs no test. But an unedited redirect can break if its target route has changed, or
    // if a new route shadows the target. In that case the redirect is added to the routes to test.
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
   * Finds example URLs that used to reach `old`, a route from the lock file, and that now reach the current route
   * `now`.
   *
   * @param scope Patterns that every example must match.
   * @param subsets Kinds of URL to look for, such as those with a non-numeric ID. Each kind gives at most one example.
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
   * Finds example URLs that show what the current router does with the URLs of `old`, a route from the lock file.
   *
   * @param rivals The current routes that may have taken over those URLs.
   * @param scope Patterns that every example must match: the old route's own, and perhaps filters against odd URLs.
   */
  #search(old: Member, rivals: readonly Member[], scope: readonly Row[]): Probes {
    if (!old.isCheckable) {
      // The search cannot handle this route's regex, for example because it has a backreference. So only one sample URL
      // is tested, and the result is normally marked as incomplete.
      const texts = this.#sample(old, scope);
      // If just one current route can take the old route's URLs, and its pattern is identical, it takes them all. The
      // one sample then speaks for every URL.
      const speaksForAll = texts.length > 0 && rivals.length === 1 && rivals[0].paths === old.paths;
      return { texts, doubt: speaksForAll ? undefined : 'regex' };
    }
    const texts: string[] = [];
    let doubt: Doubt | undefined;
    let isCutShort = false;
    // The likeliest heirs are the rows of the same page, and the last rival, which may have all the old paths.
    const heirs = rivals.filter(({ line }) => shareNameOrView(old.line, line));
    const own = rivals.length <= OWN_RIVALS ? rivals : [...heirs.slice(0, OWN_RIVALS), rivals.at(-1)];
    const isDone = this.#pair.prover.attempt(old.neighbours.length, () => {
      for (const now of rivals) {
        if (!own.includes(now) && --this.#sharedRivals < 0) {
          isCutShort = true;
          continue;
        }
        if (!now.isCheckable) doubt = 'regex';
        const [text] = now.isCheckable ? this.#textsFor(old, now, scope, [WHOLE]) : [];
        if (text === undefined) continue;
        texts.push(text);
        // If the route now has a different pattern with a custom converter, that converter may reject some of the old
        // URLs. We cannot predict which, so `doubt` makes the report say that the route was not fully checked.
        if (mayRefuse(now) && now.paths !== old.paths && shareNameOrView(old.line, now.line)) doubt = 'converter';
        texts.push(...this.#textsFor(old, now, scope, this.#redirects.subsetsOf(now)));
      }
      const isCovered = old.counterpart !== undefined || rivals.at(-1)?.paths === old.paths;
      if (!isCovered) texts.push(...this.#unmatched(old, scope));
      return true;
    });
    if (isDone) return { texts, doubt: isCutShort ? 'budget' : doubt };
    const rows = [old, ...old.neighbours];
    return {
      texts,
      doubt: rows.some(({ isCheckable }) => !isCheckable) ? 'regex' : rows.some(mayRefuse) ? 'converter' : 'budget',
    };
  }

  /**
   * Finds one example URL for a route whose regex has a feature that the search cannot handle, such as a backreference.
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
   * Returns examples of the old route's URLs that no current route matches:
   * - One URL that now gives a 404, if there is any.
   * - URLs that only need a trailing-slash redirect, such as from `/about` to `/about/`. The result has one such URL
   *   for each route that is reached in this way.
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
    // Once the search above has found that `help/<slug>/` rescues `/help/faq` with a trailing-slash redirect, it skips
    // all similar URLs. But `/help/new` may be redirected to an earlier route, `help/new/`, so such routes are searched
    // too.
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
   * Returns the start of the route's path, up to the end of its language prefix: `shop/it/` for `shop/it/<slug>/`.
   * Returns `undefined` if there is no such fixed text, as in `<org>/it/`, or if any route has a host pattern.
   */
  #leadOf({ row, prefix, line, language }: Member): string | undefined {
    const [first] = this.#pair.prover.subjects.nodesOf(row);
    const before = line.pattern.slice(1, line.pattern.indexOf(LANGUAGE_PLACEHOLDER));
    if (prefix[0]?.type !== 'text' || first?.type !== 'text' || this.#pair.prover.subjects.resolver.hosts.length > 0) {
      return undefined;
    }
    const lead = `${row.parts[0].nodes.map((node) => (node.type === 'text' ? node.text : '')).join('')}${before}${language}/`;
    return first.text.startsWith(lead) ? lead : undefined;
  }

  /**
   * Returns the cache key for a route's example URLs. `/en/<slug>/` and `/it/<slug>/` normally share a key, because
   * their examples differ only in the prefix. They get different keys if another route, such as `/it/legal/`, takes
   * URLs from just one of them.
   */
  #surroundingsOf(old: Member, lead: string): string {
    const idOf = ({ line, counterpart }: Member): string =>
      `${remember(this.#lineIds, line, () => this.#lineIds.size)}${counterpart ? '=' : ''}`;
    const isInside = (other: Member): boolean => this.#leadOf(other) === lead;
    // The key includes the other routes that may match some of this route's URLs. Those from outside the language
    // prefix, such as a site-wide catch-all, are called outsiders. They change the key only if they may treat languages
    // differently.
    const neighbours = old.neighbours.map((other) => (isInside(other) ? idOf(other) : 'outsider'));
    const outsiders = old.neighbours
      .filter((other) => !isInside(other))
      .map((other) => ({ row: other.row, isPredictable: other.isCheckable && !mayRefuse(other) }));
    return `${idOf(old)} ${neighbours.join()} ${this.#surroundings.keyOf(lead, outsiders)}`;
  }
}

/** Returns the current routes, in table order, that may have taken over a URL from `old`, a route of the lock file. */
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
    // This earlier route may have a custom converter that rejects a URL. The URL could then still reach the old route
    // further down the table, if that route is unchanged (`counterpart`).
    const mayReachOld = old.counterpart !== undefined && mayRefuse(now);
    // A route with the same pattern as the old one takes all the old URLs, so later routes need no test.
    if (now.paths === old.paths && !mayReachOld) break;
  }
  return rivals;
}

/**
 * While looking for a URL that reaches the route `wanted`, we tried one that reached `winner` instead. This says which
 * URLs not to try next:
 * - all the URLs of `winner.row`, if that route is sure to take them before `wanted` can;
 * - otherwise just the URL that was tried, which is signalled by `true`.
 */
function obstacleOf(winner: Member | undefined, wanted: Member): Row | true {
  return winner && winner.row.index < wanted.row.index && winner.isCheckable && !mayRefuse(winner) ? winner.row : true;
}
