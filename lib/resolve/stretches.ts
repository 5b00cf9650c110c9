// Which stretches of a path are not a row's own text.
import { remember } from '../maps.js';
import { capturesIn, outermostGroups } from '../regex/analyze.js';
import { mapChildren, sequence, type Node } from '../regex/tree.js';
import { locatorOf } from '../regex/whole.js';
import { Row } from '../table/row.js';

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** Otherwise no view is told of it: a `url()` ignores it, or takes it with something like `.*`. */
  readonly isValue: boolean;
}

const LOOSE = Symbol();

/** One for each row at most. */
const finders = new WeakMap<Row, (text: string) => Stretch[]>();

/** `text` is a decoded path that the row matches, without `basePath` and the leading slash. */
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

/** With a group around each repeated class. A repeated letter, in either case, is still the row's own text. */
function marked(node: Node): Node {
  if (node.type === 'group' || node.type === 'look') return node;
  if (node.type !== 'repeat' || node.max < 2 || node.body.type !== 'chars') return mapChildren(node, marked);
  const size = node.body.set.ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return size > 3 ? { type: 'group', body: node, name: undefined, source: '', id: LOOSE } : node;
}
