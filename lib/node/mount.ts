import type { IncomingMessage } from 'node:http';
import { UNMOUNTED, type Mount } from '../protocol/address.js';
import { splitTarget } from '../url/target.js';
import type { Next } from './node-exchange.js';

/** Express and Connect add these members to Node's request. */
interface MountedRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  /**
   * Express keeps here the `next` function of the router that the request last entered, and in `route` the route that
   * it last entered.
   */
  next?: unknown;
  route?: unknown;
}

/**
 * Works out where Express or Connect has mounted the handler. Returns `undefined` if the request is not really below
 * that mount point.
 */
export function mountOf(req: MountedRequest, next: Next | undefined): Mount | undefined {
  const { url = '/', baseUrl, originalUrl = url } = req;
  // A changed `url` means a Connect mount only if the handler was called as middleware. Otherwise it comes from a
  // rewrite, such as Fastify's.
  const mayBeConnect =
    next !== undefined && originalUrl !== url && (baseUrl === undefined || isCalledByConnect(req, next));
  // Some test mocks copy the whole URL into `url`, `baseUrl` and `originalUrl`. That is not a mount.
  if (baseUrl ? baseUrl === url && originalUrl === url : !mayBeConnect) return UNMOUNTED;
  const below = splitTarget(url).path;
  const whole = splitTarget(originalUrl).path;
  // For a request to the mount point itself, such as `/site`, Express and Connect both set `url` to `/`.
  const declared = baseUrl ? { path: baseUrl, isBare: below === '/' && whole === baseUrl } : UNMOUNTED;
  if (!mayBeConnect || !whole.startsWith(`${declared.path}/`)) return declared;
  // Connect sets no `baseUrl`, so the mount point is whatever `originalUrl` has before `url`.
  if (whole.endsWith(below)) return { path: whole.slice(0, -below.length), isBare: false };
  if (below === '/') return { path: whole, isBare: true };
  // Connect also hands `/site.json` to a handler mounted at `/site`. That path is not below the mount point.
  return below.startsWith('/.') && whole.endsWith(below.slice(1)) ? undefined : declared;
}

/**
 * Detects a Connect app that is mounted inside Express, where `baseUrl` lacks Connect's part. Connect's callback is a
 * function named `next`, and a wrapper's rarely is.
 */
function isCalledByConnect(req: MountedRequest, next: Next): boolean {
  if (req.route || next === req.next) return false;
  return req.next === undefined ? req.baseUrl !== '' : next.name === 'next';
}
