// Formats strings and property names as JavaScript source. The command `urls-sugar lock` needs this when its messages
// suggest code to fix a broken URL.
import { isIdentifier } from '../../regex/parse.js';

export function stringLiteral(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function memberAccess(object: string, key: string): string {
  return isIdentifier(key) ? `${object}.${key}` : `${object}[${stringLiteral(key)}]`;
}

export function propertyKey(key: string): string {
  return isIdentifier(key) ? key : stringLiteral(key);
}
