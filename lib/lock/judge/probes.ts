// Finds probes for a locked row: a few of its URLs that between them show everything that has happened to all of them.
// `judge.ts` then asks today's router about each.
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

/** A doubt is the reason why the probes may have missed something. */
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
   * Caches the probes of one language, without its prefix, for reuse in the languages that are alike. Each locked row
   * adds at most three entries.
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
   * Returns one of the locked row's URLs for each different thing that happens to them today. Ordinary URLs are
   * preferred to accidental ones.
   */
  probesOf(old: Member): Probes {
    const rivals = this.#rivalsOf(old);
    if (rivals.length === 0 && old.counterpart) return NO_PROBES;
    const search = (): Probes => {
      // The first URL found is nearly always an ordinary one, so the slower search among only ordinary URLs is rarely
      // needed.
      const any = this.#search(old, rivals, [old.row]);
      if (any.texts.every((text) => !this.#ordinary.accidentIn(old, text))) return any;
      const ordinary = this.#search(old, rivals, this.#ordinary.rowsOf(old));
      return { texts: [...new Set([...ordinary.texts, ...any.texts])], doubt: any.doubt ?? ordinary.doubt };
    };
    // The result for a redirect is not shared between languages, because its target may differ between them.
    return rivals.some(({ line }) => line.redirect !== undefined) ? search() : this.#onceForAlike(old, 'all', search);
  }

  /** Returns a few more of a locked row's URLs, if another regex or a redirect may now give its view other values. */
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

  /** Returns some URLs of a locked row. If any of its URLs still leads to its page, one of these does. */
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

  /** Returns today's rows that may answer a URL of the locked row differently than before, in order. */
  #rivalsOf(old: Member): Member[] {
    const rivals = newRivalsOf(old);
    const { counterpart } = old;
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
   * Returns one URL from each subset that the locked row `old` used to answer, and that the row `now` answers today. It
   * must also match every row in `scope`.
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
   * Searches for probes among the URLs that all the rows in `scope` match. The first row in `scope` is the locked row
   * itself.
   */
  #search(old: Member, rivals: readonly Member[], scope: readonly Row[]): Probes {
    if (!old.isCheckable) {
      // A row without an automaton can only be sampled. One sample proves something only if one of today's rows takes
      // exactly the same paths.
      const texts = this.#sample(old, scope);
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
        // A converter has accepted this URL, but it might refuse others, so the result is marked as doubtful.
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

  /** Finds one URL of a row that has no automaton, by searching as if it had no lookarounds or backreferences. */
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
   * Looks at the URLs that no row matches today. Finds one that is a plain miss, and one for each row that adding or
   * removing the last slash would reach.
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
    // With the last slash added or removed, some of those URLs may reach an even earlier row, which needs a probe too.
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

  /** Returns the literal text up to the end of the row's language prefix, if it has one and the table has no hosts. */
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
   * Returns a key that is the same for a line in two languages only if the rows around it treat both languages alike.
   */
  #surroundingsOf(old: Member, lead: string): string {
    const idOf = ({ line, counterpart }: Member): string =>
      `${remember(this.#lineIds, line, () => this.#lineIds.size)}${counterpart ? '=' : ''}`;
    const isInside = (other: Member): boolean => this.#leadOf(other) === lead;
    // The order matters too, so each outsider keeps its place in the list of neighbours.
    const neighbours = old.neighbours.map((other) => (isInside(other) ? idOf(other) : 'outsider'));
    const outsiders = old.neighbours
      .filter((other) => !isInside(other))
      .map((other) => ({ row: other.row, isPredictable: other.isCheckable && !mayRefuse(other) }));
    return `${idOf(old)} ${neighbours.join()} ${this.#surroundings.keyOf(lead, outsiders)}`;
  }
}

/** Returns today's rows that may take a URL from a locked row, in order. A row that takes all its paths ends the list. */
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
    if (now.paths === old.paths && !(old.counterpart && mayRefuse(now))) break;
  }
  return rivals;
}

/**
 * Says what a search should rule out after `winner` took a path. All of that row's paths are ruled out only if it comes
 * earlier and has no converter that may refuse; otherwise only this one path is.
 */
function obstacleOf(winner: Member | undefined, wanted: Member): Row | true {
  return winner && winner.row.index < wanted.row.index && winner.isCheckable && !mayRefuse(winner) ? winner.row : true;
}
