// Makes responses whose headers can be changed safely. A view may return one response without a body again and again,
// so such a response is always copied.

/** Returns a copy with headers of its own. An upgrade or a network error cannot be copied, and is returned as it is. */
export function copyOf(response: Response, body: ReadableStream | null = response.body): Response {
  try {
    return new Response(body, response);
  } catch {
    const { status, headers } = response;
    if (status < 200) return response;
    // A response from `fetch` can have a reason phrase or a status that the constructor refuses. A status above 599 is
    // put back as a property; a server that ignores that property sends 502.
    const copy = new Response(body, { status: status > 599 ? 502 : status, headers });
    return Object.defineProperty(copy, 'status', { value: status });
  }
}

/**
 * Returns a response whose headers may be changed. It avoids a copy where it can, because copying costs time and makes
 * some servers lose the body's length.
 */
export function withOwnHeaders(response: Response): Response {
  try {
    // This throws if the headers are immutable, as those from `fetch` and `Response.redirect` are.
    response.headers.delete('x-urls-sugar');
  } catch {
    return copyOf(response);
  }
  return hasBody(response) ? response : copyOf(response);
}

function hasBody(response: Response): boolean {
  if (!('Deno' in globalThis)) return response.body !== null;
  // On Deno, reading `body` turns a text into a stream, which is then sent without its length. So a clone is read
  // instead.
  const { body } = response.clone();
  body?.cancel().catch(() => {});
  return body !== null;
}
