// A program as a deterministic automaton, built only as far as it is explored. It knows which texts
// match and nothing of captures.
import { ALL_CHARS, CharSet, codeOf, LAST_CODE_POINT, NO_CHARS, type Range } from './charset.js';
import { compile, Op, UNBOUNDED, type Program } from './program.js';
import type { Node } from './tree.js';

/** One way to go on. `progress` counts the units of a text, or the characters of a run, consumed so far. */
interface Thread {
  readonly step: number;
  readonly progress: number;
  /** Texts that must not come next. */
  readonly forbidden: readonly string[];
}

export interface Edge {
  readonly range: Range;
  readonly target: State;
}

export interface State {
  /** Unique within its automaton. */
  readonly id: number;
  readonly accepts: boolean;
  /** Sorted. Any other character leads to no match. */
  edges(): readonly Edge[];
}

/** A thread that is about to consume one character of `set`. */
interface Move {
  readonly set: CharSet;
  readonly after: Thread;
}

/** The tree must be free of lookarounds and backreferences. */
export function automatonOf(tree: Node): State {
  return new Automaton(compile(tree)).start;
}

class Automaton {
  readonly start: State;
  readonly #program: Program;
  /** The sets by which boundaries judge the previous character. */
  readonly #words: readonly CharSet[];
  readonly #states = new Map<string, State>();

  constructor(program: Program) {
    this.#program = program;
    this.#words = [
      ...new Set(program.steps.filter(({ op }) => op === Op.Boundary || op === Op.NoBoundary).map(({ set }) => set)),
    ];
    this.start = this.#state([{ step: program.start, progress: 0, forbidden: [] }], 0);
  }

  #state(threads: readonly Thread[], previous: number): State {
    const key =
      [...new Set(threads.map(keyOf))].toSorted().join(' ') + this.#words.map((word) => word.has(previous)).join();
    let state = this.#states.get(key);
    if (!state) {
      const { moves, accepts } = this.#follow(threads, previous);
      let edges: Edge[] | undefined;
      state = { id: this.#states.size, accepts, edges: () => (edges ??= this.#edges(moves)) };
      this.#states.set(key, state);
    }
    return state;
  }

  /** Follows every step that consumes nothing. Assertions narrow what may come next, or whether the text may end. */
  #follow(threads: readonly Thread[], previous: number): { moves: Move[]; accepts: boolean } {
    const moves: Move[] = [];
    let accepts = false;
    const seen = new Set<string>();
    const pending = threads.map((thread) => ({ ...thread, allowed: ALL_CHARS, mayEnd: true }));
    for (let item; (item = pending.pop());) {
      const { step: index, progress, forbidden, allowed, mayEnd } = item;
      const key = `${keyOf(item)} ${mayEnd} ${allowed.key}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const step = this.#program.steps[index];
      const onward = { step: step.next, progress: 0, forbidden, allowed, mayEnd };
      const consume = (set: CharSet, next: number, count: number): void => {
        moves.push({
          set: allowed === ALL_CHARS ? set : set.intersection(allowed),
          after: { step: next, progress: count, forbidden },
        });
      };
      switch (step.op) {
        case Op.Fail:
          break;
        case Op.Accept:
          accepts ||= mayEnd;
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
        case Op.Unless:
          pending.push({ ...onward, forbidden: [...new Set([...forbidden, step.text])].toSorted() });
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

  #edges(moves: readonly Move[]): Edge[] {
    const sets = new Set([
      ...this.#words,
      ...moves.flatMap(({ set, after }) => [set, ...after.forbidden.map((text) => singleton(codeOf(text)))]),
    ]);
    const cuts = [
      ...new Set([...sets].flatMap(({ ranges }) => ranges.flatMap(([first, last]) => [first, last + 1]))),
    ].toSorted((a, b) => a - b);
    const edges: Edge[] = [];
    cuts.forEach((code, at) => {
      if (code > LAST_CODE_POINT) return;
      const char = String.fromCodePoint(code);
      const threads = moves
        .filter(({ set, after }) => set.has(code) && !after.forbidden.includes(char))
        .map(({ after }) =>
          after.forbidden.length === 0
            ? after
            : {
                ...after,
                forbidden: after.forbidden
                  .filter((text) => codeOf(text) === code)
                  .map((text) => text.slice(char.length)),
              },
        );
      if (threads.length > 0) edges.push({ range: [code, cuts[at + 1] - 1], target: this.#state(threads, code) });
    });
    return edges;
  }
}

function keyOf({ step, progress, forbidden }: Thread): string {
  return forbidden.length > 0 ? `${step}.${progress}${JSON.stringify(forbidden)}` : `${step}.${progress}`;
}

const asciiSingletons: CharSet[] = [];

function singleton(code: number): CharSet {
  return code < 128 ? (asciiSingletons[code] ??= new CharSet([[code, code]])) : new CharSet([[code, code]]);
}
