import type { IncomingMessage } from 'node:http';
import { UNMOUNTED, type Mount } from '../http/dispatcher.js';
import { splitTarget } from '../url/target.js';

/** What Express and Connect add to a request. */
interface MountedRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
}

/** Where the host has mounted the handler; `undefined` if the request is not below that at all. */
export function mountOf(
  { url = '/', baseUrl, originalUrl = url }: MountedRequest,
  isMiddleware: boolean,
): Mount | undefined {
  // Outside middleware, an `originalUrl` comes from a rewrite, such as Fastify's.
  if (baseUrl === '' || (baseUrl === undefined && (originalUrl === url || !isMiddleware))) return UNMOUNTED;
  const below = splitTarget(url).path;
  const whole = splitTarget(originalUrl).path;
  // Both hosts turn what remains of a bare mount point into "/".
  if (baseUrl !== undefined) return { path: baseUrl, isBare: below === '/' && whole === baseUrl };
  // Connect has no `baseUrl`, so the mount point is what it cut off.
  if (whole.endsWith(below)) return { path: whole.slice(0, -below.length), isBare: false };
  if (below === '/') return { path: whole, isBare: true };
  // It also hands "/site.json" to what is mounted at "/site".
  return below.startsWith('/.') && whole.endsWith(below.slice(1)) ? undefined : UNMOUNTED;
}
