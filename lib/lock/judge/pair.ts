// Puts today's rows and the locked rows into one table, so that the prover of `check` can compare them.
import { Neighbours } from '../../check/neighbours.js';
import { Prover } from '../../check/prover.js';
import { Subjects } from '../../check/subjects.js';
import { EMPTY_PART, type Part } from '../../define/part.js';
import { groupBy, remember } from '../../maps.js';
import { hasAutomaton } from '../../regex/automaton.js';
import { NO_CHARS } from '../../regex/charset.js';
import { charsOf } from '../../regex/rewrite.js';
import { literal } from '../../regex/tree.js';
import { Resolver } from '../../resolve/resolver.js';
import { withLanguagePrefix } from '../../table/language-mark.js';
import { Row, type Host } from '../../table/row.js';
import { isName, methodsOf } from '../../views/marks.js';
import { answerKeyOf } from '../file/fields.js';
import { normalName, type Known, type Line, type Test } from '../file/line.js';
import type { Lock } from '../file/lock.js';
import { partOf, rowsOf, type Locked } from './rows.js';
import { bareRow } from './variants.js';

/** One row of the comparison, which is either a locked row or one of today's. */
export interface Member extends Locked {
  /**
   * The row in the joint table. Its first part is the `basePath`, so that a change of `basePath` shows up as a change
   * to the row's URLs.
   */
  readonly row: Row;
  /** The row in today's real table, or `undefined` for a locked row. */
  readonly route: Row | undefined;
  /**
   * True if the prover can analyse the row's regex, which it cannot with a backreference, for example. No other row may
   * be passed to it.
   */
  readonly isCheckable: boolean;
  /**
   * For a locked row, this is the identical row of today, and vice versa. It is not set if the row has changed. A
   * reordered row counts as changed too, because in its new position it may win or lose URLs.
   */
  counterpart?: Member;
  /**
   * For a locked row, this lists the other rows that may match some of its URLs, as `help/billing/` does for
   * `help/<slug>/`. Today's rows come first, and then the earlier locked rows. For a row of today, the list is empty.
   */
  neighbours: readonly Member[];
}

const NO_PATH: Part = { ...EMPTY_PART, nodes: [charsOf(NO_CHARS)] };

/** Returns true if the row has a converter other than `int` whose `parse` may refuse what the regex has matched. */
export function mayRefuse({ line }: Member): boolean {
  return line.pathTest.parsed.length > 0 || (line.hostTest?.parsed.length ?? 0) > 0;
}

export class Pair {
  /** The format version of the old lock file. */
  readonly version: number;
  /** The locked `basePath`, and then today's. */
  readonly bases: readonly [string, string];
  /** All the rows of the joint table: first today's, and then the locked ones. */
  readonly members: Member[] = [];
  readonly today: readonly Member[];
  readonly locked: readonly Member[];
  readonly prover: Prover;
  /** The middleware that today's table gives as strings. The file does not tell those from the names of functions. */
  readonly strings: ReadonlySet<Known>;
  readonly #neighbours = new Neighbours();

  constructor(old: Lock, now: Lock, { rows: routes, hosts: ownHosts }: Resolver) {
    const { members } = this;
    this.version = old.version;
    this.bases = [old.base, now.base];
    const used = routes.flatMap(({ use, view }) => [...use, ...methodsOf(view).flatMap((chain) => chain.use)]);
    this.strings = new Set(used.filter(isName).map(normalName));
    const hosts = [...ownHosts];
    const add = (
      locked: Locked,
      host: Host | undefined,
      parts: readonly Part[],
      isSafe: boolean,
      route?: Row,
    ): Member => {
      const whole = bareRow(members.length, host, parts, locked.language);
      const row = isSafe ? whole : bareRow(members.length, undefined, [NO_PATH]);
      const isCheckable = isSafe && [...(host?.nodes ?? []), ...whole.nodes].every(hasAutomaton);
      wholes.push(whole);
      return members[members.push({ ...locked, row, route, isCheckable, neighbours: [] }) - 1];
    };
    const wholes: Row[] = [];
    const [oldBase, base] = [old, now].map((lock): Part => ({ ...EMPTY_PART, nodes: [literal(lock.base.slice(1))] }));
    this.today = rowsOf(now).map((locked, at) =>
      add(locked, routes[at].endpoint.site.host, [base, ...routes[at].parts], true, routes[at]),
    );

    // The lock file cannot store a converter's `parse`. So if a locked row has the same `paths` as one of today's, its
    // converters are assumed to be unchanged, and today's are used for it.
    const byPaths = groupBy(this.today, ({ paths }) => paths);
    const hostKey = ({ regex, ints, parsed }: Test): string => `${regex} ${ints} ${parsed}`;
    const byHost = new Map(
      this.today.flatMap(({ line, row }) =>
        line.hostTest ? [[hostKey(line.hostTest), row.endpoint.site.host as Host | null]] : [],
      ),
    );
    const parsed = new Map<Line, ReturnType<typeof partOf>>();
    this.locked = rowsOf(old).map((locked) => {
      const { line, number, prefix } = locked;
      const namesakes = byPaths.get(locked.paths);
      const same =
        namesakes?.find((each) => each.line.name === line.name && each.line.view === line.view) ?? namesakes?.[0];
      if (same) return add(locked, same.row.endpoint.site.host, same.row.parts, true);
      const host =
        line.hostTest &&
        remember(byHost, hostKey(line.hostTest), () => {
          const { part, isSafe } = partOf(line.hostTest as Test, number);
          return isSafe
            ? hosts[
                hosts.push({
                  index: hosts.length,
                  pattern: line.host ?? '',
                  parts: [part],
                  nodes: part.nodes,
                }) - 1
              ]
            : null;
        });
      const { part, isSafe } = remember(parsed, line, () => partOf(line.pathTest, number));
      return add(locked, host ?? undefined, [oldBase, withLanguagePrefix(part, prefix)], isSafe && host !== null);
    });

    const rows = members.map(({ row }) => row);
    const subjects = new Subjects(new Resolver({ rows, hosts }, { base: '/', maxPathLength: old.maxPathLength }));
    this.prover = new Prover(subjects, rows);
    const neighbours = this.#neighbours;
    wholes.forEach((row, at) => {
      const nodes = subjects.nodesOf(row);
      if (at >= this.today.length) members[at].neighbours = neighbours.find(nodes).map(({ index }) => members[index]);
      neighbours.add(row, nodes);
    });
    pairCounterparts(this.locked, this.today, old.version);
  }

  /** Given one of today's rows, returns the earlier rows that may match some of the same paths. */
  before({ row }: Member): Member[] {
    return this.#neighbours
      .find(this.prover.subjects.nodesOf(row))
      .flatMap(({ index }) => (index < row.index ? this.members[index] : []));
  }

  /**
   * Returns the first row in `table` that would answer `text`. A row whose view usually passes, as that of
   * `staticFiles` does, is skipped unless `answers` returns true for it.
   */
  winnerIn(table: readonly Member[], text: string, answers: (member: Member) => boolean): Member | undefined {
    const limit = (table.at(-1)?.row.index ?? -1) + 1;
    for (
      let match, lowest = table.at(0)?.row.index ?? 0;
      (match = this.prover.subjects.match(text, lowest, limit));
      lowest = match.route.index + 1
    ) {
      const member = this.members[match.route.index];
      if (!member.line.passes || answers(member)) return member;
    }
    return undefined;
  }
}

/**
 * Sets `counterpart` on each unchanged locked row and on the identical row of today. If rows have been reordered, only
 * the largest set that has kept its relative order is linked, as in a diff.
 */
function pairCounterparts(locked: readonly Member[], today: readonly Member[], version: number): void {
  const keys = new Map<Line, string>();
  const keyOf = ({ line, paths }: Member): string => remember(keys, line, () => answerKeyOf(line, version)) + paths;
  const waiting = groupBy(today.toReversed(), keyOf);
  interface Link {
    readonly old: Member;
    readonly now: Member;
    readonly before: Link | undefined;
  }
  /**
   * To find the most rows that have kept their order, this runs the standard algorithm for a longest increasing
   * subsequence on their positions in today's table. `ends[n]` is the last item of the best subsequence found so far
   * that has `n + 1` items.
   */
  const ends: Link[] = [];
  for (const old of locked) {
    const now = waiting.get(keyOf(old))?.pop();
    if (!now) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle].now.row.index < now.row.index) low = middle + 1;
      else high = middle;
    }
    ends[low] = { old, now, before: ends[low - 1] };
  }
  for (let link = ends.at(-1); link; link = link.before) {
    [link.old.counterpart, link.now.counterpart] = [link.now, link.old];
  }
}
