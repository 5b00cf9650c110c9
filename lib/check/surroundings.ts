// Decides whether the rest of the table affects two languages in the same way. If it does, and they have the same
// routes, `check` and the lock need to examine only one of them.
//
// For example, a catch-all `<path:rest>` matches the same paths under `it/` as under `de/`. A separate route
// `it/legal/` takes a path from Italian only, so Italian must then be examined by itself.
import { remember } from '../maps.js';
import { automatonOf, stateAfter, type State } from '../regex/automaton.js';
import { sequence } from '../regex/tree.js';
import type { Row } from '../table/row.js';

/**
 * A row that does not belong to a language, but might match paths under its prefix, as a catch-all does under `/it/`.
 */
export interface Outsider {
  readonly row: Row;
  /**
   * True if the row's automaton alone tells which paths it accepts. False if its regex cannot be turned into an
   * automaton, or if a converter may reject a value.
   */
  readonly isPredictable: boolean;
}

export class Surroundings {
  /** This cache holds at most one automaton for each row. */
  readonly #automata = new Map<Row, State>();

  /**
   * Returns a comparison key for a language prefix (`lead`), such as `it/`. Two prefixes get the same key only if each
   * row in `outsiders` matches the same paths after both, which holds if its automaton reaches the same state.
   */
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
