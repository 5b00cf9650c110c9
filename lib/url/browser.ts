// What a browser does to a path before it asks for it.
import { splitTarget } from './target.js';

export const DOT_SEGMENT = /(?<=\/)\.\.?(?=\/|$)/g;

/** Whether a browser would go somewhere else: it removes dot segments, and reads `//` as a host. */
export function browserWouldChange(path: string): boolean {
  return path.startsWith('//') || (path.includes('/.') && path.search(DOT_SEGMENT) >= 0);
}

/**
 * Tells whether a target, as it was sent, has a dot segment or a backslash in its path. Such a path means one thing to a
 * router, which reads it as it is, and another to a URL parser or a file system: `/files/./private/a`.
 */
export function hasAmbiguousPath(target: string): boolean {
  // The first test is quick, and nearly every request fails it.
  return /\\|\/(?:\.|%2e)/i.test(target) && /\\|\/(?:\.|%2e){1,2}(?:\/|$)/i.test(splitTarget(target).path);
}
