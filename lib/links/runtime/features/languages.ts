// This code is added to the generated browser module only if some route is inside `i18nPatterns`.
import type { LANGUAGE_MARK as MARK } from '../../../table/language-mark.js';
import type { EntryData, RowData } from '../../data.js';
import type { Row, Table } from '../types.js';
import { escapeRegex } from '../url-text.js';

/** The runtime imports nothing from outside its folder, so the compiler holds this copy to the original. */
const LANGUAGE_MARK: typeof MARK = '\ud800';

function inLanguage(row: RowData, language: string): Row {
  const withPrefix = (text: string, prefix: string): string => text.split(LANGUAGE_MARK).join(`${prefix}/`);
  return {
    ...row,
    language,
    template: row.template.map((token) => (typeof token === 'string' ? withPrefix(token, language) : token)),
    source: row.source && withPrefix(row.source, escapeRegex(language)),
  };
}

/** Lists a translated endpoint's rows for each of its languages in turn, with prefixes such as `en/` filled in. */
export function translatedRows(table: Table, { translations = [] }: EntryData): Row[] {
  return translations.flatMap(({ languages, rows }) =>
    (table.languages?.[languages] ?? []).flatMap((language) => rows.map((row) => inLanguage(row, language))),
  );
}
