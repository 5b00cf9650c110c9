// This code is added to the generated browser module only if some route is inside `i18nPatterns`.
import type { EntryData, RowData } from '../../data.js';
import type { Row, Table } from '../types.js';
import { escapeRegex } from '../url-text.js';

/** A placeholder for a language prefix such as `en/`, so that one stored URL pattern can serve several languages. */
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

/** Lists a translated route's URL patterns for each of its languages in turn, with prefixes such as `en/` filled in. */
export function translatedRows(table: Table, { translations = [] }: EntryData): Row[] {
  return translations.flatMap(({ languages, rows }) =>
    (table.languages?.[languages] ?? []).flatMap((language) => rows.map((row) => inLanguage(row, language))),
  );
}
