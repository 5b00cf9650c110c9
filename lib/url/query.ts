// What follows the path in a link.
import { isRecord, isScalar } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { failReverse } from '../errors/options.js';
import { encodeText } from './encode.js';
import { toWellFormed } from './unicode.js';

const PLAIN_IN_QUERY = /^[\w*.-]*$/;

function encodePair(key: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  if (!isScalar(value)) {
    failReverse(`the query's ${show(key)} is ${show(value)}; turn it into a string first`);
  }
  const text = String(value);
  const isPlain = PLAIN_IN_QUERY.test(key) && PLAIN_IN_QUERY.test(text);
  return isPlain ? `${key}=${text}` : new URLSearchParams([[key, text]]).toString();
}

export function encodeQuery(query: unknown): string {
  if (query === undefined || query === null) return '';
  if (query instanceof URLSearchParams) return `?${query.toString()}`.replace(/^\?$/, '');
  if (!isRecord(query) || Symbol.iterator in query) {
    failReverse(`query must be a plain object or a URLSearchParams, not ${show(query)}`);
  }
  let text = '';
  for (const key of Object.keys(query)) {
    const given = query[key];
    for (const value of Array.isArray(given) ? given : [given]) {
      const pair = encodePair(key, value);
      if (pair) text += (text ? '&' : '?') + pair;
    }
  }
  return text;
}

export function encodeFragment(fragment: unknown): string {
  if (fragment === undefined || fragment === null) return '';
  if (!isScalar(fragment)) failReverse(`fragment must be a string, not ${show(fragment)}`);
  return `#${encodeText(toWellFormed(String(fragment)))}`;
}
