// Recognises the errors that happen only because a client has disconnected. Those are not reported to the site's owner.
import { isRecord } from '../input/predicates.js';

/** Limits how far a chain of `error.cause` is followed, because the chain can be circular. */
const MOST_CAUSES = 8;

/** Returns the error, its `cause`, that error's `cause`, and so on. */
export function causesOf(error: unknown): unknown[] {
  const causes = [error];
  while (isRecord(error) && error.cause !== undefined && causes.length < MOST_CAUSES) {
    causes.push((error = error.cause));
  }
  return causes;
}

/**
 * Returns true for a plain `AbortError`, as caused by `controller.abort()` with no argument. An abort with a reason,
 * such as a timeout, does not count, because it may be a real failure that should be reported.
 */
export function isCancellation(error: unknown): boolean {
  return isRecord(error) && error.name === 'AbortError' && error.cause === undefined;
}

/** Returns true if the client of a Fetch request has disconnected, and that is what caused the error. */
export function isFetchDisconnect(request: Request, error: unknown): boolean {
  const causes = causesOf(error);
  const texts = causes.filter(isRecord).map(({ name, message }) => `${String(name)}: ${String(message)}`);
  // When a client disconnects during an upload, Deno does not abort `request.signal`. The only sign is that reading the
  // body fails with this message.
  if (request.bodyUsed && texts.some((text) => /^BadResource: Cannot read (?:request )?body/.test(text))) return true;
  const { signal } = request as Partial<Request>;
  if (!signal?.aborted) return false;
  if (causes.some((cause) => cause === signal.reason || isCancellation(cause))) return true;
  // If a client disconnects during an upload, reading the body fails. The error's message is "aborted" on Node, and
  // "Network connection lost." on workerd (Cloudflare Workers).
  return request.bodyUsed && texts.some((text) => /^Error: (?:aborted|Network connection lost\.)$/.test(text));
}
