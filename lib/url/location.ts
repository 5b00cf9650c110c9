// Text from a request that goes back into a link or a header.
import { browserWouldChange } from './browser.js';
import { encodeText } from './encode.js';
import { toWellFormed } from './unicode.js';

/** Escapes what a URL must not hold raw. Browsers read a backslash as a slash, and drop tabs and line breaks. */
function escapeUnsafe(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (char) => encodeText(toWellFormed(char)));
}

/** A browser takes `%2e` for a dot. */
function wouldChangeRaw(path: string): boolean {
  return browserWouldChange(path.replace(/%2e/gi, '.'));
}

/**
 * A mount point as the start of a link, or `undefined` if a browser would not keep it. The client may have
 * chosen it, through a mount such as `/:tenant` or a proxy's header.
 */
export function linkPrefix(mount: string): string | undefined {
  if (mount === '') return '';
  const prefix = escapeUnsafe(mount, /[^!-~]|["#'<>?\\`]|%(?![\da-f]{2})/giu)
    .replace(/^\/?/, '/')
    .replace(/(?<!\/)\/+$/, '')
    .replace(/^\/\//, '/%2F');
  return wouldChangeRaw(prefix) ? undefined : prefix;
}

/** The raw query, fit for a `Location`. */
export function safeQuery(query: string): string {
  return escapeUnsafe(query, /[^!-~]/gu);
}

/** The raw path and query as a `Location`, or `undefined` if a browser would follow it to another path or host. */
export function toLocation(path: string, query: string): string | undefined {
  const safe = escapeUnsafe(path, /[^!-~]|\\/gu);
  return safe[0] !== '/' || wouldChangeRaw(safe) ? undefined : safe + safeQuery(query);
}
