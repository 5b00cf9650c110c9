// To save time, the commands `check` and `lock` examine only one of two languages that have the same routes. That is
// unsafe if a route outside both languages treats them differently, and this file tests for that. For example,
// `path('it/legal/')` could hide an Italian route but no German one. A catch-all such as `<path:rest>` is harmless,
// because it treats `it/` and `de/` alike.
import { remember } from '../maps.js';
import { automatonOf, stateAfter, type State } from '../regex/automaton.js';
import { sequence } from '../regex/tree.js';
import type { Row } from '../table/row.js';

/**
 * A row outside one language's routes that might still match paths in that language. For example, a catch-all at the
 * top level also matches paths that start with `/it/`.
 */
export interface Outsider {
  readonly row: Row;
  /**
   * True if the row's regex is enough to predict which paths the row accepts. False if a converter may reject a value
   * that the regex matched, or if the regex is too complex to analyse (it has a backreference, for example).
   */
  readonly isPredictable: boolean;
}

export class Surroundings {
  /** Caches the automaton (state machine) built from each row's regex. It holds at most one for each row. */
  readonly #automata = new Map<Row, State>();

  /**
   * Returns a key that summarises how site-wide routes (`outsiders`), such as a catch-all, treat the paths under a
   * language prefix (`lead`). If `it/` and `de/` get the same key, each of those routes matches `it/x` exactly when it
   * matches `de/x`. The caller then needs to examine only one of the two languages.
   */
  keyOf(lead: string, outsiders: readonly Outsider[]): string {
    // Each row's regex is run, as a state machine, over the language prefix, and the key records the state it reaches.
    // If `it/` and `de/` lead to the same state, the row matches the same paths under both prefixes.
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
