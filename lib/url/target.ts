// Splits a request's target into its pieces. The target is the URL as the client sent it: either a path such as
// `/a?b=1` or an absolute URL.
import { isSurrogate } from './unicode.js';

const ORIGIN = /[a-z][a-z\d+.-]*:\/\/[^/?#]*/iy;

/** Returns where the scheme and host of an absolute URL end, or 0 if the target is not absolute. */
export function originEnd(target: string): number {
  ORIGIN.lastIndex = 0;
  return ORIGIN.test(target) ? ORIGIN.lastIndex : 0;
}

/** Returns where the path of an absolute URL starts, or -1 if the target is not absolute or has no path. */
export function pathStart(target: string): number {
  const end = originEnd(target);
  return end > 0 && target.charCodeAt(end) === 0x2f ? end : -1;
}

/**
 * Splits a URL into its path and its query, without decoding them. For example, `https://a.test/b?c=1#d` gives `/b` and
 * `?c=1`. The path always starts with a slash.
 */
export function splitTarget(target: string): { path: string; query: string } {
  const fragmentStart = target.indexOf('#');
  const sent = fragmentStart < 0 ? target : target.slice(0, fragmentStart);
  const queryStart = sent.indexOf('?');
  let path = queryStart < 0 ? sent : sent.slice(0, queryStart);
  if (path[0] !== '/') path = path.slice(originEnd(path));
  return { path: path[0] === '/' ? path : `/${path}`, query: queryStart < 0 ? '' : sent.slice(queryStart) };
}

/** Returns the path's slash twin, or `undefined` for the root path `/`. */
export function toggleSlash(path: string): string | undefined {
  if (path === '/') return undefined;
  return path.endsWith('/') ? path.slice(0, -1) : `${path}/`;
}

/**
 * For speed, `resolve` compares a URL with the rows' literal text one UTF-16 unit at a time, without decoding the URL
 * first. This returns true for the units that cannot be compared so simply: `%` starts an escape, `?` and `#` end the
 * path, and a surrogate is only half of a character.
 */
export function needsReading(code: number): boolean {
  return code === 0x25 || endsPath(code) || isSurrogate(code);
}

const PLAIN = /[^%?#\ud800-\udfff]*/y;

/** Returns the position of the first unit from `start` on that `needsReading`, or else the text's length. */
export function plainEnd(text: string, start: number): number {
  PLAIN.lastIndex = start;
  PLAIN.test(text);
  return PLAIN.lastIndex;
}

/** Returns true for `?` and `#`, which end the path of a URL. */
export function endsPath(code: number): boolean {
  return code === 0x3f || code === 0x23;
}

const UNRESERVED_ESCAPE = /%(?:[46][1-9a-f]|[57][\da]|3\d|2[de]|5f|7e)/i;
const PUNCTUATION_ESCAPE = /%(?:2[14689abc]|3[abd]|40)/i;

/**
 * Returns true if the path percent-encodes a letter, a digit, `-`, `.`, `_` or `~`, as in `/%61dmin` for `/admin`.
 * Ordinary clients never encode these characters.
 */
export function escapesUnreserved(path: string): boolean {
  return UNRESERVED_ESCAPE.test(path);
}

/**
 * Returns true if the path percent-encodes a character that `reverse` would leave unencoded: a letter, a digit, or one
 * of `-._~!$&()*+,;=:@`.
 */
export function hasNeedlessEscape(path: string): boolean {
  return escapesUnreserved(path) || PUNCTUATION_ESCAPE.test(path);
}
