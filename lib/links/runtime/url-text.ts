// Encodes, matches and parses the text of URLs.

/** Stands for `%2F` in a decoded path, as it does in the router. */
export const ESCAPED_SLASH = '\udfff';

export function encodeText(text: string): string {
  // With the flag `u`, the class matches only a surrogate that has no partner. `encodeURI` would throw on one.
  const wellFormed = text.replace(/[\ud800-\udfff]/gu, '\ufffd');
  return encodeURI(wellFormed).replace(/[?#]/g, encodeURIComponent).replace(/'/g, '%27');
}

export function encodePath(path: string): string {
  // The flag `u` keeps the second half of a character such as U+1F3FF from being taken for an escaped slash.
  return path
    .split(/\udfff/u)
    .map(encodeText)
    .join('%2F');
}

export function isDotSegment(segment: string): boolean {
  return segment === '.' || segment === '..';
}

/** A browser removes dot segments from a path, and reads `//` at its start as a host. */
export function browserWouldChange(path: string): boolean {
  return path.startsWith('//') || path.split('/').some(isDotSegment);
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

export function matchWhole(source: string, text: string): RegExpExecArray | null {
  return new RegExp(`^(?:${source})$`, 'u').exec(text);
}

export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
