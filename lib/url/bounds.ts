// Applies the router's options `basePath` and `maxPathLength` to a requested URL.
import { show } from '../input/messages.js';
import { readWholeNumber, refuse, type Options } from '../input/options.js';
import { browserWouldChange } from './browser.js';
import { decodePath, restoreSlashes } from './decode.js';
import { splitTarget } from './target.js';

export const DEFAULT_MAX_PATH_LENGTH = 8192;

/** Holds a router's `basePath` and `maxPathLength` after they have been checked. */
export interface Bounds {
  /** The percent-decoded `basePath`, with a slash at each end, such as `/shop/`. It is `/` if no base path is set. */
  readonly base: string;
  readonly maxPathLength: number;
}

/** Says why a URL is rejected before any row is tried. `'outside'` means that it is not under `basePath`. */
export interface Rejection {
  readonly reason: 'too-long' | 'malformed' | 'outside';
}

/**
 * Returns the percent-decoded path of a requested URL, without removing the base path. Returns a `Rejection` if the
 * path is too long, is malformed, or does not start with the base path.
 */
export function readPath(target: string, { base, maxPathLength }: Bounds): string | Rejection {
  const { path } = splitTarget(target);
  if (path.length > maxPathLength) return { reason: 'too-long' };
  const decoded = decodePath(path);
  if (decoded === undefined) return { reason: 'malformed' };
  return decoded.startsWith(base) ? decoded : { reason: 'outside' };
}

/**
 * Returns true if a percent-encoded path starts with `base`, a decoded base path such as `/shop/`. Only the start of
 * the path is decoded for the comparison, so `/shop/%zz` gives true even though `%zz` is malformed.
 */
export function isBelow(path: string, base: string): boolean {
  const depth = base.split('/').length - 1;
  const segments = path.split('/', depth + 1);
  return segments.length > depth && decodePath(`${segments.slice(0, depth).join('/')}/`) === base;
}

export function readBounds({ basePath = '', maxPathLength = DEFAULT_MAX_PATH_LENGTH }: Options): Bounds {
  const base = basePath === '' ? '/' : readBase(basePath);
  return { base, maxPathLength: readWholeNumber(maxPathLength, 'maxPathLength', 1) };
}

function readBase(basePath: unknown): string {
  if (typeof basePath !== 'string') refuse(`basePath must be a string such as "/app", not ${show(basePath)}`);
  const base = /[?#]|^\w+:\/\//.test(basePath)
    ? undefined
    : decodePath(basePath.replace(/^\/?/, '/').replace(/\/?$/, '/'));
  if (base === undefined || browserWouldChange(base) || restoreSlashes(base) !== base) {
    refuse(
      `basePath must be a plain path such as "/app", with no host, query, dot segment, %2F or broken escape, not ${show(basePath)}`,
    );
  }
  return base;
}
