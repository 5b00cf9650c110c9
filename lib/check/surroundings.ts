// Lets the commands `check` and `lock` save time by examining only one of two languages, such as `it/` and `de/`. That
// is safe only if the site's other rows affect both languages equally, which this file tests. A catch-all does, but a
// row `it/legal/` does not.
import { remember } from '../maps.js';
import { automatonOf, stateAfter, type State } from '../regex/automaton.js';
import { sequence } from '../regex/tree.js';
import type { Row } from '../table/row.js';

/**
 * A row from outside one language that might still match paths in that language. For example, a site-wide catch-all
 * also matches paths that start with `/it/`.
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
  /** Caches each row's automaton. It holds at most one for each row. */
  readonly #automata = new Map<Row, State>();

  /**
   * Returns a key for the language prefix `lead`, such as `it/`. If two prefixes get the same key, then the rows in
   * `outsiders` cannot tell them apart: a row that matches `it/x` also matches `de/x`, and vice versa.
   */
  keyOf(lead: string, outsiders: readonly Outsider[]): string {
    // Each row's automaton is run over the language prefix, and the key records the state it reaches. If `it/` and
    // `de/` lead to the same state, the row matches the same paths under both prefixes.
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
