// Tells whether a failure under the Node handler comes only from the client having left.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import { isRecord } from '../input/predicates.js';
import { causesOf, isCancellation } from '../http/disconnect.js';

/** Node uses these error codes for piping or writing to a stream that has closed. */
const CLOSED_STREAM_CODES: readonly unknown[] = [
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_UNABLE_TO_PIPE',
  'ERR_STREAM_DESTROYED',
  'ERR_HTTP2_INVALID_STREAM',
];

export function isNodeDisconnect(req: IncomingMessage, res: ServerResponse, error: unknown): boolean {
  // Under HTTP/2 it is the stream that closes, while the connection may stay open.
  const output = (res as unknown as Partial<Http2ServerResponse>).stream ?? res;
  const isClosed = output.destroyed || req.socket?.destroyed;
  if (!isClosed || (output === res ? res.writableFinished && res.writableEnded : res.writableEnded)) return false;
  const causes = causesOf(error).filter(isRecord);
  // An `ECONNRESET` may also come from a request that the view made, so it counts only if it is this request's own
  // error. Body parsers mark a cut upload with a `type`.
  const isCutUpload = (cause: Readonly<Record<string, unknown>>): boolean =>
    (cause === (req.errored as unknown) && cause.code === 'ECONNRESET') || cause.type === 'request.aborted';
  if (causes.some(isCutUpload)) return true;
  // If the source of a `pipeline` fails, Node closes the response with that same error. The client has not left, so the
  // error must be reported.
  const ownError: NodeJS.ErrnoException | null = output.errored;
  if (ownError && causes.some(({ code }) => code === ownError.code)) return false;
  return causes.some((cause) => CLOSED_STREAM_CODES.includes(cause.code) || isCancellation(cause));
}
