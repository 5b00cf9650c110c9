// Decides what a request for a file gets, given its `If-*` and `Range` headers (RFC 9110, sections 13 and 14).

export interface Version {
  /**
   * The value of the `ETag` header, including its quotes. It is a strong ETag, unless the user has supplied a weak one
   * (`W/"…"`).
   */
  readonly etag: string;
  /**
   * The modification time in milliseconds, rounded down to a second. It is `NaN` if the file has a placeholder date,
   * such as the 1970 that a reproducible build gives every file.
   */
  readonly modified: number;
  /**
   * True if no other version of the file can have the same `modified` time, so that `If-Modified-Since` can be trusted.
   * It is false if, for example, the file has changed twice within one second.
   */
  readonly isDateSure: boolean;
  readonly size: number;
}

export type Selection =
  { readonly status: 200 | 206; readonly start: number; readonly end: number } | { readonly status: 304 | 412 | 416 };

const HTTP_DATE =
  /^[a-z]{3,9},? (?:\d\d[ -][a-z]{3}[ -]\d{2,4} \d\d:\d\d:\d\d GMT|[a-z]{3} [ \d]\d \d\d:\d\d:\d\d \d{4})$/i;

/**
 * Parses an HTTP date. Anything else gives `NaN`, which fails every comparison. The regex is needed because
 * `Date.parse` takes almost any text.
 */
function timeOf(header: string | undefined): number {
  return header !== undefined && HTTP_DATE.test(header)
    ? Date.parse(header.endsWith('GMT') ? header : `${header} GMT`)
    : NaN;
}

function lists(header: string, tags: readonly string[]): boolean {
  return header === '*' || (header.match(/(?:W\/)?"[^"]*"/g) ?? []).some((tag) => tags.includes(tag));
}

/**
 * Chooses the status for a request for a file, from the request's `If-*` and `Range` headers. For a 200 or 206, the
 * result also says which bytes to send, as the offsets `start` (inclusive) and `end` (exclusive).
 */
export function selectionFor(
  method: string,
  header: (name: string) => string | undefined,
  { etag, modified, isDateSure, size }: Version,
): Selection {
  const [ifMatch, ifNoneMatch, ifRange] = ['if-match', 'if-none-match', 'if-range'].map(header);
  const opaque = etag.replace(/^W\//, '');
  const strong = opaque === etag ? [etag] : [];
  if (ifMatch === undefined ? modified > timeOf(header('if-unmodified-since')) : !lists(ifMatch, strong)) {
    return { status: 412 };
  }
  if (
    ifNoneMatch === undefined
      ? isDateSure && modified <= timeOf(header('if-modified-since'))
      : lists(ifNoneMatch, [opaque, `W/${opaque}`])
  ) {
    return { status: 304 };
  }

  const whole = { status: 200, start: 0, end: size } as const;
  const isCurrent = ifRange === undefined || strong.includes(ifRange) || (isDateSure && timeOf(ifRange) === modified);
  // Only a single, well-formed byte range is supported. For any other `Range` header the whole file is sent, which RFC
  // 9110 allows.
  const range = method === 'GET' && isCurrent ? /^bytes=[ \t]*(\d*)-(\d*)$/i.exec(header('range') ?? '') : null;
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
