// Makes text from a request safe to send back in a link or a `Location` header.
import { browserWouldChange } from './browser.js';
import { encodeText } from './encode.js';
import { toWellFormed } from './unicode.js';

/**
 * Percent-encodes the characters that `unsafe` matches. Left raw, a backslash would be read by a browser as a slash,
 * and a tab or line break would be dropped.
 */
function escapeUnsafe(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (char) => encodeText(toWellFormed(char)));
}

/** Like `browserWouldChange`, for a path that is still encoded. A browser reads `%2e` as a dot. */
function wouldChangeRaw(path: string): boolean {
  return browserWouldChange(path.replace(/%2e/gi, '.'));
}

/**
 * Turns a mount point into the start of a link, or returns `undefined` if a browser would change it. It cannot be
 * trusted, because the client may have chosen it through a mount such as `/:tenant` or a proxy's header.
 */
export function linkPrefix(mount: string): string | undefined {
  if (mount === '') return '';
  const prefix = escapeUnsafe(mount, /[^!-~]|["#'<>?\\`]|%(?![\da-f]{2})/giu)
    .replace(/^\/?/, '/')
    .replace(/(?<!\/)\/+$/, '')
    .replace(/^\/\//, '/%2F');
  return wouldChangeRaw(prefix) ? undefined : prefix;
}

/** Escapes whatever in a raw query a `Location` header cannot carry. */
export function safeQuery(query: string): string {
  return escapeUnsafe(query, /[^!-~]/gu);
}

/**
 * Joins a raw path and query into a `Location`. Returns `undefined` if a browser would follow it to another path or
 * host.
 */
export function toLocation(path: string, query: string): string | undefined {
  const safe = escapeUnsafe(path, /[^!-~]|\\/gu);
  return safe[0] !== '/' || wouldChangeRaw(safe) ? undefined : safe + safeQuery(query);
}
