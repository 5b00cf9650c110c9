// Builds and sends the responses that the router generates itself, such as redirects and default error pages.
import { isRecord } from '../input/predicates.js';
import { accumulates, addToFetch, mergeHeaders, type HeaderFields } from './headers.js';
import { reasonFor } from './http-error.js';

export interface Page {
  readonly status: number;
  readonly headers: HeaderFields;
  readonly body: string | null;
}

export function plainPage(status: number, headers: HeaderFields = {}, type = 'text/plain'): Page {
  return {
    status,
    headers: mergeHeaders({ 'X-Content-Type-Options': 'nosniff' }, headers, {
      'Content-Type': `${type}; charset=utf-8`,
    }),
    body: `${status} ${reasonFor(status)}\n`,
  };
}

export function redirectPage(status: number, location: string): Page {
  return { status, headers: { Location: location }, body: null };
}

export function debugPage(explanation: string): Page {
  const escaped = explanation.replace(
    /[&<>"']/g,
    (char) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[char] ?? '&#39;',
  );
  return {
    ...plainPage(
      404,
      {
        'Content-Security-Policy': "default-src 'none'",
        'Cache-Control': 'no-store',
      },
      'text/html',
    ),
    body: `<!doctype html>\n<html lang="en">\n<title>404 Not Found</title>\n<h1>404 Not Found</h1>\n<pre>${escaped}</pre>\n<p>You see this because the option <code>debug</code> is on.</p>\n`,
  };
}

function headersOf({ status, headers, body }: Page): HeaderFields {
  if (status === 204) return headers;
  return mergeHeaders(headers, { 'Content-Length': String(new TextEncoder().encode(body ?? '').length) });
}

export function toResponse(page: Page): Response {
  return new Response(page.body, { status: page.status, headers: addToFetch(new Headers(), headersOf(page)) });
}

/**
 * The parts of Node's `ServerResponse` that are needed to send a response. They are declared here so that this folder
 * imports nothing from Node.
 */
export interface NodeResponse {
  readonly req?: { readonly method?: string | undefined; readonly httpVersionMajor?: number };
  getHeader(name: string): unknown;
  setHeader(name: string, value: string | readonly string[]): unknown;
  removeHeader(name: string): unknown;
  writeHead(status: number): unknown;
  end(body?: string): unknown;
}

/** HTTP/2 has no headers about the connection, and Node refuses to send an answer that has one. */
const CONNECTION_HEADERS = [
  'connection',
  'http2-settings',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
];

/** Adds headers to an answer of the router's own, and removes any that its version of HTTP cannot carry. */
export function addToNode(res: NodeResponse, fields: HeaderFields): void {
  const forbidden = res.req?.httpVersionMajor === 2 ? CONNECTION_HEADERS : [];
  for (const name of forbidden) res.removeHeader(name);
  for (const [name, value] of Object.entries(fields)) {
    if (forbidden.includes(name.toLowerCase())) continue;
    const before = accumulates(name) ? (res.getHeader(name) as string | string[] | undefined) : undefined;
    res.setHeader(name, before === undefined ? value : [before, value].flat());
  }
}

/**
 * Removes `Content-Disposition` and `Content-Encoding`, which a view may have set before it failed. Left on the error
 * page, they would make a browser download that page, or fail to decode it.
 */
export function dropPackaging(res: NodeResponse): void {
  for (const name of ['Content-Disposition', 'Content-Encoding']) res.removeHeader(name);
}

export function sendPage(res: NodeResponse, page: Page): void {
  if (page.body !== null) dropPackaging(res);
  addToNode(res, headersOf(page));
  res.writeHead(page.status);
  // A response to HEAD gets no body. Node throws if we write one and the server was created with the option
  // `rejectNonStandardBodyWrites`.
  res.end(res.req?.method === 'HEAD' ? undefined : (page.body ?? undefined));
}

/** Recognises a `Response` by its members. `instanceof` would fail on servers that replace the global class. */
export function isResponse(value: unknown): value is Response {
  return isRecord(value) && typeof value.status === 'number' && typeof value.arrayBuffer === 'function';
}

export function isRequest(value: unknown): value is Request {
  return (
    isRecord(value) && typeof value.url === 'string' && typeof value.arrayBuffer === 'function' && 'method' in value
  );
}
