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
    // If a status such as 999 was replaced with 502, overriding the property lets middleware still see the true one.
    // The client may get either, because some servers ignore this property and send the 502.
    return Object.defineProperty(copy, 'status', { value: status });
  }
}

/**
 * Returns a response whose headers may be changed: either `response` itself or a copy. Copying is avoided where
 * possible. It costs time, and on some servers the copied response loses its `Content-Length` header.
 */
export function withOwnHeaders(response: Response): Response {
  try {
    // This tests whether the headers are immutable, as they are in a response from `fetch` or `Response.redirect`. The
    // header name is made up, so `delete` changes nothing, but it throws if the headers are immutable.
    response.headers.delete('x-urls-sugar');
  } catch {
    return copyOf(response);
  }
  // A view might return one shared 204 response for every request. So a response without a body is copied, to keep one
  // request's headers from leaking into the next. A response with a body cannot be sent twice, and needs no copy.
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
