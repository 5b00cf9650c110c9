// From a request target to the text that rows match.
import { isWellFormed } from '../regex/charset.js';

/**
 * Stands for `%2F` in a decoded path. It is half a surrogate pair, which UTF-8 cannot encode, so no
 * client can send it; to a regex it is one character that is not a slash.
 */
export const ESCAPED_SLASH = '\udfff';

/** Where a router's paths start, and how long they may be. */
export interface Bounds {
  /** The decoded `basePath`, with a slash at each end: `/` if there is none. */
  readonly base: string;
  readonly maxPathLength: number;
}

/** Why a target has no path to match. */
export interface Rejection {
  readonly reason: 'too-long' | 'malformed' | 'outside';
}

const TOO_LONG: Rejection = { reason: 'too-long' };
const MALFORMED: Rejection = { reason: 'malformed' };
const OUTSIDE: Rejection = { reason: 'outside' };

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;

/** The path as it was sent, with its leading slash, and the query with its `?`. */
export function splitTarget(target: string): { path: string; query: string } {
  const fragmentStart = target.indexOf('#');
  const sent = fragmentStart < 0 ? target : target.slice(0, fragmentStart);
  const queryStart = sent.indexOf('?');
  let path = queryStart < 0 ? sent : sent.slice(0, queryStart);
  if (path[0] !== '/') path = path.replace(ORIGIN, '');
  return { path: path[0] === '/' ? path : `/${path}`, query: queryStart < 0 ? '' : sent.slice(queryStart) };
}

/** The path with its last slash removed, or with one added. The root has no such twin. */
export function toggleSlash(path: string): string | undefined {
  if (path === '/') return undefined;
  return path.endsWith('/') ? path.slice(0, -1) : `${path}/`;
}

/** `undefined` if an escape, or the text itself, is not valid Unicode. */
export function decodePath(path: string): string | undefined {
  if (!isWellFormed(path)) return undefined;
  if (!path.includes('%')) return path;
  try {
    return /%2f/i.test(path)
      ? path.split(/%2f/i).map(decodeURIComponent).join(ESCAPED_SLASH)
      : decodeURIComponent(path);
  } catch {
    return undefined;
  }
}

/** The decoded path, `base` included. */
export function readPath(target: string, { base, maxPathLength }: Bounds): string | Rejection {
  const { path } = splitTarget(target);
  if (path.length > maxPathLength) return TOO_LONG;
  const decoded = decodePath(path);
  if (decoded === undefined) return MALFORMED;
  return decoded.startsWith(base) ? decoded : OUTSIDE;
}

/** Whether a raw path starts with the base, whatever follows. */
export function isBelow(path: string, base: string): boolean {
  const depth = base.split('/').length - 1;
  const segments = path.split('/', depth + 1);
  return segments.length > depth && decodePath(`${segments.slice(0, depth).join('/')}/`) === base;
}

/** Whether this UTF-16 unit of a raw target may stand for something other than itself. */
export function needsReading(code: number): boolean {
  return code === 0x25 || endsPath(code) || (code & 0xf800) === 0xd800;
}

/** `?` and `#`. */
export function endsPath(code: number): boolean {
  return code === 0x3f || code === 0x23;
}

export function restoreSlashes(text: string): string {
  // In Unicode mode the regex passes over the same unit where it is the second half of a pair.
  return text.includes(ESCAPED_SLASH) ? text.replace(/\udfff/gu, '/') : text;
}

export function escapeSlashes(text: string): string {
  return text.replaceAll('/', ESCAPED_SLASH);
}
