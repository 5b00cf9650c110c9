// What `urlSugar`, `url` and `path` have in common: a pattern, and then a view or an include.
import { isRecord } from '../errors/guards.js';
import { readOptions, refuse, type Options } from '../errors/options.js';
import { readExtra, readName, readTerms } from './entry-options.js';
import type { Part } from './part.js';
import { ENTRY_KINDS, type Branch, type Definition, type Leaf, type Reading } from './reading.js';

export const ROUTE_OPTIONS = ['name', 'kwargs', 'use', 'allow'];

/** A checked pattern. */
export interface Expandable {
  readonly count: number;
  expand(extra: Part['extra']): Part[];
}

export function readRoute(
  { target, options: given }: Definition,
  reading: Reading,
  known: readonly string[],
  readPattern: (options: Options, includes: boolean) => Expandable,
): Leaf | Branch {
  const options = readOptions(given, known);
  const terms = readTerms(options);
  const name = readName(options.name, 'name');
  const extra = readExtra(options.kwargs);
  if (target === undefined) refuse('its view is undefined; check the spelling and the import');
  const readInclude = isInclude(target) ? ENTRY_KINDS.readerOf(target) : undefined;
  const { count, expand } = readPattern(options, readInclude !== undefined);
  let expanded: Part[] | undefined;
  const parts = count === 1 ? expand(extra) : () => (expanded ??= expand(extra));
  if (!readInclude) return { rowCount: count, terms, parts, view: target, name };
  const branch = readInclude(target as Definition, reading);
  return { ...branch, rowCount: count * branch.rowCount, terms, parts };
}

export function isInclude(value: unknown): boolean {
  return isRecord(value) && 'kind' in value && value.kind === 'urls-sugar.include';
}
