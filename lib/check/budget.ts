// Limits the time and memory that `check` spends on one row. The automata of some regexes need exponentially many
// states. `check` must then give up and report the row as `unchecked`, rather than crash.
import { automataGrowth } from '../regex/automaton.js';

/**
 * Automata grow as they are searched. The analysis of one row may add at most this many states and transitions, which
 * take about 50 MB.
 */
export const MOST_GROWTH = 400_000;
/**
 * A search for an example path keeps a queue of the states that it has yet to explore. The search gives up once it has
 * queued this many, which take about 50 MB.
 */
const MOST_QUEUED = 4_000_000;

export class OverBudget extends Error {}

export class Budget {
  #stepsLeft: number;
  readonly #growthLimit = automataGrowth() + MOST_GROWTH;

  constructor(steps: number) {
    this.#stepsLeft = steps;
  }

  /**
   * Counts one step of a search, and throws `OverBudget` if the search has used too many steps or too much memory.
   * `queued` is the number of automaton states that the search has put in its queue so far.
   */
  step(queued: number): void {
    if (--this.#stepsLeft < 0 || queued > MOST_QUEUED || automataGrowth() > this.#growthLimit) throw new OverBudget();
  }
}
