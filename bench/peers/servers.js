// The frameworks that answer whole requests, each as a `Subject` of `../shapes.ts` and as a site of its own.
import { H3 } from 'h3';
import { Hono } from 'hono';
import { colonPath } from './routers.js';

function handlersOf(make) {
  const plain = make(0);
  return { handlers: { request: plain, 'three middleware': make(3), miss: plain } };
}

export const FRAMEWORKS = {
  Hono: ({ routes }, { found, missed }) =>
    handlersOf((middlewareCount) => {
      const app = new Hono().notFound(missed);
      for (let count = 0; count < middlewareCount; count++) app.use(async (_context, next) => await next());
      for (const route of routes) app.get(colonPath(route), ({ req }) => found(route.name, req.param()));
      return app.fetch;
    }),
  h3: ({ routes }, { found, missed }) =>
    handlersOf((middlewareCount) => {
      const app = new H3();
      for (let count = 0; count < middlewareCount; count++) app.use(async (_event, next) => await next());
      for (const route of routes) app.get(colonPath(route), ({ context }) => found(route.name, context.params ?? {}));
      // Its quickest 404: without this route, it makes an error for each miss.
      app.all('/**', missed);
      return (request) => app.fetch(request);
    }),
};

export function siteOf(server, routes) {
  return `import { ${server === 'h3' ? 'H3' : 'Hono'} as App } from '${server.toLowerCase()}';
    const app = new App();
    for (const route of ${JSON.stringify(routes.map((route) => colonPath(route)))}) app.get(route, () => new Response(route));
    export const handler = (request) => app.fetch(request);`;
}
