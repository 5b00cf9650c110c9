// What a browser does to a path before it asks for it.

export const DOT_SEGMENT = /(?<=\/)\.\.?(?=\/|$)/g;

/** Whether a browser would go somewhere else: it removes dot segments, and reads `//` as a host. */
export function browserWouldChange(path: string): boolean {
  return path.startsWith('//') || (path.includes('/.') && path.search(DOT_SEGMENT) >= 0);
}
