// Validates the arguments that `urlSugar`, `url` and `path` have in common: the view (or include) and the options.
import { isRecord } from '../input/predicates.js';
import { refuse, type Options } from '../input/options.js';
import { once } from '../maps.js';
import { readExtra, readName, readScopeOptions, SCOPE_OPTION_NAMES } from './entry-options.js';
import { readInclude } from './include.js';
import type { Part } from './part.js';
import type { Branch, Definition, Leaf, Reading } from './reading.js';

export const ROUTE_OPTIONS = ['name', 'kwargs', ...SCOPE_OPTION_NAMES];

/** The validated first argument of `urlSugar`, `path` or `url`. `expand` compiles it into `count` parts. */
export interface Expandable {
  readonly count: number;
  readonly isTranslated: boolean;
  expand(extra: Part['extra']): Part[];
}

export function onlyPart(part: Part): Expandable {
  return { count: 1, isTranslated: false, expand: (extra) => [extra ? { ...part, extra } : part] };
}

export function readRoute(pattern: Expandable, target: unknown, options: Options, reading: Reading): Leaf | Branch {
  const scopeOptions = readScopeOptions(options);
  const name = readName(options.name, 'name');
  const extra = readExtra(options.kwargs);
  if (target === undefined) refuse('its view is undefined; check the spelling and the import');
  const { count, isTranslated } = pattern;
  const parts = count === 1 ? pattern.expand(extra) : once(() => pattern.expand(extra));
  if (!isInclude(target)) return { rowCount: count, scopeOptions, isTranslated, parts, view: target, name };
  const branch = readInclude(target, scopeOptions, reading);
  return {
    ...branch,
    rowCount: count * branch.rowCount,
    isTranslated: isTranslated || branch.isTranslated,
    parts,
  };
}

export function isInclude(value: unknown): value is Definition {
  return isRecord(value) && 'kind' in value && value.kind === 'urls-sugar.include';
}
