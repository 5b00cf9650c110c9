// The server under load: `bare` answers every request itself, `routed` goes through the handler to the same answer.
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createRouter, url } from 'urls-sugar';
import { byMethod, HttpError } from 'urls-sugar/http';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { usedMemory } from './child.js';
import { entriesOf } from './entries.js';
import { loadTable } from './tables.js';

const answer: RequestListener = (_req, res) => {
  res.end('ok');
};

async function routed(): Promise<RequestListener> {
  const { routes } = await loadTable({ kind: 'rest', size: 1000 });
  const router = createRouter([
    ...entriesOf(routes, answer),
    url('^guarded$', answer, {
      use: [(_req: unknown, _res: unknown, next: (error: Error) => void) => next(new HttpError(401))],
    }),
    url('^throws$', () => JSON.parse('{')),
    url('^rejects$', () => Promise.reject(new HttpError(403))),
    url('^get-only/$', byMethod({ GET: answer })),
    staticFiles('static', { root: new URL('../../spec/example/public', import.meta.url) }),
  ]);
  return toNodeHandler(router, { onError() {} });
}

const server = createServer(process.argv[2] === 'bare' ? answer : await routed());
const listening = new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
process.on('disconnect', () => process.exit());
process.on('message', async ({ step }: { step: string }) => {
  await listening;
  process.send?.(step === 'memory' ? { bytes: usedMemory() } : { port: (server.address() as AddressInfo).port });
});
