// Answers questions such as "does any path reach this row?". Automata find a candidate path, and the real resolver
// confirms it. The set of paths that an automaton accepts is called its language.
import { int, parsesInt } from '../define/converters.js';
import { once } from '../maps.js';
import type { Capture } from '../define/part.js';
import { capturesIn, isRun } from '../regex/analyze.js';
import { automataGrowth, automatonOf, hasAutomaton, slashTwinsOf, type State } from '../regex/automaton.js';
import { parse } from '../regex/parse.js';
import { anyText, literal, mapChildren, sequence, type Node } from '../regex/tree.js';
import type { RowMatch } from '../resolve/resolver.js';
import { closedSpansOf } from '../resolve/spans.js';
import { capturesOf, Row } from '../table/row.js';
import { simplifierFor } from './alphabet.js';
import { Budget, MOST_GROWTH, OverBudget } from './budget.js';
import { Subjects } from './subjects.js';
import { findWitness, ORDINARY_CHARS } from './witness.js';

const STATES_PER_ROW = 150_000;
/**
 * The budget grows by this many steps for each row that is compared, so that a catch-all can be checked against a large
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
  // Digits are spelled out, not counted, so that the alternatives share their ends and the automaton stays small.
  const below = [...limit].flatMap((digit, at) =>
    digit === '0'
      ? []
      : [`${limit.slice(0, at)}[${at === 0 ? 1 : 0}-${Number(digit) - 1}]${'\\d'.repeat(limit.length - at - 1)}`],
  );
  return `0*(?:0|[1-9]\\d{0,${limit.length - 2}}|${below.join('|')}|${limit})`;
}

/**
 * Says when a row is sure to take a path that its automaton accepts. A converter may still refuse the path, and `int`
 * refuses very long numbers.
 */
type Trust = 'always' | 'with-short-numbers' | 'never';

interface Facts {
  readonly trust: Trust;
  /** Gives the automaton of the paths that the row's regex matches. */
  readonly matched: () => State;
  /**
   * Gives the automaton of the matched paths without those whose numbers `int` refuses. The row takes no path outside
   * it.
   */
  readonly taken: () => State;
}

function lazily(tree: Node): () => State {
  return once(() => automatonOf(tree));
}

function isInt({ converter, source, list }: Capture): boolean {
  return parsesInt(converter) && source === int.pattern && !/\d/.test(list?.separator ?? '');
}

/** Returns true if two rows take exactly the same paths, as they do when a list is included twice. */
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
 * A set of paths: those of a row, or their slash twins. A path's slash twin is the path with its last slash added or
 * removed.
 */
type Texts = Row | { readonly twinOf: Row };

/**
 * A caller's verdict on a path that a search has found. `false` accepts it, `true` rules out that path, and a set of
 * paths rules out all of them.
 */
export type Obstacle = Texts | boolean;

/**
 * Returns the paths to rule out after `text` was refused. At first that is only `text`. After many refusals it is every
 * path up to that length, in case a converter wants a longer value.
 */
function pastTry(text: string, tries: number): State {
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
   * Runs one piece of work with a fresh budget, which grows with the number of rows that it compares. Returns `undefined`
   * if the budget runs out. The methods that search may be called only inside such work.
   */
  attempt<Result>(neighbourCount: number, work: () => Result): Result | undefined {
    this.#budget = new Budget(STATES_PER_ROW + STATES_PER_NEIGHBOUR * neighbourCount);
    // Automata grow as they are explored, so they are dropped when there are too many or they have grown too large.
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

  /** Returns the match that the row would give for the path if no other row came first. */
  readingOf(row: Row, text: string): RowMatch | null {
    return this.subjects.match(text, row.index, row.index + 1);
  }

  canJudge(row: Row): boolean {
    return this.subjects.nodesOf(row).every(hasAutomaton);
  }

  /**
   * Returns earlier rows that together take every path of the row, or `undefined` if it is not proved that there are
   * such rows. The list is empty if the row matches no path. The rows in `ahead` are treated as if they came earlier
   * too.
   */
  takersOf(row: Row, ahead: readonly Row[] = []): Row[] | undefined {
    const takers = [...ahead];
    const { matched, taken } = this.#factsOf(row);
    // The automaton that knows the limit of `int` is large, so it is used only once a path turns up that the row
    // refuses.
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
   * Returns true if the regexes of the `outer` rows together match every path of `inner`. If `on` is given, only that
   * row's hosts count.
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
   * Returns a path that all these rows match, and for which `confirms` accepts the match that the real router gives.
   */
  exampleOf(rows: readonly Row[], confirms: (winner: RowMatch, text: string) => boolean): string | undefined {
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
   * Returns a path that all of `rows` match, that none of `without` matches, and that `obstacleTo` accepts. Throws
   * `OverBudget` if `obstacleTo` refuses too many single paths.
   */
  search(
    rows: readonly Texts[],
    obstacleTo: (text: string) => Obstacle,
    without: readonly Row[] = [],
  ): string | undefined {
    const none = without.map((row) => this.#factsOf(row).matched());
    // After half the tries, `pastTry` rules out all short paths. Finding no path then no longer proves that there is
    // none.
    for (let tries = 0; tries < MOST_TRIES;) {
      const all = rows.map((texts) => this.#automatonOf(texts, tries > 0));
      if (this.subjects.resolver.hosts.length > 0) all.push(this.#onRealHost());
      const text = findWitness(all, none, this.#budget);
      if (text === undefined && tries > MOST_TRIES / 2) break;
      const obstacle = text !== undefined && obstacleTo(text);
      if (!obstacle) return text;
      none.push(obstacle === true ? pastTry(text as string, tries++) : this.#automatonOf(obstacle, false));
    }
    throw new OverBudget();
  }

  /** With `isExact`, the automaton also refuses numbers that are too large for `int`. That makes it much larger. */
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
    const captures = this.subjects.capturesOf(row);
    const matched = lazily(tree);
    const numbers: readonly Node[] = capturesIn(tree).filter((_, at) => isInt(captures[at]));
    const mayRefuse = captures.some((capture) => capture.converter?.parse !== undefined && !isInt(capture));
    if (mayRefuse || !hasAutomaton(tree)) return { trust: 'never', matched, taken: matched };
    if (numbers.length === 0) return { trust: 'always', matched, taken: matched };

    // If a neighbour can take some of a number's digits, the regex may pick a reading that `int` refuses, although
    // another reading would pass.
    const shifting = closedSpansOf(nodes).flatMap((span) =>
      span.nodes.length > 1 ? span.nodes.filter((node) => numbers.includes(node)) : [],
    );
    // In `<name><int:pk>`, the number may start at any digit. An automaton that followed every start against the largest
    // safe integer would have exponentially many states, so such a number keeps its plain `\d+`.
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
