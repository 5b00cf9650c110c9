// Picks the example URLs, called probes, by which a locked row is judged. For example, if `help/billing/` has been
// added before `help/<slug>/`, one probe is `/help/billing/`. `judge.ts` then resolves each probe with today's router.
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
 * The reason why the analysis of a row may be incomplete: a regex could not be analysed, a converter may refuse some
 * values, or the search reached its budget.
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
   * Caches probes without their language prefix, so that those found for `/en/about/` can be reused for `/it/about/`.
   * It holds at most three results for each locked row.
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
   * Returns the probes of a locked row. If some of its URLs now go to another row and others miss, there is one of each
   * kind.
   */
  probesOf(old: Member): Probes {
    return remember(this.#probes, old, () => this.#findProbesOf(old));
  }

  #findProbesOf(old: Member): Probes {
    const rivals = this.#rivalsOf(old);
    if (rivals.length === 0 && old.counterpart) return NO_PROBES;
    const search = (): Probes => {
      // This quick search may return an accidental URL. A slower search then adds an ordinary one.
      const any = this.#search(old, rivals, [old.row]);
      if (any.texts.every((text) => !this.#ordinary.accidentIn(old, text))) return any;
      const ordinary = this.#search(old, rivals, this.#ordinary.rowsOf(old));
      return { texts: [...new Set([...ordinary.texts, ...any.texts])], doubt: any.doubt ?? ordinary.doubt };
    };
    // To save time, `#onceForAlike` searches in one language and reuses the probes for the others. That is unsafe if a
    // redirect may now answer these URLs. The redirect's target may accept a value in English but reject it in Italian,
    // so each language then gets its own search.
    return rivals.some(({ line }) => line.redirect !== undefined) ? search() : this.#onceForAlike(old, 'all', search);
  }

  /**
   * Returns sample URLs of a locked row, to check that the view still gets the same values, such as `pk = 7` for
   * `/cases/7/`. The list is empty if there is nothing to check, for example because the view got no values.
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
   * Returns ordinary URLs of a locked row, so that the caller can test whether any still works. Its URLs may now go to
   * several rows, and there is an example for each of those.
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
   * Returns a locked row's rivals: the rows of today that may have taken over some of its URLs. For example, a new
   * `help/billing/` before `help/<slug>/` takes over `/help/billing/`.
   */
  #rivalsOf(old: Member): Member[] {
    const rivals = newRivalsOf(old);
    const { counterpart } = old;
    // An unchanged row normally needs no test. But an unchanged redirect can break if its target has changed, or if a
    // new row shadows the target. The redirect is then a rival too.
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
   * Finds probes that used to reach the locked row `old`, and that now reach today's row `now`.
   *
   * @param scope Rows that every probe must match.
   * @param subsets Kinds of URL to look for, such as those with a non-numeric ID. Each kind gives at most one probe.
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
   * Finds probes that show what today's router does with the URLs of the locked row `old`.
   *
   * @param scope Rows that every probe must match: the locked row itself, and perhaps filters against accidental URLs.
   */
  #search(old: Member, rivals: readonly Member[], scope: readonly Row[]): Probes {
    if (!old.isCheckable) {
      // The prover cannot handle this row's regex, for example because it has a backreference. So only one sample URL
      // is tested, and the result is normally marked as incomplete.
      const texts = this.#sample(old, scope);
      // If the only rival has the same `paths`, it takes all the locked row's URLs. The one sample then speaks for
      // every URL.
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
        // If the page's row now has other `paths` and a converter that may refuse, some locked URLs may be lost. We
        // cannot predict which, so `doubt` makes the report say that the row was not judged in full.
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
   * Finds one probe for a row whose regex has a feature that the prover cannot handle, such as a backreference. The
   * search runs on a simplified regex, in which lookarounds are removed and backreferences match any text. Each URL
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
   * Returns examples of a locked row's URLs that none of today's rows matches:
   * - One URL that is now a miss, if there is any.
   * - URLs that are redirected to their slash twin, one for each row that is reached in this way.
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
    // Once the search above has found that `help/<slug>/` takes the slash twin of `/help/faq`, it skips all similar
    // URLs. But the twin of `/help/new` may go to an earlier row, `help/new/`, so such rows are searched too.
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
   * Returns `undefined` if that is not literal text, as in `<org>/it/`, or if any row has a host.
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
   * Returns the cache key for a row's probes. `/en/<slug>/` and `/it/<slug>/` normally share a key, because their
   * probes differ only in the prefix. They get different keys if another row, such as `/it/legal/`, takes URLs from
   * just one of them.
   */
  #surroundingsOf(old: Member, lead: string): string {
    const idOf = ({ line, counterpart }: Member): string =>
      `${remember(this.#lineIds, line, () => this.#lineIds.size)}${counterpart ? '=' : ''}`;
    const isInside = (other: Member): boolean => this.#leadOf(other) === lead;
    // The key includes the row's neighbours. Outsiders, such as a site-wide catch-all, change it only if they may treat
    // languages differently.
    const neighbours = old.neighbours.map((other) => (isInside(other) ? idOf(other) : 'outsider'));
    const outsiders = old.neighbours
      .filter((other) => !isInside(other))
      .map((other) => ({ row: other.row, isPredictable: other.isCheckable && !mayRefuse(other) }));
    return `${idOf(old)} ${neighbours.join()} ${this.#surroundings.keyOf(lead, outsiders)}`;
  }
}

/** Returns a locked row's rivals in table order, apart from its own counterpart. */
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
    // This earlier row's converter may refuse a URL, which could then still reach the locked row's counterpart further
    // down the table.
    const mayReachOld = old.counterpart !== undefined && mayRefuse(now);
    // A row with the same `paths` takes all the locked row's URLs, so later rows need no test.
    if (now.paths === old.paths && !mayReachOld) break;
  }
  return rivals;
}

/**
 * While looking for a URL that reaches the row `wanted`, we tried one that reached `winner` instead. This says which
 * URLs not to try next:
 * - all the URLs of `winner.row`, if that row is sure to take them before `wanted` can;
 * - otherwise just the URL that was tried, which is signalled by `true`.
 */
function obstacleOf(winner: Member | undefined, wanted: Member): Row | true {
  return winner && winner.row.index < wanted.row.index && winner.isCheckable && !mayRefuse(winner) ? winner.row : true;
}
