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

/** Returns true if a browser would normalise this percent-encoded path. It treats `/a/%2e%2e/b` like `/a/../b`. */
function wouldChangeRaw(path: string): boolean {
  return browserWouldChange(path.replace(/%2e/gi, '.'));
}

/**
 * Escapes the path at which the app is mounted, such as `/shop`, so that it can be put in front of links. The path is
 * untrusted: the client can choose it through a mount such as Express's `/:tenant`, or through a proxy's header.
 * Returns `undefined` if a browser would normalise it, as with `/..`.
 */
export function linkPrefix(mount: string): string | undefined {
  if (mount === '') return '';
  const prefix = escapeUnsafe(mount, /[^!-~]|["#'<>?\\`]|%(?![\da-f]{2})/giu)
    .replace(/^\/?/, '/')
    .replace(/(?<!\/)\/+$/, '')
    .replace(/^\/\//, '/%2F');
  return wouldChangeRaw(prefix) ? undefined : prefix;
}

/** Percent-encodes spaces, control characters and non-ASCII characters in a query, for a `Location` header. */
export function safeQuery(query: string): string {
  return escapeUnsafe(query, /[^!-~]/gu);
}

/**
 * Joins a path and a query, both as the client sent them, into the value of a `Location` header. Returns `undefined` if
 * a browser would follow it to a different path or host, as with `/a/../b` or `//evil.test`.
 */
export function toLocation(path: string, query: string): string | undefined {
  const safe = escapeUnsafe(path, /[^!-~]|\\/gu);
  return safe[0] !== '/' || wouldChangeRaw(safe) ? undefined : safe + safeQuery(query);
}
