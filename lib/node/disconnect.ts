// Tells whether an error in the Node handler was caused only by the client disconnecting.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { isRecord } from '../input/predicates.js';
import { causesOf, isCancellation } from '../http/disconnect.js';

/** Node uses these error codes for piping or writing to a stream that has closed. */
const CLOSED_STREAM_CODES: readonly unknown[] = [
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_UNABLE_TO_PIPE',
  'ERR_STREAM_DESTROYED',
  'ERR_HTTP2_INVALID_STREAM',
];

/** The HTTP/2 requests that their client has reset. Each is dropped together with its request. */
const resetByClient = new WeakSet<IncomingMessage>();

/**
 * Notes when the client resets an HTTP/2 request. Node then tells `pipeline(req, res)`, which destroys the stream with
 * an error of its own. After that, nothing shows which side gave up first.
 */
export function watchForReset(req: IncomingMessage): void {
  const { stream } = req as unknown as Partial<Http2ServerRequest>;
  if (stream) req.once('aborted', () => stream.destroyed || resetByClient.add(req));
}

export function isNodeDisconnect(req: IncomingMessage, res: ServerResponse, error: unknown): boolean {
  // When an HTTP/2 client abandons a request, only that request's stream closes, and the connection may stay open. So
  // under HTTP/2 the stream is checked.
  const output = (res as unknown as Partial<Http2ServerResponse>).stream ?? res;
  const isClosed = output.destroyed || req.socket?.destroyed;
  if (!isClosed || (output === res ? res.writableFinished && res.writableEnded : res.writableEnded)) return false;
  const causes = causesOf(error).filter(isRecord);
  // Detects an upload that the client aborted. There are two signs:
  // - An `ECONNRESET` error on `req` itself. Any other `ECONNRESET` may come from, say, the view's database connection.
  // - An error with the type `request.aborted`, which body parsers throw.
  const isCutUpload = (cause: Readonly<Record<string, unknown>>): boolean =>
    (cause === (req.errored as unknown) && cause.code === 'ECONNRESET') || cause.type === 'request.aborted';
  if (causes.some(isCutUpload)) return true;
  // A closed response does not always mean a disconnect. In `pipeline(source, res)`, a failing source makes Node
  // destroy the response with the source's error. That is a real failure, which must be reported.
  const ownError: NodeJS.ErrnoException | null = resetByClient.has(req) ? null : output.errored;
  if (ownError && causes.some(({ code }) => code === ownError.code)) return false;
  return causes.some((cause) => CLOSED_STREAM_CODES.includes(cause.code) || isCancellation(cause));
}
