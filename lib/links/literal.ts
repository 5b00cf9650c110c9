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
  // Everything outside ASCII is escaped, so that the text reads the same whatever encoding a page declares.
  return JSON.stringify(value).replace(
    /<(?=[/!s])|[^ -~]/gi,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
