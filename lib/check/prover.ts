// Answers questions such as "does any path reach this row?". It turns the rows' regexes into finite automata, searches
// those for a candidate path, and then confirms the candidate with the real resolver.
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
 * The analysis of a row may take this many extra search steps for each other row that it is compared with. Without
 * them, a catch-all in a large table would hit the limit on steps.
 */
const STATES_PER_NEIGHBOUR = 1000;
const MOST_ROWS_KEPT = 2000;
const MOST_TRIES = 24;

/**
 * Returns a regex for the digits that `int` accepts: any leading zeros, then a number up to `Number.MAX_SAFE_INTEGER`.
 */
function safeIntegerSource(): string {
  const limit = String(Number.MAX_SAFE_INTEGER);
  // Builds alternatives for the 16-digit numbers below the limit. They use `\d\d\d` rather than `\d{3}`, because the
  // automaton can then share states between their endings, and stays small.
  const below = [...limit].flatMap((digit, at) =>
    digit === '0'
      ? []
      : [`${limit.slice(0, at)}[${at === 0 ? 1 : 0}-${Number(digit) - 1}]${'\\d'.repeat(limit.length - at - 1)}`],
  );
  return `0*(?:0|[1-9]\\d{0,${limit.length - 2}}|${below.join('|')}|${limit})`;
}

/**
 * Says how far a row's automaton can be trusted to predict which paths the row accepts. It is `'never'` if a custom
 * converter might reject a value. It is `'with-short-numbers'` if the prediction holds only for numbers of fewer than
 * 16 digits, as in `<int:pk><name>`, where the digits can be split in several ways.
 */
type Trust = 'always' | 'with-short-numbers' | 'never';

interface Facts {
  readonly trust: Trust;
  /** Gives the automaton of the paths that the row's regex matches. */
  readonly matched: () => State;
  /**
   * Like `matched`, but the automaton leaves out paths with a number too large for the `int` converter. Every path that
   * the row really accepts is still included.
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
 * Describes a set of paths. A `Row` means the paths that the row matches. `{ twinOf: row }` means those paths with the
 * trailing slash toggled, such as `/about` for the row `/about/`.
 */
type Texts = Row | { readonly twinOf: Row };

/**
 * What the callback of `Prover.search` returns for a candidate path. `false` means that the path is accepted. `true`
 * means "skip this path". A set of paths, such as a row, means "skip every path in this set".
 */
export type Obstacle = Texts | boolean;

/**
 * Returns an automaton for the paths that a search should skip after its candidate `text` was rejected. In early tries
 * that is only `text`. In later tries it is every path of that length or less, in case a converter accepts only longer
 * values.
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
   * Calls `work` with a fresh limit on search steps and memory, and returns `undefined` if it hits the limit.
   * `neighbourCount` is the number of rows to compare, and raises the limit on steps. Call this class's search methods
   * only from inside `work`.
   */
  attempt<Result>(neighbourCount: number, work: () => Result): Result | undefined {
    this.#budget = new Budget(STATES_PER_ROW + STATES_PER_NEIGHBOUR * neighbourCount);
    // The cached automata build their states lazily, so they grow with every search. The cache is cleared when it holds
    // too many rows or uses too much memory.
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
   * Tries to prove that a row is unreachable. Returns the earlier rows that between them take all its paths, or
   * `undefined` if the proof fails. The list is empty if the row matches no path at all. To test a reordering, pass the
   * rows that would move above this row as `ahead`.
   */
  takersOf(row: Row, ahead: readonly Row[] = []): Row[] | undefined {
    const takers = [...ahead];
    const { matched, taken } = this.#factsOf(row);
    // The search starts with the small automaton `matched`, which ignores that `int` rejects huge numbers. It switches
    // to the exact but much larger `taken` only if it finds a path that the row rejects.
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
   * Returns true if every path that the row `inner` matches is also matched by the regex of some row in `outer`. If the
   * row `on` is given, the test covers only the hosts that `on` serves.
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
   * Searches for a path that all of `rows` match and none of `without` match. The callback `obstacleTo` sees each
   * candidate, and returns `false` to accept it. Throws `OverBudget` if the callback rejects too many candidates one by
   * one.
   */
  search(
    rows: readonly Texts[],
    obstacleTo: (text: string) => Obstacle,
    without: readonly Row[] = [],
  ): string | undefined {
    const none = without.map((row) => this.#factsOf(row).matched());
    // In the second half of the tries, a rejected candidate rules out every path up to its length, even untested ones.
    // Finding no path then proves nothing, so the search throws `OverBudget` instead of returning `undefined`.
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

  /**
   * Returns the automaton for a set of paths. With `isExact`, it leaves out paths with a number too large for the `int`
   * converter, which makes the automaton much larger.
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
    const captures = this.subjects.capturesOf(row);
    const matched = lazily(tree);
    const numbers: readonly Node[] = capturesIn(tree).filter((_, at) => isInt(captures[at]));
    const mayRefuse = captures.some((capture) => capture.converter?.parse !== undefined && !isInt(capture));
    if (mayRefuse || !hasAutomaton(tree)) return { trust: 'never', matched, taken: matched };
    if (numbers.length === 0) return { trust: 'always', matched, taken: matched };

    // Finds the `int` variables whose digits could also go to an adjacent variable, as in `<int:pk><name>`. The regex
    // may then give `pk` a number too large for `int`, and the row rejects a path that another split would have
    // allowed.
    const shifting = closedSpansOf(nodes).flatMap((span) =>
      span.nodes.length > 1 ? span.nodes.filter((node) => numbers.includes(node)) : [],
    );
    // An `int` variable's `\d+` is normally narrowed to the safe integers, but only if it is clear where the number
    // starts. In `<name><int:pk>` it could start at any digit, and tracking every start would need exponentially many
    // automaton states.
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
