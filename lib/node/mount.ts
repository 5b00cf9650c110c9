import type { IncomingMessage } from 'node:http';
import { UNMOUNTED, type Mount } from '../protocol/address.js';
import { splitTarget } from '../url/target.js';
import type { Next } from './node-exchange.js';

/** Express and Connect add these properties to Node's request. */
interface MountedRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  /**
   * Express sets `req.next` to the `next` function of the router that is handling the request. It sets `req.route` once
   * the request has matched a route, such as one from `app.get()`.
   */
  next?: unknown;
  route?: unknown;
}

/**
 * Returns the mount point under Express or Connect: `/site` for `app.use('/site', handler)`. Returns `undefined` if the
 * request is not for this handler. That happens because Connect also sends it `/site.json`.
 */
export function mountOf(req: MountedRequest, next: Next | undefined): Mount | undefined {
  const { url = '/', baseUrl, originalUrl = url } = req;
  // Connect strips the mount point from `url` and keeps the full URL in `originalUrl`, so a difference between them
  // suggests a Connect mount. Fastify's URL rewriting also makes them differ, without any mount. To rule Fastify out,
  // this also requires a `next` callback, which Fastify does not pass.
  const mayBeConnect =
    next !== undefined && originalUrl !== url && (baseUrl === undefined || isCalledByConnect(req, next));
  // Express puts the mount point in `baseUrl` and strips it from `url`. But a mock request in a test may set `url`,
  // `baseUrl` and `originalUrl` all to the same URL. Nothing was stripped then, so the handler counts as not mounted.
  if (baseUrl ? baseUrl === url && originalUrl === url : !mayBeConnect) return UNMOUNTED;
  const below = splitTarget(url).path;
  const whole = splitTarget(originalUrl).path;
  // With the handler mounted at `/site`, both `/site` and `/site/` arrive with `url` set to `/`. `isBare` is true for
  // `/site`, so that the router can redirect that request to `/site/`.
  const declared = baseUrl ? { path: baseUrl, isBare: below === '/' && whole === baseUrl } : UNMOUNTED;
  if (!mayBeConnect || !whole.startsWith(`${declared.path}/`)) return declared;
  // Connect sets no `baseUrl`, so the mount point is found by removing `url` from the end of `originalUrl`. For
  // example, `/site/a` and `/a` give `/site`.
  if (whole.endsWith(below)) return { path: whole.slice(0, -below.length), isBare: false };
  if (below === '/') return { path: whole, isBare: true };
  // Connect also sends `/site.json` to a handler mounted at `/site`, with `url` set to `/.json`. That path is not below
  // `/site/`, so the result is `undefined` and the handler skips the request.
  return below.startsWith('/.') && whole.endsWith(below.slice(1)) ? undefined : declared;
}

/**
 * Guesses whether the handler is mounted in a Connect app that is itself mounted in Express, as in
 * `express().use('/a', connect().use('/b', handler))`. There `baseUrl` is only `/a`, but the mount point is `/a/b`.
 */
function isCalledByConnect(req: MountedRequest, next: Next): boolean {
  if (req.route || next === req.next) return false;
  // The check above has ruled out Express as the caller, so it is Connect or a user's wrapper function. Connect names
  // its callback `next`, which a wrapper rarely does.
  return req.next === undefined ? req.baseUrl !== '' : next.name === 'next';
}
