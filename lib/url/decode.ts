// Percent-decodes a request's path. Rows are matched against the decoded text.
import { isSurrogate, isWellFormed } from './unicode.js';

/**
 * A decoded path holds this character in place of `%2F`, so that rows do not mistake an encoded slash for a `/` between
 * segments. A client cannot forge it: U+DFFF is half of a UTF-16 pair, so it has no percent-encoding.
 */
export const ESCAPED_SLASH = '\udfff';

const LEAST_CODES = [0, 0x80, 0x800, 0x10000];

function digitOf(unit: number): number {
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  return (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x66 ? (unit | 0x20) - 0x57 : -0x100;
}

/** Returns the byte that an escape such as `%41` stands for, or a negative number if there is no escape at `at`. */
function byteAt(text: string, at: number): number {
  if (at + 2 >= text.length || text.charCodeAt(at) !== 0x25) return -1;
  return 16 * digitOf(text.charCodeAt(at + 1)) + digitOf(text.charCodeAt(at + 2));
}

/**
 * Decodes one percent-encoded UTF-8 character at `at`, such as `%C3%A9`, and returns its code point. Returns a negative
 * number if the escape is malformed. For `%2F` it returns U+DFFF (`ESCAPED_SLASH`).
 */
export function escapedCodeAt(text: string, at: number): number {
  const lead = byteAt(text, at);
  if (lead < 0x80) return lead === 0x2f ? 0xdfff : lead;
  if (lead < 0xc0 || lead > 0xf4) return -1;
  const more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  let code = lead & (0x3f >> more);
  for (let count = 1; count <= more; count++) {
    const byte = byteAt(text, at + 3 * count);
    if (byte >> 6 !== 2) return -1;
    code = (code << 6) | (byte & 0x3f);
  }
  return code < LEAST_CODES[more] || code > 0x10ffff || isSurrogate(code) ? -1 : code;
}

/** Returns the length of this code point when it is percent-encoded. For example, `é` is `%C3%A9`, so it gives 6. */
export function escapedLength(code: number): number {
  return code < 0x80 || code === 0xdfff ? 3 : code < 0x800 ? 6 : code < 0x10000 ? 9 : 12;
}

/**
 * Percent-decodes `path.slice(from, to)`, except that each `%2F` becomes the string given as `slash`. Returns
 * `undefined` if an escape is malformed.
 */
export function decodeRange(path: string, from: number, to: number, slash: string): string | undefined {
  let text = '';
  for (let at = path.indexOf('%', from); at >= 0 && at < to;) {
    const code = escapedCodeAt(path, at);
    if (code < 0) return undefined;
    const char = code === 0xdfff ? slash : code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code);
    text = text + path.slice(from, at) + char;
    from = at + escapedLength(code);
    for (at = from; at < to && path.charCodeAt(at) !== 0x25;) at++;
  }
  return text + path.slice(from, to);
}

/** Decodes a whole path. Returns `undefined` if an escape is malformed or the text is not valid Unicode. */
export function decodePath(path: string): string | undefined {
  return isWellFormed(path) ? decodeRange(path, 0, path.length, ESCAPED_SLASH) : undefined;
}

export function restoreSlashes(text: string): string {
  // In a decoded path, a lone U+DFFF stands for `%2F`. But U+DFFF is also the second UTF-16 unit of some real
  // characters, such as U+1F3FF. The flag `u` makes the regex leave those characters alone.
  return text.includes(ESCAPED_SLASH) ? text.replace(/\udfff/gu, '/') : text;
}

export function escapeSlashes(text: string): string {
  return text.replaceAll('/', ESCAPED_SLASH);
}

/** Matches one character of a valid percent-encoded path, such as `a`, `%20` or the multi-byte `%C3%A9`. */
const CHARACTER = /%[c-f][\da-f](?:%[89ab][\da-f])+|%[\da-f]{2}|[^]/giu;

/**
 * Rewrites a valid encoded path one character at a time. `replace` gets the character as it is written, the same
 * decoded, and its position in the decoded path.
 */
export function replaceCharacters(
  path: string,
  replace: (written: string, char: string, at: number) => string,
): string {
  let next = 0;
  return path.replace(CHARACTER, (written) => {
    const char = written[0] === '%' ? (decodePath(written) as string) : written;
    next += char.length;
    return replace(written, char, next - char.length);
  });
}
