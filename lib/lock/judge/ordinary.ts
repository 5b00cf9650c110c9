// Tells a row's ordinary URLs from its accidental ones, which match only because a regex takes more than its author meant.
// `/sitemap.xml` is ordinary for `^sitemap.xml`, while `/sitemapaxml` and `/sitemap.xml2` are accidental.
import { remember } from '../../maps.js';
import { contains } from '../../regex/analyze.js';
import { ALL_CHARS, CharSet, LINE_BREAKS } from '../../regex/charset.js';
import { parse } from '../../regex/parse.js';
import { variedSamplesOf } from '../../regex/sample.js';
import { EMPTY, itemsOf, literal, mapChildren, sequence, type Node } from '../../regex/tree.js';
import { testerOf } from '../../regex/whole.js';
import type { Row } from '../../table/row.js';
import type { Member, Pair } from './pair.js';
import { variantOf } from './variants.js';

/** A loose spot is one way in which a regex matches more than its author meant, such as a missing `$`. */
const LOOSE_SPOTS = ['no-end', 'no-start', 'dot', 'digit'] as const;
type LooseSpot = (typeof LOOSE_SPOTS)[number];

export type Accident = LooseSpot | 'control' | 'segment';

const CONTROLS = '\\x00-\\x1f\\x7f-\\x9f\\u2028\\u2029';
const CONTROL = new RegExp(`[${CONTROLS}]`, 'u');
/** Matches an empty segment, and a `.` or `..` segment, which no browser ever sends. */
const ODD_SEGMENT = /^\/|\/\/|(?:^|\/)\.\.?(?:\/|$)/;
const SEGMENT = `(?:[^/.${CONTROLS}]|\\.[^/.${CONTROLS}]|\\.\\.[^/${CONTROLS}])[^/${CONTROLS}]*`;
/**
 * Matches the paths that have no control character and no odd segment. It avoids lookarounds, so that the prover can
 * use it.
 */
const PLAIN_PATH = `(?:${SEGMENT}/)*(?:${SEGMENT})?`;

/**
 * The lock does not record that a class was written as `.`. So a dot is recognised by its set, in JavaScript, in Python
 * or under the flag `s`.
 */
const DOT_SETS = [LINE_BREAKS.complement(), CharSet.of('\n').complement(), ALL_CHARS];

function looseSpotOf(node: Node, pattern: string): LooseSpot | undefined {
  if (node.type === 'chars') {
    if (!node.set.isLarge) return DOT_SETS.some(({ key }) => key === node.set.key) ? 'dot' : undefined;
    // A class with `\p{Nd}` is how the lock records Python's `\d`.
    return /^\[(?!\^).*\\p\{Nd\}/.test(node.source) ? 'digit' : undefined;
  }
  // The text that a `url()` ignores appears as `[^]*` in the locked regex, and as `…` in its pattern.
  if (node.type !== 'repeat' || node.min > 0 || node.body.type !== 'chars' || node.body.source !== '[^]') {
    return undefined;
  }
  if (node.lazy) return pattern.slice(0, -1).includes('…') ? 'no-start' : undefined;
  return pattern.endsWith('…') ? 'no-end' : undefined;
}

/** Returns a row's regex tree with the given loose spots fixed, for example with the missing `$` added. */
export function tightened(nodes: readonly Node[], pattern: string, spots: readonly LooseSpot[] = LOOSE_SPOTS): Node {
  const tighten = (node: Node, outer: Node | undefined): Node => {
    const spot = looseSpotOf(node, pattern);
    if (spot !== undefined && spots.includes(spot)) {
      if (spot === 'digit' && node.type === 'chars') return parse(node.source.replaceAll('\\p{Nd}', '0-9')).tree;
      if (spot === 'dot' && outer?.type !== 'repeat') return literal('.');
      if (spot !== 'dot' && outer === undefined) return EMPTY;
    }
    return node.type === 'look' ? node : mapChildren(node, (child) => tighten(child, node));
  };
  return sequence(nodes.map((node) => tighten(node, undefined)));
}

export class OrdinaryUrls {
  readonly #pair: Pair;
  readonly #plainPaths: Row;
  /** Caches each row with all its loose spots fixed. It holds at most one for each locked or current row. */
  readonly #tightRows = new Map<Member, { row: Row; tree: Node } | null>();

  constructor(pair: Pair) {
    this.#pair = pair;
    this.#plainPaths = variantOf(undefined, itemsOf(parse(PLAIN_PATH).tree));
  }

  /** Returns rows that describe the member's ordinary URLs: a URL is ordinary if all of them match it. */
  rowsOf(member: Member): Row[] {
    const tight = this.#tightRowOf(member)?.row;
    return [member.row, this.#plainPaths, ...(tight ? [tight] : [])];
  }

  /** Returns the reason why a URL of the member is accidental, or `undefined` if it is ordinary. */
  accidentIn(member: Member, text: string): Accident | undefined {
    const path = text.slice(this.#pair.prover.subjects.pathStart(text));
    const tight = this.#tightRowOf(member);
    if (tight && !testerOf(tight.tree)(path)) {
      // The loose spots are fixed one after another, and the one at which the URL stops matching is named as the cause.
      const mend = (count: number): Node => tightened(member.row.nodes, member.pattern, LOOSE_SPOTS.slice(0, count));
      return LOOSE_SPOTS.find((_, at) => !testerOf(mend(at + 1))(path));
    }
    if (CONTROL.test(path)) return 'control';
    return ODD_SEGMENT.test(path) ? 'segment' : undefined;
  }

  /** Returns a few ordinary URLs that the member's row takes. An earlier row may take them first. */
  samplesOf(member: Member): string[] {
    const { prover } = this.#pair;
    const path = this.#tightRowOf(member)?.tree ?? sequence(member.row.nodes);
    const lead =
      member.row.host === undefined ? prover.subjects.leadOf(member.row).slice(1) : prover.subjects.leadOf(member.row);
    return variedSamplesOf(sequence([...lead, path])).filter(
      (text) => prover.readingOf(member.row, text) && !this.accidentIn(member, text),
    );
  }

  /** Tells whether the row matches every ordinary URL of the member. Returns false if the analysis cannot tell. */
  areAllIn(member: Member, row: Row): boolean {
    const { prover } = this.#pair;
    if (!member.isCheckable || !prover.canJudge(row)) return false;
    return prover.attempt(0, () => prover.search(this.rowsOf(member), () => false, [row]) === undefined) ?? false;
  }

  #tightRowOf(member: Member): { row: Row; tree: Node } | null {
    return remember(this.#tightRows, member, () => {
      const { nodes } = member.row;
      const isLoose = (node: Node): boolean => looseSpotOf(node, member.pattern) !== undefined;
      if (!nodes.some((node) => contains(node, isLoose))) return null;
      const tree = tightened(nodes, member.pattern);
      return { row: variantOf(member.row, itemsOf(tree)), tree };
    });
  }
}
