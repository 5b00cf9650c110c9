import { isRecord } from '../input/predicates.js';

/**
 * Writes data as JavaScript source that is safe inside a `<script>` element. Object keys are not quoted, so they must
 * be identifiers.
 */
export function literalOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  if (isRecord(value)) {
    return `{ ${Object.entries(value)
      .map(([key, each]) => `${key}: ${literalOf(each)}`)
      .join(', ')} }`;
  }
  if (typeof value !== 'string') return typeof value === 'bigint' ? `${value}n` : String(value);
  // Non-ASCII characters are escaped, so that the script works whatever encoding the page declares. The `<` in `</`,
  // `<!` and `<s` is escaped too, because an HTML parser could take it for markup.
  return JSON.stringify(value).replace(
    /<(?=[/!s])|[^ -~]/gi,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
