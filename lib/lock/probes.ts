// The URLs of a locked row that show each thing that has become of them. `judge.ts` then asks today's router about each.
import type { Obstacle } from '../check/prover.js';
import { OverBudget } from '../check/witness.js';
import { EMPTY_PART } from '../define/part.js';
import { remember } from '../maps.js';
import { capturesIn } from '../regex/analyze.js';
import { anyText, EMPTY, mapChildren, repeat, sequence, type Node } from '../regex/tree.js';
import type { Internals } from '../router.js';
import { capturesOf, Row } from '../table/row.js';
import { toggleSlash } from '../url/target.js';
import { redirectOf } from '../views/marks.js';
import { LANGUAGE } from './line.js';
import { shareNameOrView } from './pages.js';
import { jointRow, Pair, type Member } from './pair.js';

export interface Probes {
  readonly texts: readonly string[];
  /** Why they may not show everything. */
  readonly doubt?: 'regex' | 'converter' | 'budget';
}

const NO_PROBES: Probes = { texts: [] };

function mayRefuse({ line }: Member): boolean {
  return line.path.parsed.length > 0 || (line.host?.parsed.length ?? 0) > 0;
}

export class Prober {
  readonly #pair: Pair;
  readonly #table: Internals;
  /** By `#surroundingsOf`: the probes of the first language, without its lead. */
  readonly #alike = new Map<string, Probes>();
  readonly #ids = new Map<object, number>();

  constructor(pair: Pair, table: Internals) {
    this.#pair = pair;
    this.#table = table;
  }

  probesOf(old: Member): Probes {
    const rivals = rivalsOf(old);
    if (rivals.length === 0 && old.twin) return NO_PROBES;
    return this.#onceForAlike(old, 'all', () => this.#search(old, rivals));
  }

  /** Whether its twin still answers one of its URLs. In doubt, it is taken to. */
  staysWithTwin(old: Member): boolean {
    const { twin } = old;
    if (!twin || !old.isCheckable) return twin !== undefined;
    const { texts, doubt } = this.#onceForAlike(old, 'twin', () => {
      try {
        this.#pair.prover.renew(old.neighbours.length);
        return { texts: [this.#textFor(old, twin) ?? []].flat() };
      } catch (error) {
        if (error instanceof OverBudget) return { texts: [], doubt: 'budget' };
        throw error;
      }
    });
    return texts.length > 0 || doubt !== undefined;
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

  /** One of its URLs that today's `now` answers. */
  #textFor(old: Member, now: Member, without: readonly Row[] = []): string | undefined {
    const obstacleTo = (text: string): Obstacle => {
      const winner = this.#pair.winnerIn(this.#pair.today, text, (each) => each === now);
      return this.#obstacleInLock(old, text) || (winner !== now && obstacleOf(winner, now));
    };
    return this.#pair.prover.search([old.row, now.row], obstacleTo, without);
  }

  #search(old: Member, rivals: readonly Member[]): Probes {
    const texts: string[] = [];
    const add = (text: string | undefined): void => void (text !== undefined && texts.push(text));
    const isCovered = old.twin !== undefined || rivals.at(-1)?.paths === old.paths;
    let doubt: Probes['doubt'];
    this.#pair.prover.renew(old.neighbours.length);
    try {
      if (!old.isCheckable) return this.#sample(old, rivals.length === 1 && rivals[0].paths === old.paths);
      for (const now of rivals) {
        if (!now.isCheckable) {
          doubt = 'regex';
          continue;
        }
        const text = this.#textFor(old, now);
        add(text);
        if (text === undefined) continue;
        // It has taken this text, but what it does with the others is not known.
        if (mayRefuse(now) && now.paths !== old.paths && shareNameOrView(old.line, now.line)) doubt = 'converter';
        for (const narrowed of this.#narrowedForTarget(now)) add(this.#textFor(old, now, [narrowed]));
      }
      if (!isCovered) texts.push(...this.#unmatched(old));
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      const rows = [old, ...old.neighbours];
      doubt = rows.some(({ isCheckable }) => !isCheckable) ? 'regex' : rows.some(mayRefuse) ? 'converter' : 'budget';
    }
    return { texts, ...(doubt && { doubt }) };
  }

  /** One URL of a row that has no automaton. It speaks for all only if one row of today takes the very same paths. */
  #sample(old: Member, speaksForAll: boolean): Probes {
    const loosened = (node: Node): Node => {
      if (node.type === 'look') {
        return sequence(capturesIn(node).map((group) => repeat({ ...group, body: EMPTY }, 0, 0)));
      }
      return node.type === 'backreference' ? anyText() : mapChildren(node, loosened);
    };
    const row = variantOf(old.row, old.row.nodes.map(loosened));
    const text = this.#pair.prover.canJudge(row)
      ? this.#pair.prover.search([row], (each) => this.#obstacleInLock(old, each))
      : undefined;
    return {
      texts: text === undefined ? [] : [text],
      ...(!(speaksForAll && text !== undefined) && { doubt: 'regex' }),
    };
  }

  #obstacleInLock(old: Member, text: string): Obstacle {
    const winner = this.#pair.winnerIn(this.#pair.locked, text, (each) => each === old);
    return winner !== old && obstacleOf(winner, old);
  }

  /** Of its URLs that no row matches now: one that misses, and one for each row that the slash redirect leads to. */
  #unmatched(old: Member): string[] {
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
    const missing = pair.prover.search([old.row], (text) => {
      const obstacle = obstacleTo(text);
      const twin = obstacle ? undefined : twinAt(text);
      if (twin) twins.set(twin, text);
      return obstacle || (twin !== undefined && (!twin.isCheckable || { twinOf: twin.row }));
    });
    // A row before one of those may take some of its twins.
    const earlier = [...new Set([...twins.keys()].flatMap((twin) => pair.before(twin)))];
    const others = earlier.map((each) =>
      twins.has(each) || !each.isCheckable || each.line.flags.includes('passes')
        ? undefined
        : pair.prover.search([old.row, { twinOf: each.row }], (text) => {
            const twin = twinAt(text);
            const obstacle = twin === each ? false : obstacleOf(twin, each);
            return obstacleTo(text) || (typeof obstacle === 'object' ? { twinOf: obstacle } : obstacle);
          }),
    );
    return [missing, ...twins.values(), ...others].filter((text) => text !== undefined);
  }

  /** A redirecting row with one of its groups held to a pattern of its target. What it takes beyond that may lead nowhere. */
  #narrowedForTarget({ route, row, line }: Member): Row[] {
    const redirect = redirectOf(route?.view);
    if (!redirect || redirect.isAbsolute || line.flags.includes('broken')) return [];
    const slots = this.#table.reverser
      .buildersFor(redirect.target, route?.namespace)
      .slice(0, 8)
      .flatMap((each) => each.slots);
    const { nodes } = row;
    return nodes.flatMap((node, at) => {
      if (node.type !== 'group') return [];
      const named = slots.filter(({ name }) => name !== undefined && name === node.name);
      const patterns = (named.length > 0 ? named : slots)
        .map(({ capture }) => capture)
        .filter(({ list, standsAlone }) => !list && standsAlone);
      return capturesIn(node.body).length > 0
        ? []
        : patterns.map(({ item }) => variantOf(row, nodes.with(at, { ...node, body: item })));
    });
  }

  /** The literal text up to the end of its language's prefix, in a table without hosts. */
  #leadOf({ row, prefix, line, language }: Member): string | undefined {
    const [first] = this.#pair.prover.subjects.nodesOf(row);
    const before = line.pattern.slice(1, line.pattern.indexOf(LANGUAGE));
    if (prefix[0]?.type !== 'text' || first?.type !== 'text' || this.#pair.prover.subjects.resolver.hosts.length > 0) {
      return undefined;
    }
    const lead = `${row.parts[0].nodes.map((node) => (node.type === 'text' ? node.text : '')).join('')}${before}${language}/`;
    return first.text.startsWith(lead) ? lead : undefined;
  }

  /** Equal for a line in two languages only if all that could take its paths goes on alike after their leads. */
  #surroundingsOf(old: Member, lead: string): string {
    const idOf = ({ line, twin }: Member): string =>
      `${remember(this.#ids, line, () => this.#ids.size)}${twin ? '=' : ''}`;
    const others = old.neighbours.map((other) => {
      if (this.#leadOf(other) === lead) return idOf(other);
      const isKnown = other.isCheckable && !mayRefuse(other);
      return `${other.row.index}@${isKnown ? this.#pair.prover.stateAfter(other.row, lead) : lead}`;
    });
    return [idOf(old), ...others].join();
  }
}

/** Today's rows that may take a URL from it, in order. One that takes all its paths is the last. */
function rivalsOf(old: Member): Member[] {
  const earlier = old.neighbours.filter(({ route, line }) => !route && !line.flags.includes('passes'));
  const takenBefore = new Set(earlier.map(({ paths }) => paths));
  if (takenBefore.has(old.paths) && !mayRefuse(old)) return [];
  const rivals: Member[] = [];
  for (const now of old.neighbours) {
    if (!now.route || now === old.twin) break;
    if (now.line.flags.includes('passes') && !shareNameOrView(old.line, now.line)) continue;
    const wasThere = now.twin ? now.twin.row.index < old.row.index : takenBefore.has(now.paths) && !mayRefuse(now);
    if (wasThere && !now.line.flags.includes('passes')) continue;
    rivals.push(now);
    if (now.paths === old.paths && !(old.twin && mayRefuse(now))) break;
  }
  return rivals;
}

/** Only an earlier row whose regex says all about it can be ruled out whole. */
function obstacleOf(winner: Member | undefined, wanted: Member): Row | true {
  return winner && winner.row.index < wanted.row.index && winner.isCheckable && !mayRefuse(winner) ? winner.row : true;
}

function variantOf(row: Row, nodes: readonly Node[]): Row {
  return jointRow(row.index, row.endpoint.site.host, [{ ...EMPTY_PART, nodes, captures: capturesOf(row) }]);
}
