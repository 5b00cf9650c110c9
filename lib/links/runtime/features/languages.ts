// A module gets this code only if its table has routes inside `i18nPatterns`.
import type { EntryData, RowData } from '../../data.js';
import type { Row, Table } from '../types.js';
import { escapeRegex } from '../url-text.js';

/** The table's data has this text in place of a prefix such as `en/`. */
const LANGUAGE_PREFIX = '\ud800/';

function inLanguage(row: RowData, language: string): Row {
  const withPrefix = (text: string, prefix: string): string => text.split(LANGUAGE_PREFIX).join(`${prefix}/`);
  return {
    ...row,
    language,
    template: row.template.map((token) => (typeof token === 'string' ? withPrefix(token, language) : token)),
    source: row.source && withPrefix(row.source, escapeRegex(language)),
  };
}

/** Lists an entry's rows in all of its languages, in the table's order. */
export function translatedRows(table: Table, { translations = [] }: EntryData): Row[] {
  return translations.flatMap(({ languages, rows }) =>
    (table.languages?.[languages] ?? []).flatMap((language) => rows.map((row) => inLanguage(row, language))),
  );
}
