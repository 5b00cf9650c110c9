import { createServer } from 'node:http';
import { toNodeHandler } from 'urls-sugar/node';
import { router } from './urls.js';
import { views } from './views.js';

function quit(cause) {
  console.error(`Cannot listen: ${cause}. Set PORT to a free port.`);
  process.exit(1);
}

const port = process.env.PORT || '8000';
if (!/^\d+$/.test(port) || Number(port) > 65535) quit(`PORT is "${port}"`);

const server = createServer(toNodeHandler(router, { views, debug: true }));
server.on('error', (error) => quit(error.message));
server.listen(Number(port), '127.0.0.1', () =>
  console.log(`Serving the example site at http://127.0.0.1:${server.address().port}/`),
);
