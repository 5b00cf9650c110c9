// Makes text from a request safe to send back in a link or a `Location` header.
import { browserWouldChange } from './browser.js';
import { encodeText } from './encode.js';
import { toWellFormed } from './unicode.js';

/**
 * Percent-encodes the characters that `unsafe` matches, so that a browser does not misread them. For example, a browser
 * reads an unencoded backslash in a path as a slash, and drops tabs and line breaks.
 */
function escapeUnsafe(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (char) => encodeText(toWellFormed(char)));
}

/** Returns true if a browser would normalise this percent-encoded path. Browsers read `/a/%2e%2e/b` as `/a/../b`. */
function wouldChangeRaw(path: string): boolean {
  return browserWouldChange(path.replace(/%2e/gi, '.'));
}

/**
 * Escapes a mount point, such as `/shop`, so that it can be put in front of links. It can come from the client: if
 * Express mounts the handler at `/:tenant`, it is the first segment of the requested URL. Returns `undefined` for a
 * path such as `/..`, because a browser would normalise the link and go somewhere else.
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
