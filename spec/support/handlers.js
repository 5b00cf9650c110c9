// Both handlers behind one face, so that one suite runs on each.
import { createRouter } from 'urls-sugar';
import { toFetchHandler } from 'urls-sugar/http';
import { toNodeHandler } from 'urls-sugar/node';
import { serve } from './http.js';

const askFetch =
  (handler) =>
  async (path, { headers: { host = 'site.test', ...headers } = {}, isRaw, ...options } = {}) => {
    const url = `http://${host}${path}`;
    const request = new Request(url, { ...options, headers });
    // Deno and workerd hand over the target as it was sent, which the constructor here does not.
    const response = await handler(isRaw ? Object.defineProperty(request, 'url', { value: url }) : request);
    return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
  };

/**
 * `view(textOf)` answers with that text, or passes if it is `undefined`. `middleware(act)` runs `act(context)`,
 * which may throw or return headers to set, and goes on. `site` serves a table, and returns `ask`.
 */
export const HANDLERS = {
  node: {
    toHandler: toNodeHandler,
    view: (textOf) => (_req, res, context) => {
      const text = textOf(context);
      return text === undefined ? context.pass() : res.end(text);
    },
    middleware: (act) => (_req, res, next, context) => {
      for (const [name, value] of Object.entries({ ...act(context) })) res.setHeader(name, value);
      next();
    },
    header: (req, name) => req.headers[name],
    site: (t, entries, options, routerOptions) =>
      serve(t, toNodeHandler(createRouter(entries, routerOptions), options)),
  },
  fetch: {
    toHandler: toFetchHandler,
    view: (textOf) => (_request, context) => {
      const text = textOf(context);
      return text === undefined ? context.pass() : new Response(text, { status: context.status });
    },
    middleware: (act) => async (_request, next, context) => {
      const headers = { ...act(context) };
      const response = await next();
      for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
      return response;
    },
    header: (request, name) => request.headers.get(name),
    site: (_t, entries, options, routerOptions) =>
      askFetch(toFetchHandler(createRouter(entries, routerOptions), options)),
  },
};

export const throwing = (error) => () => {
  throw error;
};

export const summary = ({ status, headers, body }) => `${status} ${headers.location ?? body}`.trim();

/** One after the other, so that what they log keeps its order. */
export async function answers(ask, paths, options) {
  const all = [];
  for (const path of paths) all.push(summary(await ask(path, options)));
  return all;
}
