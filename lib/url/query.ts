// What follows the path in a link.
import { NoReverseMatch } from '../errors/classes.js';
import { isRecord, isScalar } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { encodeText } from './encode.js';
import { toWellFormed } from './unicode.js';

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
      if (!isScalar(value)) {
        throw new NoReverseMatch(`the query's ${show(key)} is ${show(value)}; turn it into a string first`);
      }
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
