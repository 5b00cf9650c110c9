// Encodes, matches and parses the text of URLs.

/**
 * Represents `%2F` in a decoded path, so that an escaped slash stays distinct from a `/` that separates segments. The
 * server's router uses the same character.
 */
export const ESCAPED_SLASH = '\udfff';

export function encodeText(text: string): string {
  // `encodeURI` throws on a lone surrogate, so each is replaced first. The `u` flag keeps valid pairs from matching.
  const wellFormed = text.replace(/[\ud800-\udfff]/gu, '\ufffd');
  return encodeURI(wellFormed).replace(/[?#]/g, encodeURIComponent).replace(/'/g, '%27');
}

export function encodePath(path: string): string {
  // U+DFFF is the placeholder for an escaped slash, but it is also the second half of some surrogate pairs, such as
  // that of the emoji U+1F3FF. The `u` flag keeps the regex from matching inside such a pair.
  return path
    .split(/\udfff/u)
    .map(encodeText)
    .join('%2F');
}

export function isDotSegment(segment: string): boolean {
  return segment === '.' || segment === '..';
}

/**
 * Returns true if a browser would not request this path as written. A browser removes `.` and `..` segments, and it
 * treats a leading `//` as the start of a host name.
 */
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
