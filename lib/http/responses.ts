// Responses whose headers must change. One without a body can be sent again, so it is never changed in place.

/** A copy with headers of its own; the response itself if it is an upgrade or a network error that has none. */
export function copyOf(response: Response, body: ReadableStream | null = response.body): Response {
  try {
    return new Response(body, response);
  } catch {
    const { status, headers } = response;
    if (status < 200) return response;
    // `fetch` gives reason phrases and statuses that the constructor refuses. A server that cannot see the real one sends 502.
    const copy = new Response(body, { status: status > 599 ? 502 : status, headers });
    return Object.defineProperty(copy, 'status', { value: status });
  }
}

/** The response itself where that is safe, since a copy of a body costs time and, on some servers, its length. */
export function withOwnHeaders(response: Response): Response {
  try {
    // Those of a response from `fetch` or `Response.redirect` cannot be changed.
    response.headers.delete('x-urls-sugar');
  } catch {
    return copyOf(response);
  }
  return hasBody(response) ? response : copyOf(response);
}

function hasBody(response: Response): boolean {
  if (!('Deno' in globalThis)) return response.body !== null;
  // There a look at a text's `body` turns it into a stream, which is sent without its length.
  const { body } = response.clone();
  body?.cancel().catch(() => {});
  return body !== null;
}
