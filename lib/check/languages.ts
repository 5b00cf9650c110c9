// Saves `check` from examining every language of a multilingual site. If `/de/…` and `/it/…` have the same rows, it is
// usually enough to examine one of them. The exception is when another row, such as `it/legal/`, affects only one.
import { IGNORED_END, type Part } from '../define/part.js';
import { hasAutomaton } from '../regex/automaton.js';
import { groupBy, remember } from '../maps.js';
import { flatten } from '../regex/tree.js';
import { capturesOf, endpointId, languageLead, Row } from '../table/row.js';
import { mayShare, shapeOf } from '../regex/shape.js';
import { Surroundings } from './surroundings.js';

/** A block holds all the rows under one language prefix, such as every row that starts with `/it/`. */
interface Block {
  /**
   * The start that all the block's patterns share, up to the end of the language prefix, such as `/shop/it/`. It begins
   * with the host pattern, if there is one.
   */
  readonly lead: string;
  /** The parts that make up `lead`. For example, `/shop/it/` has two: `shop/` and `it/`. */
  readonly parts: readonly Part[];
  readonly rows: Row[];
}

/**
 * Returns the rows that `check` must examine, each mapped to the number of languages that it stands for. For example,
 * if `/de/` and `/it/` have the same rows, only the German rows are listed, each with the number 2.
 */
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
      // With the option `prefix: 'never'`, URLs have no language prefix, so an endpoint's rows may have the same
      // pattern in every language. Only the first of them is kept, so that the others are not reported as unreachable.
      const first = remember(unprefixed, `${endpointId(row)} ${row.pattern}`, () => row);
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
    return `${block.rows.map((row) => `${endpointId(row)} ${row.pattern.slice(length)}`).join()} ${surroundings(block)}`;
  };
  for (const alike of groupBy(blocks.values(), keyOf).values()) {
    for (const row of alike[0].rows) counts.set(row, alike.length);
  }
  return new Map([...counts].toSorted(([a], [b]) => a.index - b.index));
}

/**
 * Returns a function that gives each language a key. If two languages have the same rows and the same key, `check`
 * saves time by examining only one.
 *
 * The key describes how the rows under no language prefix (`others`) interfere. For example, a row `it/legal/` matches
 * an Italian URL but no German one, so `it/` and `de/` get different keys.
 */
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
    // No two languages have the same prefix, so using the prefix as the key makes `check` examine this language.
    const uniqueKey = lead;
    if (isNested) return uniqueKey;
    const nodes = flatten(parts.flatMap((part) => part.nodes));
    const shape = shapeOf([...nodes, IGNORED_END]);
    const outsiders = checked
      .filter((_, at) => mayShare(shapes[at], shape))
      .map((row) => ({
        row,
        isPredictable: capturesOf(row).every(({ converter, isNumber }) => !converter || isNumber),
      }));
    // A prefix with a variable, such as `<shop>/it/`, is too hard to analyse. So if any other row might match URLs
    // under it, `check` must not skip this language.
    if (nodes.length > 1 || nodes[0].type !== 'text') return outsiders.length > 0 ? uniqueKey : '';
    return surroundings.keyOf(nodes[0].text, outsiders);
  };
}
