import { isRecord } from '../input/predicates.js';

/** Scalars, arrays and objects with the module's own keys, as JavaScript that is safe inside a `<script>` element. */
export function literalOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  if (isRecord(value)) {
    return `{ ${Object.entries(value)
      .map(([key, each]) => `${key}: ${literalOf(each)}`)
      .join(', ')} }`;
  }
  if (typeof value !== 'string') return typeof value === 'bigint' ? `${value}n` : String(value);
  // In ASCII, so that it reads the same whatever encoding a page declares.
  return JSON.stringify(value).replace(
    /<(?=[/!s])|[^ -~]/gi,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
