// When an earlier row matches paths that a later row should get, `check` reports it. This file writes the part of that
// message which says how to fix the table.
import { isIgnored } from '../define/part.js';
import { remember } from '../maps.js';
import { mayShare, shapeOf, type Shape } from '../regex/shape.js';
import { endpointId, excludesOtherLanguages, Row } from '../table/row.js';
import { marksOf, METHODS } from '../views/marks.js';
import { Prover } from './prover.js';

/**
 * Before `check` advises moving a hidden route up, it proves that the move hides none of the rows that it jumps over.
 * If more than this many rows need that proof, it would take too long, so the move is not advised.
 */
const MOST_PASSED = 64;

export function isUnanchored({ nodes }: Row): boolean {
  return nodes.some((node) => isIgnored(node, 'start'));
}

/**
 * Returns a remark to append to a message from `check` if the row's regex lacks its `^` or `$`, or else `''`. A missing
 * anchor is often why a row matches more paths than its author meant.
 */
export function anchorAdvice(row: Row): string {
  if (isUnanchored(row)) return ' (its regex has no ^, so it matches anywhere in the path)';
  return isIgnored(row.nodes.at(-1), 'end') ? ' (its regex has no $, so it matches whatever follows)' : '';
}

export function emptinessAdvice(row: Row, prover: Prover): string {
  if (!prover.hasHostname(row)) {
    return 'No host name fits its host: those are compared in lower case, and hold only a-z, 0-9, "-", "_" and ".".';
  }
  return excludesOtherLanguages(row)
    ? "It starts with another language's prefix; change its path."
    : "Look for a $ in its include's regex, or in the middle of its own.";
}

/** Returns true if the row's regex has a `^` and something after it, but no `$`, like `^about/`. */
export function lacksEnd(row: Row): boolean {
  const [last, end] = [row.nodes.at(-2), row.nodes.at(-1)];
  return isIgnored(end, 'end') && !isUnanchored(row) && last !== undefined;
}

/** Returns the advice for a row that has the same regex and host as the earlier row `other`. */
export function duplicateAdvice(row: Row, other: Row): string {
  const [own, others] = [row, other].map(({ view }) => marksOf(view)[METHODS]);
  if (own && others && [...own.keys()].some((method) => !others.has(method))) {
    const methods = [...new Set([...others.keys(), ...own.keys()])].filter((method) => method !== 'HEAD');
    return `A row takes every method of its paths, so merge the two into one byMethod({ ${methods.join(', ')} }).`;
  }
  const merge =
    row.view === other.view ? '' : ' If they are for different methods, merge them into one byMethod({ GET, POST }).';
  return `Remove one of the two, or change its path.${merge} If the first overrides it on purpose, give that allow: ['unreachable'].`;
}

/**
 * When an earlier row hides a later one, `check` may advise moving the hidden row's route up the table. This class
 * first makes sure that the move would not hide some other row.
 */
export class Moves {
  readonly #prover: Prover;
  readonly #rows: readonly Row[];
  readonly #shapes = new Map<Row, Shape>();

  constructor(prover: Prover, rows: readonly Row[]) {
    this.#prover = prover;
    this.#rows = rows;
  }

  /**
   * The earlier row `other` matches URLs that were meant for `row`. This returns the advice to move the route of `row`
   * up, or `undefined` if that might make yet another row unreachable.
   *
   * @param earlier The rows above `row` that might match some of its URLs.
   */
  adviceFor(row: Row, other: Row, earlier: readonly Row[]): string | undefined {
    if (endpointId(other) > endpointId(row)) {
      return 'The other entry is written later, but belongs to an earlier language or expansion of their include: narrow it, or move it out to after that include.';
    }
    const prover = this.#prover;
    const moving = row.endpoint.rows.filter(({ language }) => language === row.language);
    const isPassed = (each: Row): boolean =>
      each.endpoint !== row.endpoint && endpointId(each) >= endpointId(other) && endpointId(each) < endpointId(row);
    const passed =
      moving.length === 1
        ? earlier.filter(isPassed)
        : this.#rows.filter(
            (each) => isPassed(each) && moving.some((own) => mayShare(this.#shapeOf(own), this.#shapeOf(each))),
          );
    if (
      passed.length > MOST_PASSED ||
      moving.length > MOST_PASSED ||
      ![...moving, ...passed].every((each) => prover.canJudge(each))
    ) {
      return undefined;
    }
    const wouldHide = passed.some((each) => prover.takersOf(each, moving) && !prover.takersOf(each));
    return wouldHide ? undefined : 'Move it up, or narrow what comes first.';
  }

  #shapeOf(row: Row): Shape {
    return remember(this.#shapes, row, () => shapeOf(this.#prover.subjects.nodesOf(row)));
  }
}
