// From a path as it was sent to the text that rows match.
import { isWellFormed } from './unicode.js';

/**
 * Stands for `%2F` in a decoded path. It is half a surrogate pair, which UTF-8 cannot encode, so no
 * client can send it; to a regex it is one character that is not a slash.
 */
export const ESCAPED_SLASH = '\udfff';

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

export function restoreSlashes(text: string): string {
  // In Unicode mode the regex passes over the same unit where it is the second half of a pair.
  return text.includes(ESCAPED_SLASH) ? text.replace(/\udfff/gu, '/') : text;
}

export function escapeSlashes(text: string): string {
  return text.replaceAll('/', ESCAPED_SLASH);
}
