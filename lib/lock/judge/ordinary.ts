// Classifies the URLs that a row matches as ordinary (its author meant them) or accidental (the regex is too loose).
// For example, `^sitemap.xml` is meant for `/sitemap.xml`, but also matches `/sitemapaxml` and `/sitemap.xml2` by
// accident.
import { remember } from '../../maps.js';
import { contains } from '../../regex/analyze.js';
import { ALL_CHARS, CharSet, LINE_BREAKS } from '../../regex/charset.js';
import { parse } from '../../regex/parse.js';
import { variedSamplesOf } from '../../regex/sample.js';
import { anyText, EMPTY, itemsOf, literal, mapChildren, sequence, type Node } from '../../regex/tree.js';
import { testerOf } from '../../regex/whole.js';
import type { Row } from '../../table/row.js';
import type { Member, Pair } from './pair.js';
import { variantOf } from './variants.js';

/**
 * The ways in which a regex can match more than its author meant: a missing `$`, a missing `^`, an unescaped `.`, or a
 * `\d` that also matches non-ASCII digits.
 */
const LOOSE_SPOTS = ['no-end', 'no-start', 'dot', 'digit'] as const;
type LooseSpot = (typeof LOOSE_SPOTS)[number];

export type Accident = LooseSpot | 'control' | 'segment';

const CONTROLS = '\\x00-\\x1f\\x7f-\\x9f\\u2028\\u2029';
const CONTROL = new RegExp(`[${CONTROLS}]`, 'u');
/** Matches a path that has an empty segment, as in `a//b`, or a `.` or `..` segment. */
const ODD_SEGMENT = /^\/|\/\/|(?:^|\/)\.\.?(?:\/|$)/;
const SEGMENT = `(?:[^/.${CONTROLS}]|\\.[^/.${CONTROLS}]|\\.\\.[^/${CONTROLS}])[^/${CONTROLS}]*`;
/**
 * Matches a path that has no control character and no empty, `.` or `..` segment. The prover uses this regex as a
 * filter. It avoids lookarounds, because the prover cannot handle all of them.
 */
const PLAIN_PATH = `(?:${SEGMENT}/)*(?:${SEGMENT})?`;

/**
 * The sets of characters that an unescaped `.` can match, depending on the regex's dialect and flags. They are used to
 * recognise a `.` in the lock file's regexes, where it may be spelled as a class such as `[^\n]`.
 */
const DOT_SETS = [LINE_BREAKS.complement(), CharSet.of('\n').complement(), ALL_CHARS];

function looseSpotOf(node: Node, pattern: string): LooseSpot | undefined {
  if (node.type === 'chars') {
    if (!node.set.isLarge) return DOT_SETS.some(({ key }) => key === node.set.key) ? 'dot' : undefined;
    // In a route's regex with Python syntax, `\d` also matches non-ASCII digits such as `٣`, which the author rarely
    // intends. The lock file writes such a `\d` as a character class that contains `\p{Nd}`, so this looks for that.
    return /^\[(?!\^).*\\p\{Nd\}/.test(node.source) ? 'digit' : undefined;
  }
  // The rest of this function detects a missing `^` or `$`. The router stores a missing anchor as `[^]*`, which matches
  // any text. But an author could also write `[^]*` on purpose. To tell the two apart, we check the readable `pattern`,
  // where only a missing anchor appears as `…`, as in `/about/…`.
  if (node.type !== 'repeat' || node.min > 0 || node.body.type !== 'chars' || node.body.source !== '[^]') {
    return undefined;
  }
  if (node.lazy) return pattern.slice(0, -1).includes('…') ? 'no-start' : undefined;
  return pattern.endsWith('…') ? 'no-end' : undefined;
}

/**
 * Returns a stricter version of a row's regex, with the mistakes listed in `spots` fixed. For example, `'no-end'` adds
 * a missing `$`, and `'dot'` makes an unescaped `.` match only a dot.
 */
function tightened(nodes: readonly Node[], pattern: string, spots: readonly LooseSpot[] = LOOSE_SPOTS): Node {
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
  /** Caches a `tightened` copy of each row, at most one for each member. It is `null` if there was nothing to fix. */
  readonly #tightRows = new Map<Member, { row: Row; tree: Node } | null>();

  constructor(pair: Pair) {
    this.#pair = pair;
    this.#plainPaths = variantOf(undefined, itemsOf(parse(PLAIN_PATH).tree));
  }

  /**
   * Returns rows that together filter out a member's accidental URLs: an ordinary URL matches them all. For `^about/`,
   * which lacks a `$`, `/about/` does and `/about/xyz` does not.
   */
  rowsOf(member: Member): Row[] {
    const tight = this.#tightRowOf(member)?.row;
    return [member.row, this.#plainPaths, ...(tight ? [tight] : [])];
  }

  /**
   * Returns the cause if the row matches this URL by accident, or `undefined` if the URL is ordinary. For example,
   * `^about/` matches `/about/xyz` only because it has no `$`, so the cause is `'no-end'`.
   */
  accidentIn(member: Member, text: string): Accident | undefined {
    const path = text.slice(this.#pair.prover.subjects.pathStart(text));
    const tight = this.#tightRowOf(member);
    if (tight && !testerOf(tight.tree)(path)) {
      // The URL matches only because of a mistake in the regex, such as a missing `$` or an unescaped `.`. To find out
      // which mistake, this fixes them one after another until the URL stops matching.
      const mend = (count: number): Node => tightened(member.row.nodes, member.pattern, LOOSE_SPOTS.slice(0, count));
      return LOOSE_SPOTS.find((_, at) => !testerOf(mend(at + 1))(path));
    }
    if (CONTROL.test(path)) return 'control';
    return ODD_SEGMENT.test(path) ? 'segment' : undefined;
  }

  /** Returns a few of the row's ordinary URLs. It does not check whether an earlier row shadows them. */
  samplesOf(member: Member): string[] {
    const { prover } = this.#pair;
    const path = this.#tightRowOf(member)?.tree ?? sequence(member.row.nodes);
    const lead =
      member.row.host === undefined ? prover.subjects.leadOf(member.row).slice(1) : prover.subjects.leadOf(member.row);
    return variedSamplesOf(sequence([...lead, path])).filter(
      (text) => prover.readingOf(member.row, text) && !this.accidentIn(member, text),
    );
  }

  /**
   * Returns true if `row` matches all the ordinary URLs of `member`, or false if it does not or we cannot tell. With
   * `onItsHost`, the URLs on other hosts than that of `row` are ignored.
   */
  areAllIn(member: Member, row: Row, { onItsHost = false } = {}): boolean {
    const { prover } = this.#pair;
    if (!member.isCheckable || !prover.canJudge(row)) return false;
    const scope = [
      ...this.rowsOf(member),
      ...(onItsHost && row.host !== undefined ? [variantOf(row, [anyText()])] : []),
    ];
    return prover.attempt(0, () => prover.search(scope, () => false, [row]) === undefined) ?? false;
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
