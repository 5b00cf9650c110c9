// Picks the rows that `check` must examine. If several languages have the same routes, and other rows treat them alike,
// one is enough.
import { IGNORED_END, type Part } from '../define/part.js';
import { hasAutomaton } from '../regex/automaton.js';
import { groupBy, remember } from '../maps.js';
import { flatten } from '../regex/tree.js';
import { capturesOf, entryId, languageLead, Row } from '../table/row.js';
import { mayShare, shapeOf } from '../regex/shape.js';
import { Surroundings } from './surroundings.js';

/** A block holds all the rows behind one language's prefix. */
interface Block {
  /** The pattern of the block's paths from the host to the end of the prefix, such as `/shop/it/`. */
  readonly lead: string;
  /** The parts of a row that make up `lead`. */
  readonly parts: readonly Part[];
  readonly rows: Row[];
}

/** Returns the rows to examine, in table order, each with the number of languages that it stands for. */
export function distinctRows(rows: readonly Row[]): Map<Row, number> {
  const counts = new Map<Row, number>();
  const blocks = new Map<string, Block>();
  const others: Row[] = [];
  const unprefixed = new Map<string, Row>();
  for (const row of rows) {
    const parts = languageLead(row);
    if (parts) {
      const lead = parts.reduce((text, { pattern }) => text + pattern, `${row.host ?? ''}/`);
      remember(blocks, lead, (): Block => ({ lead, parts, rows: [] })).rows.push(row);
      continue;
    }
    if (row.language !== undefined) {
      // Under `prefix: 'never'`, a route that is the same in two languages has two equal rows. That is no mistake.
      const first = remember(unprefixed, `${entryId(row)} ${row.pattern}`, () => row);
      if (first.language !== row.language) {
        counts.set(first, (counts.get(first) ?? 1) + 1);
        continue;
      }
    }
    others.push(row);
    counts.set(row, 1);
  }

  const surroundings = blocks.size > 1 ? surroundingsOf(others, [...blocks.values()]) : () => '';
  const keyOf = (block: Block): string => {
    const length = block.lead.length - block.lead.indexOf('/');
    return `${block.rows.map((row) => `${entryId(row)} ${row.pattern.slice(length)}`).join()} ${surroundings(block)}`;
  };
  for (const alike of groupBy(blocks.values(), keyOf).values()) {
    for (const row of alike[0].rows) counts.set(row, alike.length);
  }
  return new Map([...counts].toSorted(([a], [b]) => a.index - b.index));
}

/** Returns a function that gives two blocks the same key only if the rows in `others` treat both blocks alike. */
function surroundingsOf(others: readonly Row[], blocks: readonly Block[]): (block: Block) => string {
  const checked = others.filter(({ nodes }) => nodes.every(hasAutomaton));
  const shapes = checked.map(({ nodes }) => shapeOf(nodes));
  const surroundings = new Surroundings();
  const byPath = groupBy(blocks, ({ lead }) => lead.slice(lead.indexOf('/')));
  return ({ lead, parts }) => {
    const path = lead.slice(lead.indexOf('/'));
    const isNested = [...byPath.keys()].some(
      (other) => other !== path && (other.startsWith(path) || path.startsWith(other)),
    );
    if (isNested) return lead;
    const nodes = flatten(parts.flatMap((part) => part.nodes));
    const shape = shapeOf([...nodes, IGNORED_END]);
    const outsiders = checked
      .filter((_, at) => mayShare(shapes[at], shape))
      .map((row) => ({
        row,
        isPredictable: capturesOf(row).every(({ converter, isNumber }) => !converter || isNumber),
      }));
    // A lead with a variable in it has no single text that an automaton could read.
    if (nodes.length > 1 || nodes[0].type !== 'text') return outsiders.length > 0 ? lead : '';
    return surroundings.keyOf(nodes[0].text, outsiders);
  };
}
