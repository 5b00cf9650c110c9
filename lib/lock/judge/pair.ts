// Puts today's rows and the locked rows into one joint table, so that one prover can compare them.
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
import { Row, type Host } from '../../table/row.js';
import { answerKeyOf } from '../file/fields.js';
import type { Line, Test } from '../file/line.js';
import type { Lock } from '../file/lock.js';
import { partOf, rowsOf, withPrefix, type Locked } from './rows.js';
import { bareRow } from './variants.js';

/** A member is one row of the joint table: either a locked row, or one of today's. */
export interface Member extends Locked {
  /** The row as the joint table has it, with `basePath` as its first part. */
  readonly row: Row;
  /** The same row in today's real router. A locked member has none. */
  readonly route: Row | undefined;
  /** True if the row has an automaton. The prover may be asked only about such rows. */
  readonly isCheckable: boolean;
  /** The same row in the other table, if it is unchanged and has not moved relative to the other unchanged rows. */
  counterpart?: Member;
  /** For a locked member, the rows that may share a path with it: today's first, and then the earlier locked ones. */
  neighbours: readonly Member[];
}

const NO_PATH: Part = { ...EMPTY_PART, nodes: [charsOf(NO_CHARS)] };

/** Tells whether a converter may refuse a path that the row's regex matches. */
export function mayRefuse({ line }: Member): boolean {
  return line.pathTest.parsed.length > 0 || (line.hostTest?.parsed.length ?? 0) > 0;
}

export class Pair {
  /** The version of the file that the locked rows come from. */
  readonly version: number;
  /** The `basePath` of the lock, and today's. */
  readonly bases: readonly [string, string];
  /** Holds today's rows first, and then the locked ones. */
  readonly members: Member[] = [];
  readonly today: readonly Member[];
  readonly locked: readonly Member[];
  readonly prover: Prover;
  readonly #neighbours = new Neighbours();

  constructor(old: Lock, now: Lock, { rows: routes, hosts: ownHosts }: Resolver) {
    const { members } = this;
    this.version = old.version;
    this.bases = [old.base, now.base];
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

    // A locked row that takes the same paths as one of today's reuses that row's parts. It thereby gets the real
    // converters, which the file cannot hold.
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
      return add(locked, host ?? undefined, [oldBase, withPrefix(part, prefix)], isSafe && host !== null);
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

  /** Given one of today's rows, returns the earlier ones that may share a path with it. */
  before({ row }: Member): Member[] {
    return this.#neighbours
      .find(this.prover.subjects.nodesOf(row))
      .flatMap(({ index }) => (index < row.index ? this.members[index] : []));
  }

  /**
   * Returns the first row of a table that takes the path. A row that declines most requests, such as that of
   * `staticFiles`, is skipped unless `answers` returns true for it.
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
 * Sets `counterpart` for the unchanged rows that have kept their order. Those are the longest increasing subsequence of
 * the locked rows' positions in today's table.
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
   * This is the usual algorithm for a longest increasing subsequence. `ends[n]` ends the best subsequence of length n +
   * 1 so far.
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
