// The first pass over the definitions: checks everything and counts the rows, but makes none.
import { DefinitionError } from '../errors/classes.js';
import { isRecord } from '../errors/guards.js';
import { shorten, show } from '../errors/messages.js';
import { readChoice, readOptions, refuse } from '../errors/options.js';
import { MAX_NESTING } from '../regex/parse.js';
import { literal } from '../regex/tree.js';
import type { Definition } from '../types/entries.js';
import { MAX_ROWS } from './limits.js';
import { Patterns, readText } from './patterns.js';
import { readRegex } from './regex-entry.js';
import { EMPTY_PART, type Part } from './row.js';
import { readSugar } from './sugar-entry.js';

/** A checked list of entries, in one language. A list that is included many times is read once. */
export interface Outline {
  readonly entries: readonly (Leaf | Branch | Translated)[];
  readonly rowCount: number;
  /** How many lists deep it is, counting itself. */
  readonly height: number;
}

/** An entry with several expansions is expanded only once the whole table is known to be within its limits. */
type Parts = readonly Part[] | (() => readonly Part[]);

export function partsOf({ parts }: Leaf | Branch): readonly Part[] {
  return typeof parts === 'function' ? parts() : parts;
}

export interface Leaf {
  readonly type: 'leaf';
  readonly rowCount: number;
  readonly parts: Parts;
  readonly view: unknown;
  readonly name: string | undefined;
}

export interface Branch {
  readonly type: 'branch';
  readonly rowCount: number;
  readonly parts: Parts;
  readonly inner: Outline;
  readonly instance: string | undefined;
  readonly appName: string | undefined;
}

export interface Translated {
  readonly type: 'translated';
  readonly rowCount: number;
  readonly versions: readonly { readonly language: string; readonly part: Part; readonly inner: Outline }[];
}

const ENTRY_OPTIONS = ['name', 'kwargs'];

export function outline(entries: unknown, patterns: Patterns): Outline {
  const reader = new OutlineReader(patterns);
  try {
    return reader.list(entries, undefined);
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    throw new DefinitionError(`${reader.place()}: ${error.message}`);
  }
}

class OutlineReader {
  readonly #patterns: Patterns;
  readonly #read = new Map<unknown, Map<string | undefined, Outline>>();
  /** The lists being read, outermost first. After an error it shows where that was. */
  readonly #open: { list: readonly unknown[]; at: number }[] = [];

  constructor(patterns: Patterns) {
    this.#patterns = patterns;
  }

  place(): string {
    const labels = this.#open.map(({ list, at }) => `entry ${at + 1}${describe(list[at])}`);
    if (labels.length > 6) labels.splice(2, labels.length - 5, '…');
    return labels.join(' > ') || 'createRouter()';
  }

  list(list: unknown, language: string | undefined): Outline {
    if (!Array.isArray(list)) refuse(`expected an array of entries, not ${show(list)}`);
    if (this.#open.some((open) => open.list === list)) refuse('this include contains itself');
    const byLanguage = this.#read.get(list) ?? new Map<string | undefined, Outline>();
    const known = byLanguage.get(language);
    if (this.#open.length + (known?.height ?? 1) > MAX_NESTING + 1) {
      refuse(`includes are nested more than ${MAX_NESTING} deep`);
    }
    if (known) return known;

    const cursor = { list, at: 0 };
    const result = { entries: [] as Outline['entries'][number][], rowCount: 0, height: 1 };
    this.#open.push(cursor);
    for (; cursor.at < list.length; cursor.at++) {
      const entry = this.#entry(list[cursor.at], language);
      result.entries.push(entry);
      result.rowCount += entry.rowCount;
      if (result.rowCount > MAX_ROWS) {
        refuse(
          `the table would have more than ${MAX_ROWS.toLocaleString('en')} rows; use fewer optionals, aliases or languages`,
        );
      }
      if (entry.type !== 'leaf') {
        result.height = Math.max(result.height, 1 + (entry.type === 'branch' ? entry : entry.versions[0]).inner.height);
      }
    }
    this.#open.pop();
    this.#read.set(list, byLanguage.set(language, result));
    return result;
  }

  #entry(item: unknown, language: string | undefined): Leaf | Branch | Translated {
    if (Array.isArray(item)) {
      if (typeof item[0] === 'string') refuse('a tuple is an entry only inside patterns(); write url(regex, view)');
      const inner = this.list(item, language);
      return {
        type: 'branch',
        rowCount: inner.rowCount,
        parts: [EMPTY_PART],
        inner,
        instance: undefined,
        appName: undefined,
      };
    }
    const definition = item as Definition | null | undefined;
    switch (definition?.kind) {
      case 'urls-sugar.sugar':
      case 'urls-sugar.url':
        return this.#route(definition, language);
      case 'urls-sugar.i18n':
        return this.#translated(definition, language);
      case 'urls-sugar.include':
        return refuse('include() is a target, not an entry; write urlSugar([], include(…))');
      default:
        return refuse(`${show(item)} is not an entry; make one with urlSugar(), url() or i18nPatterns()`);
    }
  }

  #route({ kind, source, target, options: given }: Definition, language: string | undefined): Leaf | Branch {
    const options = readOptions(given, ENTRY_OPTIONS);
    const name = readName(options.name, 'name');
    const extra = readExtra(options.kwargs);
    if (target === undefined) refuse('its view is undefined; check the spelling and the import');
    const isInclude = isRecord(target) && 'kind' in target && target.kind === 'urls-sugar.include';

    let count = 1;
    let parts: Parts;
    if (kind === 'urls-sugar.url') {
      const part = readRegex(source, isInclude, this.#patterns);
      parts = [extra ? { ...part, extra } : part];
    } else {
      const sugar = readSugar(source, language, this.#patterns);
      let expanded: Part[] | undefined;
      count = sugar.count;
      parts = count === 1 ? sugar.expand(extra) : () => (expanded ??= sugar.expand(extra));
    }
    if (!isInclude) return { type: 'leaf', rowCount: count, parts, view: target, name };

    const included = target as unknown as Definition;
    const { namespace, appName: givenApp } = readOptions(included.options, ['namespace', 'appName']);
    const module = isRecord(included.source) ? included.source : { urlpatterns: included.source };
    if (!Array.isArray(module.urlpatterns)) {
      refuse(
        `include() takes an array of entries or a module that exports one as urlpatterns, not ${show(included.source)}`,
      );
    }
    const appName = readName(givenApp ?? module.appName, 'appName');
    const instance = readName(namespace, 'namespace') ?? appName;
    const inner = this.list(module.urlpatterns, language);
    return { type: 'branch', rowCount: count * inner.rowCount, parts, inner, instance, appName };
  }

  #translated({ source, options: given }: Definition, outerLanguage: string | undefined): Translated {
    if (outerLanguage !== undefined) refuse('i18nPatterns() cannot be inside another i18nPatterns()');
    const options = readOptions(given, ['languages', 'prefix']);
    const prefix = readChoice(options.prefix, 'prefix', ['always', 'except-default', 'never']);
    const languages = readLanguages(options.languages);
    const versions = languages.map((language, at) => {
      let part: Part = { ...EMPTY_PART, nodes: [literal(`${language}/`)], pattern: `${language}/` };
      if (prefix === 'never') part = EMPTY_PART;
      // As in Django, a path that starts with a language's code is that language's, whatever else would match it.
      if (prefix === 'except-default' && at === 0) {
        part = { ...EMPTY_PART, nodes: languages.slice(1).map((other) => ({ type: 'unless', text: `${other}/` })) };
      }
      return { language, part, inner: this.list(source, language) };
    });
    return { type: 'translated', rowCount: versions.reduce((sum, { inner }) => sum + inner.rowCount, 0), versions };
  }
}

function readName(name: unknown, label: string): string | undefined {
  if (name === undefined) return undefined;
  if (typeof name !== 'string' || name === '') refuse(`${label} must be a string that is not empty, not ${show(name)}`);
  if (name.includes(':')) {
    refuse(`${label} ${show(name)} must not contain ":", which joins namespaces; use include(…, { namespace })`);
  }
  return name;
}

function readExtra(kwargs: unknown): Part['extra'] {
  if (kwargs === undefined) return undefined;
  if (!isRecord(kwargs)) refuse(`kwargs must be an object, not ${show(kwargs)}`);
  if (Object.hasOwn(kwargs, '__proto__')) refuse('kwargs must not have the key __proto__');
  return Object.keys(kwargs).length > 0 ? kwargs : undefined;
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

/** Enough of an entry to find it in the source, whatever is wrong with it. */
function describe(item: unknown): string {
  if (!isRecord(item)) return '';
  if (item.kind === 'urls-sugar.i18n') return ' (i18nPatterns)';
  const name = isRecord(item.options) && typeof item.options.name === 'string' ? ` ${show(item.options.name)}` : '';
  if (item.kind === 'urls-sugar.sugar' && Array.isArray(item.source)) {
    return `${name} (${shorten(sketch(item.source, 0))})`;
  }
  return typeof item.source === 'string' || item.source instanceof RegExp
    ? `${name} (${shorten(String(item.source))})`
    : name;
}

function sketch(elements: readonly unknown[], depth: number): string {
  const words = elements.slice(0, 12).map((element) => {
    if (!isRecord(element)) return typeof element === 'string' ? element : '?';
    if (Array.isArray(element.elements)) return `[${depth < 2 ? sketch(element.elements, depth + 1) : '…'}]`;
    if (typeof element.name === 'string') return `<${element.name}>`;
    const text: unknown = (isRecord(element.text) ? Object.values(element.text) : [element.text]).flat().at(0);
    return typeof text === 'string' ? text : '?';
  });
  return words.join('/');
}
