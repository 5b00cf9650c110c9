import { once } from 'node:events';
import { connect, createServer } from 'node:http2';

/** Serves HTTP/2 on loopback until the test ends, and returns `ask` with the connected `client`. */
export async function serveHttp2(t, listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = connect(`http://127.0.0.1:${server.address().port}`);
  t.after(() => server.close() && client.destroy());
  const ask = async (path, sent) => {
    const stream = client.request({ ':path': path, ...sent });
    const [[headers], chunks] = await Promise.all([once(stream, 'response'), stream.toArray()]);
    return { status: headers[':status'], headers, body: Buffer.concat(chunks).toString() };
  };
  return Object.assign(ask, { client });
}
