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
 * Works out the path prefix at which Express or Connect has mounted the handler, such as `/site` for `app.use('/site',
 * handler)`. Returns `undefined` if the request's path is not really below that prefix.
 */
export function mountOf(req: MountedRequest, next: Next | undefined): Mount | undefined {
  const { url = '/', baseUrl, originalUrl = url } = req;
  // Connect strips the mount prefix from `url`, so that it differs from `originalUrl`. A URL rewrite, such as
  // Fastify's, has the same effect. So a Connect mount is assumed only if the handler was also given a `next`.
  const mayBeConnect =
    next !== undefined && originalUrl !== url && (baseUrl === undefined || isCalledByConnect(req, next));
  // Some mock requests in tests have the whole URL in each of `url`, `baseUrl` and `originalUrl`. Their `baseUrl` must
  // not be taken for a mount prefix.
  if (baseUrl ? baseUrl === url && originalUrl === url : !mayBeConnect) return UNMOUNTED;
  const below = splitTarget(url).path;
  const whole = splitTarget(originalUrl).path;
  // With the handler mounted at `/site`, both `/site` and `/site/` arrive with `url` set to `/`. `isBare` records that
  // the client left out the slash.
  const declared = baseUrl ? { path: baseUrl, isBare: below === '/' && whole === baseUrl } : UNMOUNTED;
  if (!mayBeConnect || !whole.startsWith(`${declared.path}/`)) return declared;
  // Connect sets no `baseUrl`, so the mount prefix is found by removing `url` from the end of `originalUrl`. For
  // example, `/site/a` and `/a` give `/site`.
  if (whole.endsWith(below)) return { path: whole.slice(0, -below.length), isBare: false };
  if (below === '/') return { path: whole, isBare: true };
  // Connect also hands `/site.json` to a handler mounted at `/site`. That path is not below the mount point.
  return below.startsWith('/.') && whole.endsWith(below.slice(1)) ? undefined : declared;
}

/**
 * Guesses whether the handler was called by a Connect app that is itself mounted in Express. In that case `baseUrl`
 * holds only Express's share of the mount prefix. One clue is that Connect's callback is a function named `next`,
 * whereas a callback from the user's own code rarely is.
 */
function isCalledByConnect(req: MountedRequest, next: Next): boolean {
  if (req.route || next === req.next) return false;
  return req.next === undefined ? req.baseUrl !== '' : next.name === 'next';
}
