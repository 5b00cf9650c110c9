import { show } from '../errors/messages.js';
import { readChoice, readOptions, refuse } from '../errors/options.js';
import { flatten, literal, type Node } from '../regex/tree.js';
import type { Entries, Entry, I18nOptions } from '../types/entries.js';
import type { Below, RoutesOf, Signature } from '../types/infer-routes.js';
import { EMPTY_PART, type Part } from './part.js';
import { readText } from './pattern-pool.js';
import { around, definerOf } from './reading.js';

const define = definerOf('urls-sugar.i18n', ({ source, options: given }, reading) => {
  if (reading.language !== undefined) refuse('i18nPatterns() cannot be inside another i18nPatterns()');
  const options = readOptions(given, ['languages', 'prefix']);
  const prefix = readChoice(options.prefix, 'prefix', ['always', 'except-default', 'never']);
  const languages = readLanguages(options.languages);
  const parts = languages.map((language, at): Part => {
    if (prefix === 'never') return EMPTY_PART;
    if (prefix === 'always' || at > 0) {
      return { ...EMPTY_PART, nodes: [literal(`${language}/`)], pattern: `${language}/` };
    }
    // As in Django, a path that starts with a language's code is that language's, whatever else would match it.
    return {
      ...EMPTY_PART,
      nodes: languages.slice(1).map((other) => ({ type: 'unless', text: `${other}/` })),
      tidy: dropIdleGuards,
    };
  });
  const versions = languages.map((language) => ({ language, inner: reading.list(source, language) }));
  const rowCount = versions.reduce((sum, { inner }) => sum + inner.rowCount, 0);
  return { ...around(versions[0].inner), rowCount, parts, versions };
});

/** The entries once for each language. Returns a list, to spread into a table or to nest in it. */
export function i18nPatterns<const List extends Entries>(
  options: I18nOptions,
  entries: List,
): Entry<Below<Signature<{}, {}>, {}, never, RoutesOf<List>>>[] {
  return [define(entries, undefined, options)];
}

function readLanguages(given: unknown): string[] {
  if (!Array.isArray(given) || given.length === 0) {
    refuse("languages must list at least one language, as in ['en', 'it']");
  }
  return given.map((item: unknown, at) => {
    const language = readText(item, 'a language');
    if (language === '') refuse('a language must not be empty');
    return given.indexOf(language) === at ? language : refuse(`the language ${show(language)} comes twice`);
  });
}

/** Drops each `unless` that the text after it, or the end of the path, already satisfies. */
function dropIdleGuards(nodes: Node[]): Node[] {
  return flatten(
    nodes.filter((node, at) => {
      if (node.type !== 'unless') return true;
      const next = nodes.slice(at).find(({ type }) => type !== 'unless');
      return next && (next.type !== 'text' || next.text.startsWith(node.text) || node.text.startsWith(next.text));
    }),
  );
}
