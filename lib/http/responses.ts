// Makes responses whose headers can be changed safely.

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
    // `fetch` can return a response that `new Response` refuses to copy, because its `statusText` is invalid or its
    // status is above 599. This second attempt leaves out `statusText`, and replaces a status above 599 with 502.
    const copy = new Response(body, { status: status > 599 ? 502 : status, headers });
    // If the copy was built with 502 in place of a status above 599, this makes `copy.status` show the original number.
    // A server that reads the response's internal state, rather than this property, still sends 502.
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
  // A response without a body is copied even if its headers are mutable. A view may return the same bodiless response
  // for many requests, and headers set for one request would then leak into the next.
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
