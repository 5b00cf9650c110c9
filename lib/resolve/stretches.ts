// A stretch is a range of a matched path that is not its row's literal text. If `/item/42/` matches `item/<int:pk>/`,
// the only stretch is `42`.
import { remember } from '../maps.js';
import { capturesIn, outermostGroups } from '../regex/analyze.js';
import type { CharSet } from '../regex/charset.js';
import { mapChildren, sequence, type Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import { Row } from '../table/row.js';

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /**
   * True if the stretch is captured and passed to the view. It is false for text that a row accepts without capturing
   * it, such as whatever follows a regex that has no `$`.
   */
  readonly isValue: boolean;
}

const LOOSE = Symbol();

/** Holds at most one function for each row. */
const finders = new WeakMap<Row, (text: string) => Stretch[]>();

/**
 * Returns the stretches of `text`, which must be a decoded path that the row matches, without `basePath` and the
 * leading slash.
 */
export function stretchesIn(row: Row, text: string): Stretch[] {
  return remember(finders, row, () => finderOf(row))(text);
}

function finderOf({ nodes }: Row): (text: string) => Stretch[] {
  const tree = marked(sequence(nodes));
  const locate = locatorOf(tree);
  const outermost: readonly Node[] = outermostGroups(tree);
  const captures = capturesIn(tree);
  return (text) => {
    const bounds = locate(text) ?? [];
    return captures.flatMap((group, at) => {
      const [start, end] = [bounds[2 * at], bounds[2 * at + 1]];
      return group.type === 'group' && outermost.includes(group) && start < end
        ? { start, end, isValue: group.id !== LOOSE }
        : [];
    });
  };
}

/**
 * Wraps each uncaptured repeat of a character class, such as `.*`, in a capture group, so that matching a path reveals
 * the stretch that the repeat consumed.
 */
function marked(node: Node): Node {
  if (node.type === 'group' || node.type === 'look') return node;
  if (node.type !== 'repeat' || node.max < 2 || node.body.type !== 'chars') return mapChildren(node, marked);
  return isPunctuation(node.body.set) ? node : { type: 'group', body: node, name: undefined, source: '', id: LOOSE };
}

/**
 * Returns true for a character class so small that a repeat of it, such as the `/+` in `docs/+`, counts as literal
 * text.
 */
function isPunctuation({ ranges }: CharSet): boolean {
  return ranges.reduce((size, [first, last]) => size + last - first + 1, 0) <= 3;
}
