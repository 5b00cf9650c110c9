// Finds the stretches of a path that the client chose, such as values, as opposed to the row's own literal text.
import { remember } from '../maps.js';
import { capturesIn, outermostGroups } from '../regex/analyze.js';
import { mapChildren, sequence, type Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import { Row } from '../table/row.js';

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /**
   * True if the view gets this stretch as a value. It is false for text that a `url()` ignores, or matches outside any
   * group.
   */
  readonly isValue: boolean;
}

const LOOSE = Symbol();

/** This cache holds at most one function for each row. */
const finders = new WeakMap<Row, (text: string) => Stretch[]>();

/**
 * Returns the stretches of `text` that are not literal text of the row. `text` is a decoded path that the row matches,
 * without `basePath` and the leading slash.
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
 * Puts a group around each repeat such as `.*`, so that the matcher reports where it is. A repeat of a tiny class, such
 * as `[aA]+`, counts as literal text.
 */
function marked(node: Node): Node {
  if (node.type === 'group' || node.type === 'look') return node;
  if (node.type !== 'repeat' || node.max < 2 || node.body.type !== 'chars') return mapChildren(node, marked);
  const size = node.body.set.ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return size > 3 ? { type: 'group', body: node, name: undefined, source: '', id: LOOSE } : node;
}
