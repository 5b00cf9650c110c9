// Patches Node's response object so that the router can amend what middleware and views write to it. `keepVary`
// protects the router's `Vary` header from being overwritten, and `dropBody` discards the response's body.
import type { ServerResponse } from 'node:http';
import { groupBy } from '../maps.js';
import type { Callable } from '../views/marks.js';

/**
 * Patches `res.writeHead` to call `amend` just before the headers are sent. Any headers passed to `writeHead` are set
 * on the response first, so that `amend` can see and change them.
 */
function beforeHeaders(res: ServerResponse, amend: () => void): void {
  const writeHead = res.writeHead as Callable;
  res.writeHead = ((status: number, ...more: unknown[]) => {
    if (res.headersSent) return writeHead.call(res, status, ...more);
    const given = more.find((each) => typeof each === 'object' && each !== null) ?? {};
    for (const fields of groupBy(pairsIn(given), ([name]) => name.toLowerCase()).values()) {
      const [[name, first]] = fields;
      res.setHeader(name, fields.length === 1 ? (first as string) : fields.flatMap(([, value]) => value as string));
    }
    amend();
    return writeHead.call(res, status, ...more.filter((each) => typeof each === 'string'));
  }) as ServerResponse['writeHead'];
}

/** `writeHead` takes its headers as an object, as a list of pairs, or as a flat list of names and values. */
function pairsIn(headers: object): [string, unknown][] {
  if (!Array.isArray(headers)) return Object.entries(headers);
  if (Array.isArray(headers[0])) return headers as [string, unknown][];
  return headers.flatMap((name, at) => (at % 2 === 0 ? [[name as string, headers[at + 1]] as [string, unknown]] : []));
}

/**
 * Adds request header names, such as `Accept-Language`, to the response's `Vary` header. CORS middleware often
 * overwrites `Vary` later, so the names are added again just before the headers are sent.
 */
export function keepVary(res: ServerResponse, names: string): void {
  const add = (): void => {
    const present = [res.getHeader('Vary') ?? []].flat().join(', ');
    const known = present.toLowerCase().split(/\s*,\s*/);
    const missing = names.split(', ').filter((name) => !known.includes(name.toLowerCase()));
    if (missing.length > 0) res.setHeader('Vary', [present, ...missing].filter(Boolean).join(', '));
  };
  add();
  beforeHeaders(res, add);
}

/**
 * Patches `res` so that anything written to its body is discarded, while the status and headers are still sent. The
 * patch is active only while `isDropping()` returns true.
 */
export function dropBody(res: ServerResponse, isDropping: () => boolean): void {
  const [write, end] = [res.write, res.end] as Callable[];
  const callbacksIn = (given: unknown[]): Callable[] =>
    given.filter((each) => typeof each === 'function') as Callable[];
  beforeHeaders(res, () => {
    if (isDropping()) for (const name of ['Content-Length', 'Content-Encoding']) res.removeHeader(name);
  });
  res.write = ((...given: unknown[]) => {
    if (!isDropping()) return write.apply(res, given);
    if (!res.headersSent) res.writeHead(res.statusCode);
    for (const callback of callbacksIn(given)) queueMicrotask(callback);
    return true;
  }) as ServerResponse['write'];
  res.end = ((...given: unknown[]) =>
    end.apply(res, isDropping() ? callbacksIn(given) : given)) as ServerResponse['end'];
}
