// Recognises the paths that a browser or a URL parser would change before it asks for them.
import { splitTarget } from './target.js';

export const DOT_SEGMENT = /(?<=\/)\.\.?(?=\/|$)/g;

/**
 * Returns true if a browser would not ask for this very path. It removes `.` and `..` segments, and reads a leading
 * `//` as the start of a host.
 */
export function browserWouldChange(path: string): boolean {
  return path.startsWith('//') || (path.includes('/.') && path.search(DOT_SEGMENT) >= 0);
}

/**
 * Tells whether a target, as it was sent, has a dot segment or a backslash in its path. Such a path means one thing to a
 * router, which reads it as it is, and another to a URL parser or a file system: `/files/./private/a`.
 */
export function hasAmbiguousPath(target: string): boolean {
  // The first regex is a quick filter that nearly every request fails, which spares it the splitting of its target.
  return /\\|\/(?:\.|%2e)/i.test(target) && /\\|\/(?:\.|%2e){1,2}(?:\/|$)/i.test(splitTarget(target).path);
}
