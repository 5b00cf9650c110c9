import type { IncomingMessage } from 'node:http';
import { UNMOUNTED, type Mount } from '../protocol/address.js';
import { splitTarget } from '../url/target.js';
import type { Next } from './node-exchange.js';

/** What Express and Connect add to a request. */
interface MountedRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  /** Express: the `next` of the router, and the route, that the request has last entered. */
  next?: unknown;
  route?: unknown;
}

/** Where the framework has mounted the handler; `undefined` if the request is not below that at all. */
export function mountOf(req: MountedRequest, next: Next | undefined): Mount | undefined {
  const { url = '/', baseUrl, originalUrl = url } = req;
  // Outside middleware, an `originalUrl` comes from a rewrite, such as Fastify's.
  const mayBeConnect =
    next !== undefined && originalUrl !== url && (baseUrl === undefined || isCalledByConnect(req, next));
  // A mock may copy the whole URL into all three.
  if (baseUrl ? baseUrl === url && originalUrl === url : !mayBeConnect) return UNMOUNTED;
  const below = splitTarget(url).path;
  const whole = splitTarget(originalUrl).path;
  // Both frameworks turn what remains of a bare mount point into "/".
  const declared = baseUrl ? { path: baseUrl, isBare: below === '/' && whole === baseUrl } : UNMOUNTED;
  if (!mayBeConnect || !whole.startsWith(`${declared.path}/`)) return declared;
  // Connect keeps no `baseUrl`, so the mount point is what has been cut off.
  if (whole.endsWith(below)) return { path: whole.slice(0, -below.length), isBare: false };
  if (below === '/') return { path: whole, isBare: true };
  // It also hands "/site.json" to what is mounted at "/site".
  return below.startsWith('/.') && whole.endsWith(below.slice(1)) ? undefined : declared;
}

/** Inside Express, whose `baseUrl` is otherwise the whole truth. A wrapper's `next` is rarely called that. */
function isCalledByConnect(req: MountedRequest, next: Next): boolean {
  if (req.route || next === req.next) return false;
  return req.next === undefined ? req.baseUrl !== '' : next.name === 'next';
}
