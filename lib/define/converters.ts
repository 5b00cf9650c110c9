import type { Converter } from '../types/elements.js';

// A built-in converter has its name under this key, which two copies of the package share. It is not enumerable, so
// `{ ...int, pattern }` is not taken for `int`.
const NAME = /* @__PURE__ */ Symbol.for('urls-sugar.converterName');

function builtIn<Value>(name: string, converter: Converter<Value>): Converter<Value> {
  return Object.freeze(Object.defineProperty(converter, NAME, { value: name }));
}

export function builtInNameOf(given: unknown): string | undefined {
  return (given as { readonly [NAME]?: string } | null | undefined)?.[NAME];
}

/** The default converter. It matches one path segment, and gives it as a string. */
export const str: Converter = /* @__PURE__ */ builtIn('str', { pattern: '[^/]+' });

// This symbol marks the `parse` function of the `int` converter, so that `parsesInt` can recognise that function.
// `Symbol.for` makes the mark work even if a project has two installed copies of this package.
const PARSES_INT = /* @__PURE__ */ Symbol.for('urls-sugar.int');

function intParser(): (text: string) => number | undefined {
  const parse = (text: string): number | undefined => {
    const value = Number(text);
    return value <= Number.MAX_SAFE_INTEGER ? value : undefined;
  };
  return Object.assign(parse, { [PARSES_INT]: true });
}

/**
 * A converter that matches digits, and gives a number. A number above `Number.MAX_SAFE_INTEGER` does not match, because
 * JavaScript could not hold it exactly.
 */
export const int: Converter<number> = /* @__PURE__ */ builtIn('int', {
  pattern: '[0-9]+',
  parse: /* @__PURE__ */ intParser(),
});

/** Returns true if a converter uses the `parse` function of `int`, as `{ ...int, pattern: '[0-9]{4}' }` does. */
export function parsesInt(converter: Converter<unknown> | undefined): boolean {
  return converter?.parse !== undefined && PARSES_INT in converter.parse;
}

/** A converter that matches ASCII letters, digits, hyphens and underscores. */
export const slug: Converter = /* @__PURE__ */ builtIn('slug', { pattern: '[-a-zA-Z0-9_]+' });

/**
 * Like `slug`, but for any script: this converter matches Unicode letters, combining marks and numbers, as well as
 * hyphens and underscores. For example, it matches `café-2`.
 */
export const unicodeSlug: Converter = /* @__PURE__ */ builtIn('unicodeSlug', { pattern: '[-_\\p{L}\\p{M}\\p{N}]+' });

/** A converter that matches a UUID in lower case, with its hyphens. */
export const uuid: Converter = /* @__PURE__ */ builtIn('uuid', {
  pattern: '[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}',
});

/** A converter that matches any non-empty text, even text with slashes or line breaks, such as `docs/a/b.txt`. */
export const rest: Converter = /* @__PURE__ */ builtIn('rest', { pattern: '[^]+' });
