// Splits a request's target, which is a path or an absolute URL as the client sent it. Text that has not been decoded
// is called raw.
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
 * Returns the raw path, always with a leading slash, and the query with its `?`. The origin and the fragment are
 * dropped.
 */
export function splitTarget(target: string): { path: string; query: string } {
  const fragmentStart = target.indexOf('#');
  const sent = fragmentStart < 0 ? target : target.slice(0, fragmentStart);
  const queryStart = sent.indexOf('?');
  let path = queryStart < 0 ? sent : sent.slice(0, queryStart);
  if (path[0] !== '/') path = path.slice(originEnd(path));
  return { path: path[0] === '/' ? path : `/${path}`, query: queryStart < 0 ? '' : sent.slice(queryStart) };
}

/** Returns the path's slash twin: the path with its last slash removed, or with one added. The root `/` has none. */
export function toggleSlash(path: string): string | undefined {
  if (path === '/') return undefined;
  return path.endsWith('/') ? path.slice(0, -1) : `${path}/`;
}

/** Returns true for a UTF-16 unit that cannot be taken literally in a raw target: `%`, `?`, `#` and surrogates. */
export function needsReading(code: number): boolean {
  return code === 0x25 || endsPath(code) || isSurrogate(code);
}

/** Returns true for `?` and `#`, which end the path of a raw target. */
export function endsPath(code: number): boolean {
  return code === 0x3f || code === 0x23;
}

const UNRESERVED_ESCAPE = /%(?:[46][1-9a-f]|[57][\da]|3\d|2[de]|5f|7e)/i;
const PUNCTUATION_ESCAPE = /%(?:2[14689abc]|3[abd]|40)/i;

/** Tells whether a raw path escapes a letter, a digit, `-`, `.`, `_` or `~`. Ordinary clients never do. */
export function escapesUnreserved(path: string): boolean {
  return UNRESERVED_ESCAPE.test(path);
}

/** Tells whether a raw path escapes any character that `reverse` writes plainly: the unreserved ones, and `!$&()*+,;=:@`. */
export function hasNeedlessEscape(path: string): boolean {
  return escapesUnreserved(path) || PUNCTUATION_ESCAPE.test(path);
}
