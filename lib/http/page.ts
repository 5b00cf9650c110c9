// The answers that the package writes itself.
import { reasonFor } from './http-error.js';

export interface Page {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | null;
}

export function plainPage(status: number, headers: Page['headers'] = {}): Page {
  return {
    status,
    headers: { 'Content-Type': 'text/plain; charset=utf-8', 'X-Content-Type-Options': 'nosniff', ...headers },
    body: `${status} ${reasonFor(status)}\n`,
  };
}

export function debugPage(explanation: string): Page {
  const escaped = explanation.replace(
    /[&<>"']/g,
    (char) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[char] ?? '&#39;',
  );
  return {
    ...plainPage(404, {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': "default-src 'none'",
      'Cache-Control': 'no-store',
    }),
    body: `<!doctype html>\n<html lang="en">\n<title>404 Not Found</title>\n<h1>404 Not Found</h1>\n<pre>${escaped}</pre>\n<p>You see this because the option <code>debug</code> is on.</p>\n`,
  };
}

function headersOf({ status, headers, body }: Page): Record<string, string> {
  return status === 204
    ? headers
    : { ...headers, 'Content-Length': String(new TextEncoder().encode(body ?? '').length) };
}

export function toResponse(page: Page): Response {
  return new Response(page.body, { status: page.status, headers: headersOf(page) });
}

/** The part of Node's `ServerResponse` that a page needs, so that this folder needs nothing from Node. */
export interface NodeResponse {
  readonly req?: { readonly method?: string | undefined };
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body?: string): unknown;
}

export function sendPage(res: NodeResponse, page: Page): void {
  res.writeHead(page.status, headersOf(page));
  // With `rejectNonStandardBodyWrites`, a body for HEAD would throw.
  res.end(res.req?.method === 'HEAD' ? undefined : (page.body ?? undefined));
}
