// Builds the contents of a lock file from the table, with one line for each row, in order. Rows that differ only in
// their language share one line.
import { groupBy, remember } from '../../maps.js';
import type { Internals } from '../../router.js';
import { languageSiteOf, Row } from '../../table/row.js';
import type { I18nOptions } from '../../types/entries.js';
import type { Bounds } from '../../url/bounds.js';
import { printFields } from './fields.js';
import { recordedWithout } from './ignored-meta.js';
import { lineOf, type Line } from './line.js';

export type Prefix = NonNullable<I18nOptions['prefix']>;

/**
 * A group of consecutive lines in the lock file. Either they all come from one `i18nPatterns()` call, or none of them
 * has a language.
 */
export interface Section {
  readonly i18n?: { readonly languages: readonly string[]; readonly prefix: Prefix };
  /**
   * The section's lines. If a line applies to only some of the section's languages, `only` lists those languages. If
   * the line was read from a file, `number` is its line number in that file.
   */
  readonly lines: { readonly line: Line; readonly only?: readonly string[] | undefined; readonly number?: number }[];
}

export interface Lock extends Bounds {
  /** The version of the lock file's format, which decides which fields its lines have. */
  readonly version: number;
  readonly sections: readonly Section[];
}

export function lockFor(table: Internals, version: number, ignoredMeta: readonly string[]): Lock {
  const { resolver } = table;
  const sections = runsOf(resolver.rows).map((rows): Section => {
    const site = languageSiteOf(rows[0]);
    if (!site) return { lines: rows.map((row) => ({ line: lineOf(row, table, ignoredMeta) })) };
    const byLanguage = new Map<string, Line[]>();
    for (const row of rows) {
      remember(byLanguage, row.language as string, () => []).push(lineOf(row, table, ignoredMeta));
    }
    const [first, last] = [rows[0], rows[rows.length - 1]].map(({ parts }) => parts[site.depth - 1].pattern !== '');
    const prefix = first ? 'always' : last ? 'except-default' : 'never';
    return { i18n: { languages: [...byLanguage.keys()], prefix }, lines: merged(byLanguage, version) };
  });
  return { ...resolver.bounds, version, sections };
}

/** Returns a lock that was read from a file, as if it had been written without these keys of `meta`. */
export function withoutMeta(lock: Lock, ignored: readonly string[]): Lock {
  if (ignored.length === 0) return lock;
  const sections = lock.sections.map((section) => ({
    ...section,
    lines: section.lines.map((each) => ({
      ...each,
      line: { ...each.line, meta: recordedWithout(each.line.meta, ignored) },
    })),
  }));
  return { ...lock, sections };
}

/**
 * Splits the rows into groups, one for each section of the lock file. The rows from one `i18nPatterns()` call form a
 * group. The rows between two such calls form another.
 */
function runsOf(rows: readonly Row[]): Row[][] {
  const runs: Row[][] = [];
  rows.forEach((row, at) => {
    const site = languageSiteOf(row);
    const before = rows[at - 1];
    // A row joins the previous row's group if both come from the same `i18nPatterns()` call, or from none. They must
    // also be under the same prefix, because one such call may be included under both `shop/` and `store/`.
    const goesOn =
      at > 0 &&
      languageSiteOf(before) === site &&
      (!site || row.parts.slice(0, site.depth - 1).every((part, depth) => part === before.parts[depth]));
    if (goesOn) runs[runs.length - 1].push(row);
    else runs.push([row]);
  });
  return runs;
}

/**
 * Merges the lines of all the languages into one list, keeping the order within each language. Identical lines are
 * stored once. The lines of one endpoint, such as the translations `about/` and `chi-siamo/`, are put next to each
 * other.
 */
function merged(byLanguage: ReadonlyMap<string, readonly Line[]>, version: number): Section['lines'] {
  let all: { line: Line; key: string; only: string[] }[] = [];
  for (const [language, lines] of byLanguage) {
    const places = groupBy(all.keys(), (at) => all[at].key);
    const patterns = new Set(lines.map(({ pattern }) => pattern));
    const next: typeof all = [];
    let at = 0;
    for (const line of lines) {
      const key = `${line.pattern} ${printFields(line, version).join(' ')}`;
      const place = places.get(key)?.find((each) => each >= at);
      if (place === undefined) {
        while (
          at < all.length &&
          !patterns.has(all[at].line.pattern) &&
          (all[at].line.entry === line.entry || next.at(-1)?.line.entry === all[at].line.entry)
        ) {
          next.push(all[at++]);
        }
        next.push({ line, key, only: [language] });
        continue;
      }
      all[place].only.push(language);
      while (at <= place) next.push(all[at++]);
    }
    all = next.concat(all.slice(at));
  }
  return all.map(({ line, only }) => ({ line, only: only.length < byLanguage.size ? only : undefined }));
}
