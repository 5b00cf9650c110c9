// Today's rows and the locked ones in one table, so that one prover can reason about both.
import { Neighbours } from '../check/neighbours.js';
import { Prover } from '../check/prover.js';
import { Subjects } from '../check/subjects.js';
import { EMPTY_PART, type Part } from '../define/part.js';
import { NO_TERMS } from '../define/reading.js';
import { groupBy, remember } from '../maps.js';
import { hasAutomaton } from '../regex/automaton.js';
import { NO_CHARS } from '../regex/charset.js';
import { charsOf } from '../regex/rewrite.js';
import { literal } from '../regex/tree.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Host } from '../table/row.js';
import type { Line, Test } from './line.js';
import type { Lock } from './lock.js';
import { partOf, rowsOf, withPrefix, type Locked } from './rows.js';

export interface Member extends Locked {
  /** In the joint table, where the base is part of each row. */
  readonly row: Row;
  /** For one of today's: the router's own. */
  readonly route: Row | undefined;
  /** Otherwise the prover must not be asked about it. */
  readonly isCheckable: boolean;
  /** The row of the other table that is the same in all that counts, and keeps its order among such rows. */
  twin?: Member;
  /** For a locked one: today's rows, and the earlier locked ones, that may share a path with it. */
  neighbours: readonly Member[];
}

const NO_PATH: Part = { ...EMPTY_PART, nodes: [charsOf(NO_CHARS)] };

export function jointRow(index: number, host: Host | undefined, parts: readonly Part[], language?: string): Row {
  const site = { depth: 0, namespace: { endpoints: [] }, terms: NO_TERMS, host, hostDepth: 0 };
  return new Row(index, { name: undefined, site, terms: NO_TERMS, rows: [] }, parts, undefined, language);
}

export class Pair {
  /** Today's come first. */
  readonly members: Member[] = [];
  readonly today: readonly Member[];
  readonly locked: readonly Member[];
  readonly prover: Prover;
  readonly #neighbours = new Neighbours();

  constructor(old: Lock, now: Lock, { rows: routes, hosts: ownHosts }: Resolver) {
    const { members } = this;
    const hosts = [...ownHosts];
    const add = (
      locked: Locked,
      host: Host | undefined,
      parts: readonly Part[],
      isSafe: boolean,
      route?: Row,
    ): Member => {
      const whole = jointRow(members.length, host, parts, locked.language);
      const row = isSafe ? whole : jointRow(members.length, undefined, [NO_PATH]);
      const isCheckable = isSafe && [...(host?.nodes ?? []), ...whole.nodes].every(hasAutomaton);
      wholes.push(whole);
      return members[members.push({ ...locked, row, route, isCheckable, neighbours: [] }) - 1];
    };
    const wholes: Row[] = [];
    const [oldBase, base] = [old, now].map((lock): Part => ({ ...EMPTY_PART, nodes: [literal(lock.base.slice(1))] }));
    this.today = rowsOf(now).map((locked, at) =>
      add(locked, routes[at].endpoint.site.host, [base, ...routes[at].parts], true, routes[at]),
    );

    // A locked row that takes the same paths as one of today's is made of that one's parts, and so has its converters.
    const byPaths = groupBy(this.today, ({ paths }) => paths);
    const hostKey = ({ regex, ints, parsed }: Test): string => `${regex} ${ints} ${parsed}`;
    const byHost = new Map(
      this.today.flatMap(({ line, row }) =>
        line.host ? [[hostKey(line.host), row.endpoint.site.host as Host | null]] : [],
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
        line.host &&
        remember(byHost, hostKey(line.host), () => {
          const { part, isSafe } = partOf(line.host as Test, number);
          return isSafe
            ? hosts[
                hosts.push({
                  index: hosts.length,
                  pattern: line.host?.pattern ?? '',
                  parts: [part],
                  nodes: part.nodes,
                }) - 1
              ]
            : null;
        });
      const { part, isSafe } = remember(parsed, line, () => partOf(line.path, number));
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
    pairTwins(this.locked, this.today);
  }

  /** Today's rows before one of today's that may share a path with it. */
  before({ row }: Member): Member[] {
    return this.#neighbours
      .find(this.prover.subjects.nodesOf(row))
      .flatMap(({ index }) => (index < row.index ? this.members[index] : []));
  }

  /** The first row of a table that takes the text. One whose view mostly passes counts only if `answers` says so. */
  winnerIn(table: readonly Member[], text: string, answers: (member: Member) => boolean): Member | undefined {
    const limit = (table.at(-1)?.row.index ?? -1) + 1;
    for (
      let match, lowest = table.at(0)?.row.index ?? 0;
      (match = this.prover.subjects.match(text, lowest, limit));
      lowest = match.route.index + 1
    ) {
      const member = this.members[match.route.index];
      if (!member.line.flags.includes('passes') || answers(member)) return member;
    }
    return undefined;
  }
}

/** Of the rows that both tables have, as many as stand in the same order: the longest rising run of today's places. */
function pairTwins(locked: readonly Member[], today: readonly Member[]): void {
  const keys = new Map<Line, string>();
  const keyOf = ({ line, paths }: Member): string =>
    remember(keys, line, () => {
      const methods = line.methods.toSorted((a, b) => (a.method < b.method ? -1 : 1));
      return JSON.stringify([line.name, line.view, methods, line.use, line.redirect, line.flags]);
    }) + paths;
  const waiting = groupBy(today.toReversed(), keyOf);
  interface Link {
    readonly old: Member;
    readonly now: Member;
    readonly before: Link | undefined;
  }
  /** The run of each length that ends earliest. */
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
  for (let link = ends.at(-1); link; link = link.before) [link.old.twin, link.now.twin] = [link.now, link.old];
}
