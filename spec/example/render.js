// Renders the two tags of EJS that this site uses, `<% code %>` and `<%= value %>`, so that it needs no package.
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';

/** @param {unknown} value */
const escape = (value) => String(value).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/**
 * @param {string} file A file in `templates/`.
 * @param {Record<string, unknown>} data
 * @returns {string}
 */
export function render(file, data) {
  const pieces = readFileSync(new URL(`templates/${file}`, import.meta.url), 'utf8').split(/<%([^]*?)%>/);
  const statements = pieces.map((piece, at) => {
    if (at % 2 === 0) return `html += ${JSON.stringify(piece)};`;
    return piece.startsWith('=') ? `html += escape(${piece.slice(1)});` : piece;
  });
  const template = compileFunction(`let html = ''; ${statements.join('\n')} return html;`, [
    'escape',
    ...Object.keys(data),
  ]);
  return template(escape, ...Object.values(data));
}
