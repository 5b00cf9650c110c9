import { NoReverseMatch } from '../errors.js';
import { show } from '../messages.js';
import { isRecord } from '../options.js';
import { toWellFormed } from '../regex/charset.js';
import { isScalar } from './values.js';

const NEEDS_NO_ESCAPE = /^[\w.~!$&()*+,;=:@/-]*$/;
const LEFT_BY_ENCODE_URI: Readonly<Record<string, string>> = { "'": '%27', '?': '%3F', '#': '%23' };

export function needsNoEscape(text: string): boolean {
  return NEEDS_NO_ESCAPE.test(text);
}

/** The text must be well-formed Unicode. Slashes stay. */
export function encodeText(text: string): string {
  const encoded = encodeURI(text);
  return /['?#]/.test(encoded) ? encoded.replace(/['?#]/g, (char) => LEFT_BY_ENCODE_URI[char]) : encoded;
}

/** The inverse of `decodePath`. */
export function encodePath(path: string): string {
  return needsNoEscape(path)
    ? path
    : path
        .split(/\udfff/u)
        .map(encodeText)
        .join('%2F');
}

export function encodeQuery(query: unknown): string {
  if (query === undefined || query === null) return '';
  const text = (query instanceof URLSearchParams ? query : toSearchParams(query)).toString();
  return text && `?${text}`;
}

function toSearchParams(query: unknown): URLSearchParams {
  if (!isRecord(query) || Symbol.iterator in query) {
    throw new NoReverseMatch(`query must be a plain object or a URLSearchParams, not ${show(query)}`);
  }
  const params = new URLSearchParams();
  for (const [key, given] of Object.entries(query)) {
    for (const value of [given].flat()) {
      if (value === undefined || value === null) continue;
      if (!isScalar(value))
        throw new NoReverseMatch(`the query's ${show(key)} is ${show(value)}; turn it into a string first`);
      params.append(key, String(value));
    }
  }
  return params;
}

export function encodeFragment(fragment: unknown): string {
  if (fragment === undefined || fragment === null) return '';
  if (!isScalar(fragment)) throw new NoReverseMatch(`fragment must be a string, not ${show(fragment)}`);
  return `#${encodeText(toWellFormed(String(fragment)))}`;
}
