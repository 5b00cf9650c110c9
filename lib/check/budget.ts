// Limits the time and memory that `check` spends on one row. The automaton for some regexes has exponentially many
// states. `check` must then give up and report the row as `unchecked`, rather than crash.
import { automataGrowth } from '../regex/automaton.js';

/** The most states and edges that the automata may gain while one row is analysed. They take about 50 MB. */
export const MOST_GROWTH = 400_000;
/** The queue of one search for an example path may hold this many references to automaton states: about 50 MB. */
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
