// The options of entries and includes, checked.
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readChoice, readOptions, refuse, type Options } from '../errors/options.js';
import type { Definition, FindingKind } from '../types/entries.js';
import { readText } from './patterns.js';
import { NO_TERMS, NONE, type Part, type Terms } from './row.js';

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

export function readTerms({ use, allow }: Options): Terms {
  if (use === undefined && allow === undefined) return NO_TERMS;
  return {
    use: readUse(use),
    allow: readList(allow, 'allow', "'overlap'").map((kind) => readChoice(kind ?? null, 'each kind in allow', KINDS)),
  };
}

export function readInclude({ source, options }: Definition): {
  entries: unknown;
  instance: string | undefined;
  appName: string | undefined;
} {
  const misplaced = ['use', 'allow'].find((key) => isRecord(options) && options[key] !== undefined);
  if (misplaced) {
    refuse(`${misplaced} belongs on the entry, not on include(): write path('…', include(…), { ${misplaced}: […] })`);
  }
  const { namespace, appName: givenApp } = readOptions(options, ['namespace', 'appName']);
  // No entry is a string, so a list that has one in these places is Django's tuple.
  const isTuple =
    Array.isArray(source) && source.length <= 3 && source.slice(1).some((item) => typeof item === 'string');
  const [inner, tupleApp, tupleNamespace] = (isTuple ? source : [source]) as unknown[];
  const module = isRecord(inner) ? inner : { urlpatterns: inner };
  if (!Array.isArray(module.urlpatterns)) {
    refuse(`include() takes an array of entries or a module that exports one as urlpatterns, not ${show(inner)}`);
  }
  const appName = readName(givenApp ?? module.appName ?? tupleApp ?? undefined, 'appName');
  const instance = readName(namespace === undefined ? (tupleNamespace ?? undefined) : namespace, 'namespace');
  return { entries: module.urlpatterns, instance: instance ?? appName, appName };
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

export function readLanguages(given: unknown): string[] {
  if (!Array.isArray(given) || given.length === 0) {
    refuse("languages must list at least one language, as in ['en', 'it']");
  }
  return given.map((item: unknown, at) => {
    const language = readText(item, 'a language');
    if (language === '') refuse('a language must not be empty');
    return given.indexOf(language) === at ? language : refuse(`the language ${show(language)} comes twice`);
  });
}
