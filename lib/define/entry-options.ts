// Validates the options that `path()`, `url()` and the like have in common, such as `name`, `kwargs` and `use`.
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readChoice, readFlag, refuse, type Options } from '../input/options.js';
import type { FindingKind } from '../types/entries.js';
import { NONE, type Part } from './part.js';
import { NO_SCOPE_OPTIONS, type CheckedScopeOptions } from './reading.js';

const KINDS: readonly FindingKind[] = [
  'unreachable',
  'ambiguous',
  'overlap',
  'duplicate-name',
  'suspicious',
  'unchecked',
];

function readList(given: unknown, label: string, example: string): readonly unknown[] {
  if (given === undefined || Array.isArray(given)) return given ?? NONE;
  return refuse(`${label} must be a list, as in { ${label}: [${example}] }, not ${show(given)}`);
}

export function readUse(given: unknown): readonly unknown[] {
  return Array.from(readList(given, 'use', 'guard'), (each) =>
    typeof each === 'function' || typeof each === 'string'
      ? each
      : refuse(`each middleware in use must be a function or a string, not ${show(each)}`),
  );
}

/** The options that an include or a `host` passes down to every route inside it. */
export const SCOPE_OPTION_NAMES = ['use', 'allow', 'meta', 'errorView', 'canonical'];

export function readScopeOptions(options: Options): CheckedScopeOptions {
  if (SCOPE_OPTION_NAMES.every((key) => options[key] === undefined)) return NO_SCOPE_OPTIONS;
  const { use, allow, meta, errorView, canonical } = options;
  if (meta !== undefined && !isRecord(meta)) refuse(`meta must be an object, not ${show(meta)}`);
  if (errorView !== undefined && typeof errorView !== 'function' && typeof errorView !== 'string') {
    refuse(`errorView must be a function or a string, not ${show(errorView)}`);
  }
  return {
    use: readUse(use),
    allow: readList(allow, 'allow', "'overlap'").map((kind) => readChoice(kind ?? null, 'each kind in allow', KINDS)),
    meta,
    errorView,
    canonical: canonical === undefined ? undefined : readFlag(canonical, 'canonical'),
  };
}

export function readName(name: unknown, label: string): string | undefined {
  if (name === undefined) return undefined;
  if (typeof name !== 'string' || name === '') refuse(`${label} must be a string that is not empty, not ${show(name)}`);
  if (name.includes(':')) {
    refuse(`${label} ${show(name)} must not contain ":", which joins namespaces; use include(…, { namespace })`);
  }
  return name;
}

export function readExtra(kwargs: unknown): Part['extra'] {
  if (kwargs === undefined) return undefined;
  if (!isRecord(kwargs)) refuse(`kwargs must be an object, not ${show(kwargs)}`);
  if (Object.hasOwn(kwargs, '__proto__')) refuse('kwargs must not have the key __proto__');
  return Object.keys(kwargs).length > 0 ? kwargs : undefined;
}
