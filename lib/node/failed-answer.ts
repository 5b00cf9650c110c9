// Makes what a failed Node view has left behind fit for an error page: its headers, and the value that it threw.
import type { ServerResponse } from 'node:http';
import { show } from '../input/messages.js';
import { attempt } from '../input/predicates.js';

/** The headers that describe a body or say until when it is fresh. */
const BODY_HEADERS =
  /^(?:content-(?!security-policy)|(?:accept-ranges|etag|(?:x-accel-)?expires|last-modified|location|trailer|transfer-encoding)$)/;

/** `Cache-Control`, and the headers with its syntax that only a CDN reads, such as `CDN-Cache-Control`. */
const CACHE_HEADERS = /(?:^|-)cache-control$|^(?:surrogate|edge)-control$/;
const FORBIDS_CACHING = /^(?:no-store|no-cache|private)$/i;
const LIMITS_CACHING = /^(?:(?:must|proxy)-revalidate|no-transform|(?:max-age|s-maxage)=0)$/i;

/**
 * Removes the headers that were meant for the answer that an error page replaces. Others, such as CORS headers, stay.
 * So does a ban on caching, without any lifetime: `private, max-age=3600` becomes `private`.
 */
export function dropAnswerHeaders(res: ServerResponse): void {
  for (const name of res.getHeaderNames()) {
    if (BODY_HEADERS.test(name)) res.removeHeader(name);
    if (!CACHE_HEADERS.test(name)) continue;
    const directives = String(res.getHeader(name))
      .split(',')
      .map((directive) => directive.trim());
    const kept = directives.filter((directive) => FORBIDS_CACHING.test(directive) || LIMITS_CACHING.test(directive));
    if (kept.some((directive) => FORBIDS_CACHING.test(directive))) res.setHeader(name, kept.join(', '));
    else res.removeHeader(name);
  }
}

/**
 * Returns what to give a framework's `next` for a thrown value. Express reads `undefined` and `'route'` as no error,
 * and ends the process if it cannot print an object. Such values are wrapped in an `Error`.
 */
export function errorForFramework(thrown: unknown): object {
  if (typeof thrown !== 'object' || thrown === null) {
    return new Error(`a view threw ${attempt(() => show(thrown)) ?? 'a function'}`);
  }
  const isPrintable = attempt(() => {
    const { stack, status, statusCode, headers } = thrown as Record<string, unknown>;
    return `${stack || thrown.toString()} ${status} ${statusCode} ${typeof headers}`;
  });
  return isPrintable ? thrown : new Error('a view threw an object that cannot be printed', { cause: thrown });
}
