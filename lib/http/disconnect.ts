// Tells a failure that a leaving client has caused from one that the site's owner must hear of.
import { isRecord } from '../input/predicates.js';

/** Bounds the walk along `cause`, which can lead in a circle. */
const MOST_CAUSES = 8;

/** Returns an error and the errors behind it, outermost first. */
export function causesOf(error: unknown): unknown[] {
  const causes = [error];
  while (isRecord(error) && error.cause !== undefined && causes.length < MOST_CAUSES) {
    causes.push((error = error.cause));
  }
  return causes;
}

/** Tells whether work was cancelled through a signal with no reason given. A timeout gives one, and so does not count. */
export function isCancellation(error: unknown): boolean {
  return isRecord(error) && error.name === 'AbortError' && error.cause === undefined;
}

/** Tells whether the client of a Fetch request has left, and the error comes from that. */
export function isFetchDisconnect(request: Request, error: unknown): boolean {
  const causes = causesOf(error);
  const texts = causes.filter(isRecord).map(({ name, message }) => `${String(name)}: ${String(message)}`);
  // Deno fails the read of a cut upload without aborting the signal.
  if (request.bodyUsed && texts.some((text) => /^BadResource: Cannot read (?:request )?body/.test(text))) return true;
  const { signal } = request as Partial<Request>;
  if (!signal?.aborted) return false;
  if (causes.some((cause) => cause === signal.reason || isCancellation(cause))) return true;
  // These are the words of Node and of workerd for a cut upload.
  return request.bodyUsed && texts.some((text) => /^Error: (?:aborted|Network connection lost\.)$/.test(text));
}
