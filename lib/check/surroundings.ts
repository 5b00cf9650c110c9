// Decides whether two languages are alike, so that `check` and the lock need to examine only one of them.
//
// A language's lead is the text of its paths up to the end of its prefix, such as `it/`. Two languages with the same
// routes are alike only if the rows outside them treat both leads in the same way. A catch-all `<path:rest>` does. A row
// `it/legal/` does not, because it takes a path from Italian alone.
import { remember } from '../maps.js';
import { automatonOf, stateAfter, type State } from '../regex/automaton.js';
import { sequence } from '../regex/tree.js';
import type { Row } from '../table/row.js';

/** A row from outside a language that might take some of the language's paths. */
export interface Outsider {
  readonly row: Row;
  /** False if the row has no automaton, or has a converter that may refuse a value. */
  readonly isPredictable: boolean;
}

export class Surroundings {
  /** This cache holds at most one automaton for each row. */
  readonly #automata = new Map<Row, State>();

  /** Returns the same key for two leads only if each outsider's automaton is in the same state after reading either. */
  keyOf(lead: string, outsiders: readonly Outsider[]): string {
    return outsiders
      .map(({ row, isPredictable }) => `${row.index}@${isPredictable ? this.#stateAfter(row, lead)?.id : lead}`)
      .join();
  }

  #stateAfter(row: Row, lead: string): State | undefined {
    return stateAfter(
      remember(this.#automata, row, () => automatonOf(sequence(row.nodes))),
      lead,
    );
  }
}
