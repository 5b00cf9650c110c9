// The server under load: `bare` answers every request itself, `routed` goes through the handler to the same answer.
import { createServer } from 'node:http';
import { createRouter, url } from 'urls-sugar';
import { byMethod, HttpError } from 'urls-sugar/http';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { usedMemory } from './child.js';
import { entriesOf } from './routers.js';
import { loadTable } from './tables.js';

const answer = (_req, res) => {
  res.end('ok');
};

async function routed() {
  const { routes } = await loadTable({ kind: 'rest', size: 1000 });
  const router = createRouter([
    ...entriesOf(routes, answer),
    url('^throws$', () => JSON.parse('{')),
    url('^rejects$', () => Promise.reject(new HttpError(403))),
    url('^get-only/$', byMethod({ GET: answer })),
    staticFiles('static', { root: new URL('../spec/example/public', import.meta.url) }),
  ]);
  return toNodeHandler(router, { onError() {} });
}

const server = createServer(process.argv[2] === 'bare' ? answer : await routed());
const listening = new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
process.on('disconnect', () => process.exit());
process.on('message', async ({ step }) => {
  await listening;
  process.send(step === 'memory' ? { bytes: usedMemory() } : { port: server.address().port });
});
