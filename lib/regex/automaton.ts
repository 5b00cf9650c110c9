// Turns a regex into a deterministic finite automaton (DFA): a state machine that reads a path one character at a time,
// and says whether the regex matches it. The `check` command and the lock file's checks compare these machines, for
// example to find a path that two rows both match. States are built on demand, and captures are ignored.
import { contains, dependsOnContext, needsNativeEngine } from './analyze.js';
import { ALL_CHARS, CharSet, codeOf, LAST_CODE_POINT, NO_CHARS, type Range } from './charset.js';
import { once, remember } from '../maps.js';
import { compile, Op, UNBOUNDED, type Program, type Step } from './program.js';
import { anyText, literal, sequence, type Node } from './tree.js';

/**
 * One place in a regex that matching may have reached. The state machine follows all alternatives at once, with one
 * thread for each. For example, after reading `ab`, the regex `abc|a\w+` has one thread inside `abc` and another inside
 * `\w+`. For the first thread, `step` is the index of the compiled step that matches `abc`, and `progress` is 2,
 * because two of its characters have been read.
 */
interface Thread {
  readonly step: number;
  readonly progress: number;
  readonly conditions: readonly Condition[];
}

/**
 * A lookahead whose result is not known yet. For example, `(?=abc)` is undecided when only `a` has been read. The regex
 * inside the lookahead runs as a separate state machine, and `state` is where that machine has got to. `negated` is
 * true for `(?!…)`.
 */
interface Condition {
  readonly state: State;
  readonly negated: boolean;
}

/** Holds what word boundaries and lookbehinds need to know about the text read so far. */
interface Past {
  readonly previous: number;
  /**
   * Each lookbehind, such as `(?<=ab)`, has its own state machine, which tracks whether the text read so far ends in
   * `ab`. This maps the lookbehind to that machine's current state.
   */
  readonly behind: ReadonlyMap<Step, State>;
}

export interface Edge {
  readonly range: Range;
  readonly target: State;
}

export interface State {
  /** A number that no other state of any automaton has. */
  readonly id: number;
  readonly accepts: boolean;
  /** Returns the state's transitions, sorted by character. If the next character has no transition, the match fails. */
  edges(): readonly Edge[];
}

/** One way for matching to advance: reading a character of `set` leads to `after`, the next place in the regex. */
interface Move {
  readonly set: CharSet;
  readonly after: Thread;
}

/**
 * Returns true if the regex can be turned into a finite automaton (a state machine that reads each character once).
 * This file cannot build one for a regex that has any of these:
 * - a feature that only `RegExp` can match, such as a backreference;
 * - an assertion inside a lookbehind, as in `(?<=\ba)`;
 * - `\b`, `\B` or a lookbehind inside a lookahead, as in `(?=a\b)`.
 */
export function hasAutomaton(tree: Node): boolean {
  const looksBothWays = (node: Node): boolean =>
    node.type === 'look' &&
    (node.behind
      ? dependsOnContext(node.body)
      : contains(node.body, (inner) => inner.type === 'boundary' || (inner.type === 'look' && inner.behind)));
  return !needsNativeEngine(tree) && !contains(tree, looksBothWays);
}

/** Builds a state machine for the regex, and returns its start state. Check `hasAutomaton(tree)` first. */
export function automatonOf(tree: Node): State {
  return new Automaton(compile(tree)).start;
}

const SLASH = codeOf('/');

let stateCount = 0;
let growth = 0;

/** For estimating memory use, one state is taken to be as large as this many transitions. */
const STATE_SIZE = 5;

/**
 * Returns an estimate of the memory allocated so far for the state machines of all regexes. The unit is the size of one
 * transition between states. The number never falls, so a caller measures its own work by subtracting an earlier value.
 */
export function automataGrowth(): number {
  return growth;
}

class Automaton {
  readonly start: State;
  readonly #program: Program;
  /**
   * The set of word characters for each `\b` or `\B` in the regex. The sets can differ: for example, `é` is a word
   * character by Python's regex rules, but not by JavaScript's.
   */
  readonly #words: readonly CharSet[];
  readonly #states = new Map<string, State>();
  readonly #ahead = new Map<Step | string, State>();

  constructor(program: Program) {
    this.#program = program;
    this.#words = [
      ...new Set(program.steps.filter(({ op }) => op === Op.Boundary || op === Op.NoBoundary).map(({ set }) => set)),
    ];
    const behind = new Map<Step, State>();
    for (const step of program.steps) if (step.look?.behind) behind.set(step, new Automaton(step.look.program).start);
    this.start = this.#state([{ step: program.start, progress: 0, conditions: [] }], { previous: 0, behind });
  }

  #state(threads: readonly Thread[], past: Past): State {
    let key = [...new Set(threads.map(keyOf))].toSorted().join(' ');
    for (const word of this.#words) key += word.has(past.previous);
    for (const { id } of past.behind.values()) key += `<${id}`;
    let state = this.#states.get(key);
    if (!state) {
      const { moves, accepts } = this.#follow(threads, past);
      growth += STATE_SIZE + moves.length;
      let edges: Edge[] | undefined;
      state = { id: stateCount++, accepts, edges: () => (edges ??= this.#edges(moves, past)) };
      this.#states.set(key, state);
    }
    return state;
  }

  #conditionOf(step: Step): Condition {
    const { look, text } = step;
    const state = remember(
      this.#ahead,
      look ? step : text,
      () => new Automaton(look?.program ?? compile(sequence([literal(text), anyText()]))).start,
    );
    return { state, negated: look?.negated ?? true };
  }

  /**
   * Works out what the regex allows next. `threads` are all the places in the regex that matching may have reached so
   * far. In the result:
   * - `moves` lists the characters that can be read next, and the place in the regex that each leads to.
   * - `accepts` is true if the text may end here.
   */
  #follow(threads: readonly Thread[], { previous, behind }: Past): { moves: Move[]; accepts: boolean } {
    const moves: Move[] = [];
    let accepts = false;
    const seen = new Set<string>();
    const pending = threads.map((thread) => ({ ...thread, allowed: ALL_CHARS, mayEnd: true }));
    for (let item; (item = pending.pop());) {
      const { step: index, progress, conditions, allowed, mayEnd } = item;
      const key = `${keyOf(item)} ${mayEnd} ${allowed.key}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const step = this.#program.steps[index];
      const onward = { step: step.next, progress: 0, conditions, allowed, mayEnd };
      const consume = (set: CharSet, next: number, count: number): void => {
        moves.push({
          set: allowed === ALL_CHARS ? set : set.intersection(allowed),
          after: { step: next, progress: count, conditions },
        });
      };
      switch (step.op) {
        case Op.Fail:
          break;
        case Op.Accept:
          accepts ||= mayEnd && conditions.every(({ state, negated }) => state.accepts !== negated);
          break;
        case Op.Save:
        case Op.Clear:
          pending.push(onward);
          break;
        case Op.Split:
          pending.push(onward, { ...onward, step: step.other });
          break;
        case Op.End:
          pending.push({ ...onward, allowed: NO_CHARS });
          break;
        case Op.Switch:
          for (const target of step.targets?.values() ?? []) pending.push({ ...onward, step: target });
          break;
        case Op.Unless:
        case Op.Look:
          if (!step.look?.behind) pending.push({ ...onward, conditions: [...conditions, this.#conditionOf(step)] });
          else if (behind.get(step)?.accepts !== step.look.negated) pending.push(onward);
          break;
        case Op.Char:
          consume(step.set, step.next, 0);
          break;
        case Op.Text: {
          const code = step.text.codePointAt(progress) as number;
          const read = progress + (code > 0xffff ? 2 : 1);
          if (read < step.text.length) consume(singleton(code), index, read);
          else consume(singleton(code), step.next, 0);
          break;
        }
        case Op.Run:
          if (progress >= step.min) pending.push(onward);
          if (progress < step.max) {
            consume(step.set, index, step.max === UNBOUNDED ? Math.min(progress + 1, step.min) : progress + 1);
          }
          break;
        case Op.Boundary:
        case Op.NoBoundary: {
          const needsWord = step.set.has(previous) !== (step.op === Op.Boundary);
          pending.push({
            ...onward,
            allowed: needsWord ? allowed.intersection(step.set) : allowed.without(step.set),
            mayEnd: mayEnd && !needsWord,
          });
        }
      }
    }
    return { moves, accepts };
  }

  #edges(moves: readonly Move[], { behind }: Past): Edge[] {
    const sets = new Set([...this.#words, ...moves.map(({ set }) => set)]);
    const inner = new Set([
      ...behind.values(),
      ...moves.flatMap(({ after }) => after.conditions.map(({ state }) => state)),
    ]);
    const ranges = [
      ...[...sets].flatMap((set) => set.ranges),
      ...[...inner].flatMap((state) => state.edges().map(({ range }) => range)),
    ];
    const cuts = [...new Set(ranges.flatMap(([first, last]) => [first, last + 1]))].toSorted((a, b) => a - b);
    const edges: Edge[] = [];
    cuts.forEach((code, at) => {
      if (code > LAST_CODE_POINT) return;
      const threads = moves.flatMap(({ set, after }) => (set.has(code) && advanced(after, code)) || []);
      if (threads.length === 0) return;
      // Each lookbehind's state machine must read this character too. `nextState` always returns a state here, because
      // a lookbehind is compiled with a leading `.*`, which can read any character.
      const later =
        behind.size > 0 ? new Map([...behind].map(([step, state]) => [step, nextState(state, code) as State])) : behind;
      edges.push({ range: [code, cuts[at + 1] - 1], target: this.#state(threads, { previous: code, behind: later }) });
    });
    growth += edges.length;
    return edges;
  }
}

export function stateAfter(start: State, text: string): State | undefined {
  return [...text].reduce<State | undefined>((state, char) => state && nextState(state, codeOf(char)), start);
}

/**
 * Takes the start state of a state machine that matches paths, and returns one that matches their slash twins. For
 * example, if the original matches `a/` and `b`, the result matches `a` and `b/`.
 */
export function slashTwinsOf(start: State): State {
  const known = new Map<string, State>();
  /**
   * Builds one state of the new machine, which accepts a path if the original machine accepts its slash twin.
   *
   * @param state The original machine's state after the text read so far.
   * @param acceptsWithoutSlash Whether the original machine accepts the text so far once its last slash is removed. It
   *   is `undefined` if the text does not end in a slash.
   */
  const twinOf = (state: State | undefined, acceptsWithoutSlash: boolean | undefined): State =>
    remember(known, `${state?.id} ${acceptsWithoutSlash}`, () => {
      growth += STATE_SIZE;
      const afterSlash = state && nextState(state, SLASH);
      const edges = (): Edge[] => {
        const others = (state?.edges() ?? []).flatMap(({ range: [first, last], target }) =>
          (
            [
              [first, Math.min(last, SLASH - 1)],
              [Math.max(first, SLASH + 1), last],
            ] as const
          ).flatMap((range) => (range[0] <= range[1] ? { range, target: twinOf(target, undefined) } : [])),
        );
        const slash = state ? [{ range: [SLASH, SLASH] as const, target: twinOf(afterSlash, state.accepts) }] : [];
        return [...others, ...slash].toSorted((a, b) => a.range[0] - b.range[0]);
      };
      return { id: stateCount++, accepts: acceptsWithoutSlash ?? afterSlash?.accepts ?? false, edges: once(edges) };
    });
  return twinOf(start, undefined);
}

function nextState(state: State, code: number): State | undefined {
  return state.edges().find(({ range }) => range[0] <= code && code <= range[1])?.target;
}

function acceptsAll(state: State): boolean {
  if (!state.accepts) return false;
  const [edge] = state.edges();
  return edge?.target === state && edge.range[0] === 0 && edge.range[1] === LAST_CODE_POINT;
}

/**
 * A lookahead such as `(?=abc)` stays undecided until enough text has been read. This feeds the next character, `code`,
 * to each undecided lookahead in `thread.conditions`. Returns `undefined` if one of them fails. Otherwise returns the
 * thread with only the lookaheads that are still undecided.
 */
function advanced(thread: Thread, code: number): Thread | undefined {
  if (thread.conditions.length === 0) return thread;
  const conditions: Condition[] = [];
  for (const { state: before, negated } of thread.conditions) {
    const state = nextState(before, code);
    if (state && !acceptsAll(state)) conditions.push({ state, negated });
    else if ((state !== undefined) === negated) return undefined;
  }
  return { ...thread, conditions };
}

function keyOf({ step, progress, conditions }: Thread): string {
  if (conditions.length === 0) return `${step}.${progress}`;
  return `${step}.${progress}:${[...new Set(conditions.map(({ state }) => state.id))].toSorted((a, b) => a - b).join()}`;
}

const asciiSingletons: CharSet[] = [];

function singleton(code: number): CharSet {
  return code < 128 ? (asciiSingletons[code] ??= new CharSet([[code, code]])) : new CharSet([[code, code]]);
}
