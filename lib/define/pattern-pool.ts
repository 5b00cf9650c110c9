// Validates and parses the regexes in users' entries, and caches the results for one table.
import { show } from '../input/messages.js';
import { refuse } from '../input/options.js';
import { contains, unrollingCost } from '../regex/analyze.js';
import { remember } from '../maps.js';
import { parse, type Parsed } from '../regex/parse.js';
import { PatternError } from '../regex/reader.js';
import { liftUnreachableBounds } from '../regex/rewrite.js';
import { literal, type Node } from '../regex/tree.js';
import type { Dialect } from '../types/router.js';
import { isWellFormed } from '../url/unicode.js';
import { MAX_UNROLLED_STEPS } from './limits.js';

/**
 * Caches parsed regexes and variables while a table is built, so that entries with the same pattern share one object.
 * The cache is discarded once the table is built.
 */
export class PatternPool {
  readonly #known = new Map<string | object, unknown>();
  readonly #literals = new Map<string, Node>();

  constructor(
    readonly maxPathLength: number,
    readonly dialect: Dialect,
  ) {}

  /**
   * Returns the cached value for `key`, calling `make` to create it the first time. All callers share one map, so to
   * avoid collisions a string key should start with a word that says what is cached, as in `'host example.com'`.
   */
  once<Thing>(key: string | object, make: () => Thing): Thing {
    return remember(this.#known, key, make) as Thing;
  }

  /** Rows repeat their texts, such as `/edit/`, so one node for each saves memory. */
  literal(text: string): Node {
    return remember(this.#literals, text, () => literal(text));
  }

  parse(pattern: string | RegExp): Parsed {
    const { source, flags } = typeof pattern === 'string' ? { source: pattern, flags: '' } : pattern;
    const refused = flags.replace(/[isgydu]/g, '');
    if (refused) refuse(`the flag ${show(refused)} of ${String(pattern)} is not supported; remove it`);
    try {
      const { tree, endsWithAnchor } = parse(source, {
        dialect: typeof pattern === 'string' ? this.dialect : undefined,
        ignoreCase: flags.includes('i'),
        dotAll: flags.includes('s'),
      });
      return { tree: this.bounded(tree, MAX_UNROLLED_STEPS, `the counted repeats of ${show(source)}`), endsWithAnchor };
    } catch (error) {
      if (error instanceof PatternError) refuse(`bad pattern ${show(source)}: ${error.message}`);
      throw error;
    }
  }

  bounded(tree: Node, limit: number, culprit: string): Node {
    const isCounted = contains(
      tree,
      (node) => node.type === 'repeat' && (node.min > 1 || (node.max > 1 && node.max < Infinity)),
    );
    if (!isCounted) return tree;
    const lifted = liftUnreachableBounds(tree, this.maxPathLength);
    if (unrollingCost(lifted) <= limit) return lifted;
    return refuse(
      `${culprit} would unroll to more than ${limit} steps; lower the counts, or drop them and count in a converter or the view`,
    );
  }
}

export function isPattern(value: unknown): value is string | RegExp {
  return typeof value === 'string' || value instanceof RegExp;
}

export function keyOf(pattern: string | RegExp): string {
  return typeof pattern === 'string' ? `/${pattern}` : `${pattern.flags}/${pattern.source}`;
}

export function readText(value: unknown, label: string): string {
  if (typeof value !== 'string') refuse(`${label} must be a string, not ${show(value)}`);
  return isWellFormed(value) ? value : refuse(`${label} holds half a surrogate pair, which no URL can carry`);
}
