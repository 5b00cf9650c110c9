// Answers questions such as "does any path reach this row?". It searches the rows' automata for a candidate path, and
// then confirms the candidate with the real resolver.
import { int, parsesInt } from '../define/converters.js';
import { once } from '../maps.js';
import type { Capture } from '../define/part.js';
import { capturesIn, isRun } from '../regex/analyze.js';
import { automataGrowth, automatonOf, hasAutomaton, slashTwinsOf, type State } from '../regex/automaton.js';
import { parse } from '../regex/parse.js';
import { anyText, literal, mapChildren, sequence, type Node } from '../regex/tree.js';
import type { RowMatch } from '../resolve/resolver.js';
import { closedSpansOf } from '../resolve/spans.js';
import { capturesOf, capturesWithHost, Row } from '../table/row.js';
import { simplifierFor } from './alphabet.js';
import { Budget, MOST_GROWTH, OverBudget } from './budget.js';
import { Subjects } from './subjects.js';
import { findWitness, ORDINARY_CHARS } from './witness.js';

const STATES_PER_ROW = 150_000;
/**
 * `check` limits the number of steps that it spends on one row. The limit rises by this much for each other row that
 * the row is compared with. A catch-all is compared with every earlier row, so it would exceed a fixed limit in a large
 * table.
 */
const STATES_PER_NEIGHBOUR = 1000;
const MOST_ROWS_KEPT = 2000;
const MOST_TRIES = 24;

/**
 * Returns a regex for the digits that `int` accepts: any leading zeros, then a number up to `Number.MAX_SAFE_INTEGER`.
 */
function safeIntegerSource(): string {
  const limit = String(Number.MAX_SAFE_INTEGER);
  // `below` matches the 16-digit numbers under 9007199254740991: `[1-8]` and any 15 digits, or `900[0-6]` and any 12
  // digits, and so on. Each `\d` is written out, because `\d{15}` would compile to a larger automaton.
  const below = [...limit].flatMap((digit, at) =>
    digit === '0'
      ? []
      : [`${limit.slice(0, at)}[${at === 0 ? 1 : 0}-${Number(digit) - 1}]${'\\d'.repeat(limit.length - at - 1)}`],
  );
  return `0*(?:0|[1-9]\\d{0,${limit.length - 2}}|${below.join('|')}|${limit})`;
}

/**
 * Says whether a row is sure to accept every path that our automaton for it (`taken`) accepts.
 * - `'always'`: yes.
 * - `'with-short-numbers'`: yes, unless the path has a number of 16 digits or more, which may be too large for `int`.
 * - `'never'`: no, for example because the row has a custom converter, which may reject any value.
 */
type Trust = 'always' | 'with-short-numbers' | 'never';

interface Facts {
  readonly trust: Trust;
  /** Returns an automaton that accepts the same paths as the row's regex. */
  readonly matched: () => State;
  /**
   * Returns an automaton for the row's regex that also rejects numbers which are too large for the `int` converter. It
   * cannot do that for a number that directly follows another variable, as in `<name><int:pk>`.
   */
  readonly taken: () => State;
}

function lazily(tree: Node): () => State {
  return once(() => automatonOf(tree));
}

function isInt({ converter, source, list }: Capture): boolean {
  return parsesInt(converter) && source === int.pattern && !/\d/.test(list?.separator ?? '');
}

/**
 * Returns true if two rows accept exactly the same paths. That happens, for example, when one list of entries is
 * included twice under the same prefix.
 */
function takeSamePaths(a: Row, b: Row): boolean {
  const others = capturesOf(b);
  return (
    a.endpoint.site.host === b.endpoint.site.host &&
    a.regex.source === b.regex.source &&
    capturesOf(a).every(
      ({ converter, list }, at) => converter === others[at].converter && list?.separator === others[at].list?.separator,
    )
  );
}

/**
 * Describes a set of paths. A `Row` means the paths that it matches. `{ twinOf: row }` means their slash twins, such as
 * `/about` for the row `/about/`.
 */
type Texts = Row | { readonly twinOf: Row };

/**
 * `Prover.search` offers candidate paths to a callback, one at a time. The callback answers with one of these:
 *
 * - `false`: nothing is wrong with this path, so the search returns it.
 * - `true`: skip this path.
 * - A set of paths, such as a row: skip every path in that set.
 */
export type Obstacle = Texts | boolean;

/**
 * A search for an example path tests one candidate at a time, and `text` is a candidate that has just failed. Returns
 * the paths that the search must skip from now on, as an automaton.
 */
function pastTry(text: string, tries: number): State {
  // Candidates come shortest first, but a custom converter may accept only long values, such as a 32-character token.
  // So once half of the tries have failed, this skips every path up to the length of `text`, to reach longer ones
  // sooner.
  return automatonOf(tries < MOST_TRIES / 2 ? literal(text) : parse(`[^]{0,${text.length}}`).tree);
}

export class Prover {
  #budget = new Budget(0);
  readonly #facts = new Map<Row, Facts>();
  #growthAtClear = automataGrowth();
  readonly #safeInteger = parse(safeIntegerSource()).tree;
  readonly #onRealHost = lazily(parse('(?:[^./]+(?:\\.[^./]+)*)?/[^]*').tree);
  readonly #longNumber = lazily(parse('[^]*\\d{16}[^]*').tree);

  readonly #simplify: (tree: Node) => Node;

  constructor(
    readonly subjects: Subjects,
    rows: readonly Row[],
  ) {
    this.#simplify = simplifierFor(rows.flatMap((row) => subjects.nodesOf(row)));
  }

  /**
   * Runs `work` with a fresh budget of search steps and memory, and returns `undefined` if the budget runs out. Every
   * search by this class must run inside such a call. `neighbourCount` is the number of rows that `work` will compare:
   * more rows get more steps.
   */
  attempt<Result>(neighbourCount: number, work: () => Result): Result | undefined {
    this.#budget = new Budget(STATES_PER_ROW + STATES_PER_NEIGHBOUR * neighbourCount);
    // `#facts` caches each row's automata. An automaton creates its states only when a search reaches them, so it keeps
    // growing. The cache is cleared when it holds too many rows or uses too much memory.
    if (this.#facts.size > MOST_ROWS_KEPT || automataGrowth() - this.#growthAtClear > MOST_GROWTH) {
      this.#facts.clear();
      this.#growthAtClear = automataGrowth();
    }
    try {
      return work();
    } catch (error) {
      if (error instanceof OverBudget) return undefined;
      throw error;
    }
  }

  /** Returns the match that this row would give for the subject if no other row came first. */
  readingOf(row: Row, text: string): RowMatch | null {
    return this.subjects.match(text, row.index, row.index + 1);
  }

  canJudge(row: Row): boolean {
    return this.subjects.nodesOf(row).every(hasAutomaton);
  }

  /**
   * Tries to prove that a row is unreachable. Returns the earlier rows that between them take all its paths, or
   * `undefined` if the proof fails. The list is empty if the row matches no path at all.
   *
   * The rows in `ahead` are treated as if they came before `row`. This tests whether moving them up would hide `row`.
   */
  takersOf(row: Row, ahead: readonly Row[] = []): Row[] | undefined {
    const takers = [...ahead];
    const { matched, taken } = this.#factsOf(row);
    // Each turn of this loop looks for a path that the row matches, but that none of the `takers` found so far does. It
    // starts with the row's fast automaton (`matched`), which ignores the size limit of `int`. If that yields a path
    // that the row really rejects, it switches to the slower, exact automaton (`taken`).
    for (let own = matched; ;) {
      const text = findWitness(
        [own()],
        takers.map((taker) => this.#factsOf(taker).taken()),
        this.#budget,
      );
      if (text === undefined) return takers;
      const taker = this.#sureTakerOf(row, text);
      if (taker && takeSamePaths(taker, row)) return [taker];
      if (taker) takers.push(taker);
      else if (own !== taken && !this.readingOf(row, text)) own = taken;
      else return undefined;
    }
  }

  #sureTakerOf(row: Row, text: string): Row | undefined {
    for (
      let match, lowest = 0;
      (match = this.subjects.match(text, lowest, row.index));
      lowest = match.route.index + 1
    ) {
      const { trust } = this.#factsOf(match.route);
      if (trust === 'always') return match.route;
      if (
        trust === 'with-short-numbers' &&
        findWitness([this.#factsOf(row).matched(), this.#longNumber()], [], this.#budget) === undefined
      ) {
        return match.route;
      }
    }
    return undefined;
  }

  hasHostname(row: Row): boolean {
    return findWitness([automatonOf(sequence(this.subjects.leadOf(row)))], [], this.#budget) !== undefined;
  }

  meet(a: Row, b: Row): boolean {
    return findWitness([this.#factsOf(a).matched(), this.#factsOf(b).matched()], [], this.#budget) !== undefined;
  }

  /**
   * Returns true if every path that `inner` matches is also matched by one of the rows in `outer`. If `on` is given,
   * only URLs on its host are compared.
   */
  contain(
    outer: readonly Row[],
    inner: Row,
    { lineBreaks, on }: { lineBreaks: boolean; on?: Row | undefined },
  ): boolean {
    const all = [this.#factsOf(inner).matched()];
    if (on?.host !== undefined) all.push(automatonOf(sequence([...this.subjects.leadOf(on), anyText()])));
    const none = outer.map((row) => this.#factsOf(row).matched());
    return findWitness(all, none, this.#budget, lineBreaks ? undefined : ORDINARY_CHARS) === undefined;
  }

  /** Returns true if `outer` matches every text that `inner` matches. */
  covers(outer: Node, inner: Node): boolean {
    if (outer === inner) return true;
    const [all, none] = [inner, outer].map((tree) => [automatonOf(this.#simplify(tree))]);
    return findWitness(all, none, this.#budget) === undefined;
  }

  /**
   * Searches for an example path that all of `rows` match. Each candidate is resolved by the real router, and is
   * returned only if the callback `confirms` returns true for the resulting match.
   */
  exampleOf(rows: readonly Row[], confirms: (winner: RowMatch, text: string) => boolean): string | undefined {
    // A literal row has one path, so it needs no automaton. Lists of redirects have thousands of them.
    const [first, second] = this.subjects.nodesOf(rows[0]);
    if (rows.length === 1 && first?.type === 'text' && !second) {
      const winner = this.subjects.winnerOf(first.text);
      return winner && confirms(winner, first.text) ? first.text : undefined;
    }
    const all = rows.map((row) => this.#factsOf(row).matched());
    const none: State[] = [];
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const text = findWitness(all, none, this.#budget);
      if (text === undefined) return undefined;
      const winner = this.subjects.winnerOf(text);
      if (winner && confirms(winner, text)) return text;
      const isForeign = winner && !rows.includes(winner.route) && this.#factsOf(winner.route).trust !== 'never';
      none.push(isForeign ? this.#factsOf(winner.route).matched() : pastTry(text, tries));
    }
    return undefined;
  }

  /**
   * Searches for a path that all of `rows` match and none of `without` match.
   *
   * @param obstacleTo Gets each candidate path, and returns what is wrong with it, or `false` if nothing is.
   * @throws {OverBudget} If the search gives up without an answer.
   */
  search(
    rows: readonly Texts[],
    obstacleTo: (text: string) => Obstacle,
    without: readonly Row[] = [],
  ): string | undefined {
    const none = without.map((row) => this.#factsOf(row).matched());
    // Each turn of this loop finds a candidate path and tests it. A rejected candidate is added to `none`, the paths to
    // avoid, so that the next turn finds a different one.
    for (let tries = 0; tries < MOST_TRIES;) {
      const all = rows.map((texts) => this.#automatonOf(texts, tries > 0));
      if (this.subjects.resolver.hosts.length > 0) all.push(this.#onRealHost());
      const text = findWitness(all, none, this.#budget);
      // In the second half of the tries, the search takes shortcuts that can skip a valid path. If it then finds
      // nothing, it cannot claim that no such path exists, so it leaves the loop and throws.
      if (text === undefined && tries > MOST_TRIES / 2) break;
      const obstacle = text !== undefined && obstacleTo(text);
      if (!obstacle) return text;
      none.push(obstacle === true ? pastTry(text as string, tries++) : this.#automatonOf(obstacle, false));
    }
    throw new OverBudget();
  }

  /**
   * Returns an automaton that accepts the paths that `texts` describes. It is built from a row's regex, so it also
   * accepts numbers that are too large for `int`, unless `isExact` is true. An exact one is much bigger.
   */
  #automatonOf(texts: Texts, isExact: boolean): State {
    if ('twinOf' in texts) return slashTwinsOf(this.#automatonOf(texts.twinOf, isExact));
    return this.#factsOf(texts)[isExact ? 'taken' : 'matched']();
  }

  #factsOf(row: Row): Facts {
    const facts = this.#facts.get(row) ?? this.#study(row);
    this.#facts.set(row, facts);
    return facts;
  }

  #study(row: Row): Facts {
    const nodes = this.subjects.nodesOf(row).map(this.#simplify);
    const tree: Node = { type: 'sequence', items: nodes };
    const captures = capturesWithHost(row);
    const matched = lazily(tree);
    const numbers: readonly Node[] = capturesIn(tree).filter((_, at) => isInt(captures[at]));
    const mayRefuse = captures.some((capture) => capture.converter?.parse !== undefined && !isInt(capture));
    if (mayRefuse || !hasAutomaton(tree)) return { trust: 'never', matched, taken: matched };
    if (numbers.length === 0) return { trust: 'always', matched, taken: matched };

    // `shifting` lists the `int` variables that could give up digits to a neighbour, as in `<int:pk><name>`. If a
    // number is too large for `int`, the router rejects the path, but our automaton just moves some digits into `name`.
    // So the automaton is trusted only for paths with short numbers.
    const shifting = closedSpansOf(nodes).flatMap((span) =>
      span.nodes.length > 1 ? span.nodes.filter((node) => numbers.includes(node)) : [],
    );
    // The automaton that is built below rejects numbers that are too large for `int`. It can do so only if it knows
    // where the number starts, as in `item/<int:pk>`. In `<name><int:pk>`, the number could start at any digit, and
    // tracking every start would need exponentially many states.
    const hasClearStart = (node: Node, before: Node | undefined): boolean =>
      !shifting.includes(node) || before === undefined || (before.type === 'text' && /\D$/.test(before.text));
    const narrow = (node: Node): Node => (isRun(node) ? this.#safeInteger : mapChildren(node, narrow));
    const taken = lazily({
      type: 'sequence',
      items: nodes.map((node, at) =>
        numbers.includes(node) && hasClearStart(node, nodes[at - 1]) ? narrow(node) : node,
      ),
    });
    return { trust: shifting.length > 0 ? 'with-short-numbers' : 'always', matched, taken };
  }
}
