// Limits the time and the memory of one proof. Some regexes have exponentially many states, and a proof about them must
// end as an `unchecked` finding, not as a crash.
import { automataGrowth } from '../regex/automaton.js';

/** One proof may make the automata grow by this much, in the units of `automataGrowth`. That is about 50 MB. */
export const MOST_GROWTH = 400_000;
/** One search may queue this many references to states. That is about 50 MB too. */
const MOST_QUEUED = 4_000_000;

export class OverBudget extends Error {}

export class Budget {
  #stepsLeft: number;
  readonly #growthLimit = automataGrowth() + MOST_GROWTH;

  constructor(steps: number) {
    this.#stepsLeft = steps;
  }

  /** Counts one step of a search that has queued so many states until now. Throws `OverBudget` at any of the limits. */
  step(queued: number): void {
    if (--this.#stepsLeft < 0 || queued > MOST_QUEUED || automataGrowth() > this.#growthLimit) throw new OverBudget();
  }
}
