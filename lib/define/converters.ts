import type { Converter } from '../types/elements.js';

/** One path segment. */
export const str: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[^/]+' });

// A registered symbol, so that `int` from another copy of the package is known too.
const PARSES_INT = /* @__PURE__ */ Symbol.for('urls-sugar.int');

function intParser(): (text: string) => number | undefined {
  const parse = (text: string): number | undefined => {
    const value = Number(text);
    return value <= Number.MAX_SAFE_INTEGER ? value : undefined;
  };
  return Object.assign(parse, { [PARSES_INT]: true });
}

/** Digits, as a number. Refuses what it would have to round. */
export const int: Converter<number> = /* @__PURE__ */ Object.freeze({
  pattern: '[0-9]+',
  parse: /* @__PURE__ */ intParser(),
});

/** Whether it is `int`, or a copy of `int` with another pattern or a `format`. */
export function parsesInt(converter: Converter<unknown> | undefined): boolean {
  return converter?.parse !== undefined && PARSES_INT in converter.parse;
}

/** ASCII letters, digits, hyphens and underscores. */
export const slug: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[-a-zA-Z0-9_]+' });

/** Letters, marks and numbers of any script, hyphens and underscores. */
export const unicodeSlug: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[-_\\p{L}\\p{M}\\p{N}]+' });

/** A UUID in lower case, with its hyphens. */
export const uuid: Converter = /* @__PURE__ */ Object.freeze({
  pattern: '[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}',
});

/** One or more of any character, slashes and newlines too. */
export const rest: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[^]+' });
