// The first pass over the definitions: checks everything and counts the rows, but makes none.
import { DefinitionError } from '../errors/classes.js';
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readChoice, readOptions, refuse } from '../errors/options.js';
import { MAX_NESTING } from '../regex/parse.js';
import { literal } from '../regex/tree.js';
import type { Definition } from '../types/entries.js';
import { describe } from './describe.js';
import { readExtra, readInclude, readLanguages, readName, readTerms } from './entry-options.js';
import { MAX_ROWS } from './limits.js';
import { Patterns, readText } from './patterns.js';
import { readRegex } from './regex-entry.js';
import { EMPTY_PART, NO_TERMS, type Part, type Terms } from './row.js';
import { readSugar } from './sugar-entry.js';

/** A checked list of entries, in one language. A list that is included many times is read once. */
export interface Outline {
  readonly entries: readonly (Leaf | Branch | Translated)[];
  readonly rowCount: number;
  /** How many lists deep it is, counting itself. */
  readonly height: number;
  readonly hasHost: boolean;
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
  readonly terms: Terms;
}

export interface Branch {
  readonly type: 'branch';
  readonly rowCount: number;
  readonly parts: Parts;
  readonly inner: Outline;
  readonly terms: Terms;
  readonly instance?: string | undefined;
  readonly appName?: string | undefined;
  /** Entries with the same pattern and converters have the same object here. */
  readonly host?: { readonly pattern: string; readonly part: Part };
}

export interface Translated {
  readonly type: 'translated';
  readonly rowCount: number;
  readonly versions: readonly { readonly language: string; readonly part: Part; readonly inner: Outline }[];
}

const SUGAR_OPTIONS = ['name', 'kwargs', 'use', 'allow'];
const URL_OPTIONS = [...SUGAR_OPTIONS, 'prefix'];
const PATH_OPTIONS = [...SUGAR_OPTIONS, 'converters'];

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
    const result = { entries: [] as Outline['entries'][number][], rowCount: 0, height: 1, hasHost: false };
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
        const { inner } = entry.type === 'branch' ? entry : entry.versions[0];
        result.height = Math.max(result.height, 1 + inner.height);
        result.hasHost ||= inner.hasHost || 'host' in entry;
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
      return { type: 'branch', rowCount: inner.rowCount, parts: [EMPTY_PART], inner, terms: NO_TERMS };
    }
    const definition = item as Definition | null | undefined;
    switch (definition?.kind) {
      case 'urls-sugar.sugar':
        return this.#route(definition, SUGAR_OPTIONS, language);
      case 'urls-sugar.url':
        return this.#route(definition, URL_OPTIONS, language);
      case 'urls-sugar.path':
        return this.#route(definition, PATH_OPTIONS, language);
      case 'urls-sugar.host':
        return this.#host(definition, language);
      case 'urls-sugar.i18n':
        return this.#translated(definition, language);
      case 'urls-sugar.include':
        return refuse('include() is a target, not an entry; write urlSugar([], include(…))');
      default:
        return refuse(`${show(item)} is not an entry; make one with path(), urlSugar() or url()`);
    }
  }

  #route(
    { kind, source, target, options: given, elements }: Definition,
    known: readonly string[],
    language: string | undefined,
  ): Leaf | Branch {
    const options = readOptions(given, known);
    const terms = readTerms(options);
    if (options.prefix !== undefined) readText(options.prefix, 'prefix');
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
      const sugar = readSugar(elements?.() ?? source, elements ? 'path' : 'sugar', language, this.#patterns);
      let expanded: Part[] | undefined;
      count = sugar.count;
      parts = count === 1 ? sugar.expand(extra) : () => (expanded ??= sugar.expand(extra));
    }
    if (!isInclude) return { type: 'leaf', rowCount: count, parts, view: target, name, terms };

    const { entries, instance, appName } = readInclude(target as unknown as Definition);
    const inner = this.list(entries, language);
    return { type: 'branch', rowCount: count * inner.rowCount, parts, inner, terms, instance, appName };
  }

  #host({ source, target, options, elements }: Definition, language: string | undefined): Branch {
    const terms = readTerms(readOptions(options, ['use', 'allow', 'converters']));
    const [part] = readSugar(elements?.(), 'path', language, this.#patterns).expand(undefined);
    const pattern = source as string;
    const namesakes = this.#patterns.once(`host ${pattern}`, (): { pattern: string; part: Part }[] => []);
    let host = namesakes.find((other) => other.part.captures.every((capture, at) => capture === part.captures[at]));
    if (!host) namesakes.push((host = { pattern, part }));
    const inner = this.list(target, language);
    if (inner.hasHost) refuse('host() cannot be inside another host()');
    return { type: 'branch', rowCount: inner.rowCount, parts: [EMPTY_PART], inner, terms, host };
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
