// Values and URL text. In a decoded path U+DFFF stands for `%2F`, as in the router.
import type { SlotData } from '../data.js';

export function isText(value: unknown): value is string {
  return typeof value === 'string';
}

export function isNil(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function isScalar(value: unknown): boolean {
  // A string, number, boolean or bigint.
  return /^(st|n|b)/.test(typeof value);
}

export function isAbsent(value: unknown): boolean {
  return isNil(value) || (Array.isArray(value) && !value.length);
}

export function isInt(text: string): boolean {
  return /^\d+$/.test(text) && +text < 2 ** 53;
}

export function match(source: string | undefined, text: string): RegExpExecArray | null {
  return new RegExp(`^(?:${source})$`, 'u').exec(text);
}

export function itemsIn({ list }: SlotData, text: string): string[] {
  return list ? text.split(list[0]) : [text];
}

export function encode(text: string): string {
  return encodeURI(text.replace(/\p{Cs}/gu, '\ufffd')).replace(/['?#]/g, escape);
}

export function browserChanges(path: string): boolean {
  return /^\/\/|\/\.\.?(\/|$)/.test(path);
}

export function parseUrl(text: unknown): URL | undefined {
  try {
    return new URL(text as string);
  } catch {
    return undefined;
  }
}
