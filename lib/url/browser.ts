// Recognises paths that a browser or a URL parser would normalise, such as `/a/../b`, which becomes `/b`.
import { splitTarget } from './target.js';

const DOT_SEGMENT = /(?<=\/)\.\.?(?=\/|$)/g;

/**
 * Returns true if a browser that follows a link to this path would request a different one. Browsers remove `.` and
 * `..` segments, and read a leading `//` as the start of a host name.
 */
export function browserWouldChange(path: string): boolean {
  return path.startsWith('//') || (path.includes('/.') && path.search(DOT_SEGMENT) >= 0);
}

/**
 * Returns true if the path of a requested URL has a backslash, or a `.` or `..` segment (even as `%2e`). Such a path is
 * risky because the router does not normalise it, while a file system does. For example, `/files/./private/a` bypasses
 * a route that protects `/files/private/`, but still names a file in that folder.
 */
export function hasAmbiguousPath(target: string): boolean {
  // The first regex is a cheap pre-check. It rules out nearly every URL, so `splitTarget` rarely has to run.
  return /\\|\/(?:\.|%2e)/i.test(target) && /\\|\/(?:\.|%2e){1,2}(?:\/|$)/i.test(splitTarget(target).path);
}
