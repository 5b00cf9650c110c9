import type { Converter } from '../types/elements.js';

/** One path segment. */
export const str: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[^/]+' });

/** Digits, as a number. Refuses what it would have to round. */
export const int: Converter<number> = /* @__PURE__ */ Object.freeze({
  pattern: '[0-9]+',
  parse(text: string): number | undefined {
    const value = Number(text);
    return value <= Number.MAX_SAFE_INTEGER ? value : undefined;
  },
});

/** ASCII letters, digits, hyphens and underscores. */
export const slug: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[-a-zA-Z0-9_]+' });

/** A UUID in lower case, with its hyphens. */
export const uuid: Converter = /* @__PURE__ */ Object.freeze({
  pattern: '[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}',
});

/** One or more of any character, slashes and newlines too. */
export const rest: Converter = /* @__PURE__ */ Object.freeze({ pattern: '[^]+' });
