// Saves `check` from examining every language of a multilingual site. If `/de/…` and `/it/…` have the same routes, they
// have the same mistakes, so it is enough to examine one of them.
import { IGNORED_END, type Part } from '../define/part.js';
import { hasAutomaton } from '../regex/automaton.js';
import { groupBy, remember } from '../maps.js';
import { flatten } from '../regex/tree.js';
import { capturesOf, entryId, languageLead, Row } from '../table/row.js';
import { mayShare, shapeOf } from '../regex/shape.js';
import { Surroundings } from './surroundings.js';

/** A block holds all the rows under one language prefix, such as every row that starts with `/it/`. */
interface Block {
  /**
   * The start that all the block's patterns share, up to the end of the language prefix, such as `/shop/it/`. It begins
   * with the host pattern, if there is one.
   */
  readonly lead: string;
  /** The parsed patterns that make up `lead`. For example, `/shop/it/` has two: `shop/` and `it/`. */
  readonly parts: readonly Part[];
  readonly rows: Row[];
}

/**
 * Returns a map whose keys are the rows that `check` must examine, in table order. Each value is the number of
 * languages that the row stands for. For example, if `/de/` and `/it/` have the same routes, the map holds only the
 * German rows, each with the value 2.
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
      // With the option `prefix: 'never'`, URLs have no language prefix, so an untranslated route has an identical row
      // in each language. Only the first is kept, so that the others are not reported as unreachable.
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

/**
 * Returns a function that gives each language a key. `check` examines only one of the languages that share a key.
 *
 * Two languages get different keys if one of the untranslated routes (`others`) matches URLs in just one of them, as
 * `path('it/legal/')` does.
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
    if (isNested) return lead;
    const nodes = flatten(parts.flatMap((part) => part.nodes));
    const shape = shapeOf([...nodes, IGNORED_END]);
    const outsiders = checked
      .filter((_, at) => mayShare(shapes[at], shape))
      .map((row) => ({
        row,
        isPredictable: capturesOf(row).every(({ converter, isNumber }) => !converter || isNumber),
      }));
    // A prefix with a variable, such as `<shop>/it/`, is too hard to compare with other languages. If an untranslated
    // route might match URLs under it, the prefix itself is returned as a unique key, so that this language is not
    // skipped.
    if (nodes.length > 1 || nodes[0].type !== 'text') return outsiders.length > 0 ? lead : '';
    return surroundings.keyOf(nodes[0].text, outsiders);
  };
}
