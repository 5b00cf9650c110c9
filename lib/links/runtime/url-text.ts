// Encodes, matches and parses the text of URLs.

/**
 * Represents `%2F` in a decoded path, so that an escaped slash stays distinct from a `/` that separates segments. The
 * server's router uses the same character.
 */
export const ESCAPED_SLASH = '\udfff';

export const LONGEST_HOSTNAME = 253;

export function encodeText(text: string): string {
  // `encodeURI` throws on a lone surrogate (half of a UTF-16 pair), so each one is first replaced with U+FFFD. Because
  // of the `u` flag, the regex does not match the halves of a complete pair.
  const wellFormed = text.replace(/[\ud800-\udfff]/gu, '\ufffd');
  return encodeURI(wellFormed).replace(/[?#]/g, encodeURIComponent).replace(/'/g, '%27');
}

export function encodePath(path: string): string {
  // In `path`, the character U+DFFF stands for an escaped slash, `%2F`. In UTF-16, the same code unit is also the
  // second half of some emoji. The `u` flag stops the regex from splitting such an emoji.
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
