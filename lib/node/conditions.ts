// Preconditions and ranges for GET and HEAD, after RFC 9110, sections 13 and 14.
import type { IncomingHttpHeaders } from 'node:http';

export interface Version {
  /** A strong entity tag, with its quotes. */
  readonly etag: string;
  /** In milliseconds, on a whole second. */
  readonly modified: number;
  readonly size: number;
}

export type Verdict =
  { readonly status: 200 | 206; readonly start: number; readonly end: number } | { readonly status: 304 | 412 | 416 };

const HTTP_DATE =
  /^[a-z]{3,9},? (?:\d\d[ -][a-z]{3}[ -]\d{2,4} \d\d:\d\d:\d\d GMT|[a-z]{3} [ \d]\d \d\d:\d\d:\d\d \d{4})$/i;

/** `NaN`, which fails every comparison, for anything but one HTTP date: `Date.parse` alone takes almost any text. */
function timeOf(header: string | undefined): number {
  return header !== undefined && HTTP_DATE.test(header)
    ? Date.parse(header.endsWith('GMT') ? header : `${header} GMT`)
    : NaN;
}

function lists(header: string, tags: readonly string[]): boolean {
  return header === '*' || (header.match(/(?:W\/)?"[^"]*"/g) ?? []).some((tag) => tags.includes(tag));
}

/** `end` is exclusive. */
export function judge(
  method: string | undefined,
  headers: IncomingHttpHeaders,
  { etag, modified, size }: Version,
): Verdict {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch, 'if-range': ifRange } = headers;
  if (ifMatch === undefined ? modified > timeOf(headers['if-unmodified-since']) : !lists(ifMatch, [etag])) {
    return { status: 412 };
  }
  if (
    ifNoneMatch === undefined
      ? modified <= timeOf(headers['if-modified-since'])
      : lists(ifNoneMatch, [etag, `W/${etag}`])
  ) {
    return { status: 304 };
  }

  const whole = { status: 200, start: 0, end: size } as const;
  const isCurrent = ifRange === undefined || ifRange === etag || timeOf(String(ifRange)) === modified;
  // Several ranges, another unit or a faulty range may be ignored.
  const range = method === 'GET' && isCurrent ? /^bytes=[ \t]*(\d*)-(\d*)$/i.exec(headers.range ?? '') : null;
  if (!range) return whole;
  const [, first, last] = range;
  if (first === '') {
    if (last === '') return whole;
    if (Number(last) === 0) return { status: 416 };
    return size === 0 ? whole : { status: 206, start: Math.max(0, size - Number(last)), end: size };
  }
  if (last !== '' && Number(last) < Number(first)) return whole;
  return Number(first) >= size
    ? { status: 416 }
    : { status: 206, start: Number(first), end: last === '' ? size : Math.min(size, Number(last) + 1) };
}
