// Makes responses whose headers can be changed safely. A response without a body is always copied first, because a view
// may reuse one such object for many requests, and headers set for one request would leak into the next.

/**
 * Copies a response, so that the copy's headers can be changed. A WebSocket upgrade (status 101) or `Response.error()`
 * cannot be copied, and is returned as it is.
 */
export function copyOf(response: Response, body: ReadableStream | null = response.body): Response {
  try {
    return new Response(body, response);
  } catch {
    const { status, headers } = response;
    if (status < 200) return response;
    // A response from `fetch` can have a `statusText`, or a status above 599, that `new Response` rejects. So the copy
    // omits the text, and is built with 502 in place of such a status. Its `status` property is then overridden with
    // the real value; a server that bypasses the property sends the 502.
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
    // Deleting a header that does not exist tests whether the headers are immutable. It throws if they are, as in a
    // response from `fetch` or `Response.redirect`.
    response.headers.delete('x-urls-sugar');
  } catch {
    return copyOf(response);
  }
  return hasBody(response) ? response : copyOf(response);
}

function hasBody(response: Response): boolean {
  if (!('Deno' in globalThis)) return response.body !== null;
  // On Deno, merely accessing `response.body` turns a string body into a stream, which is then sent without
  // `Content-Length`. So the body of a clone is inspected instead.
  const { body } = response.clone();
  body?.cancel().catch(() => {});
  return body !== null;
}
