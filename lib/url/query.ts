// Writes the query and the fragment of a link.
import { isRecord, isScalar } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { failReverse } from '../input/options.js';
import { encodeText } from './encode.js';
import { toWellFormed } from './unicode.js';

export function encodeQuery(query: unknown): string {
  if (query === undefined || query === null) return '';
  const text = (query instanceof URLSearchParams ? query : toSearchParams(query)).toString();
  return text && `?${text}`;
}

function toSearchParams(query: unknown): URLSearchParams {
  if (!isRecord(query) || Symbol.iterator in query) {
    failReverse(`query must be a plain object or a URLSearchParams, not ${show(query)}`);
  }
  const params = new URLSearchParams();
  for (const key of Object.keys(query)) {
    const given = query[key];
    for (const value of Array.isArray(given) ? given : [given]) {
      if (value === undefined || value === null) continue;
      if (!isScalar(value)) failReverse(`the query's ${show(key)} is ${show(value)}; turn it into a string first`);
      params.append(key, String(value));
    }
  }
  return params;
}

export function encodeFragment(fragment: unknown): string {
  if (fragment === undefined || fragment === null) return '';
  if (!isScalar(fragment)) failReverse(`fragment must be a string, not ${show(fragment)}`);
  return `#${encodeText(toWellFormed(String(fragment)))}`;
}
