// A client that leaves is no server error, but a failure that has another cause still is.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { constants } from 'node:http2';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { describe, test } from 'node:test';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { createRouter, url } from 'urls-sugar';
import { toFetchHandler } from 'urls-sugar/http';
import { toNodeHandler } from 'urls-sugar/node';
import { serve } from '../support/http.js';
import { serveHttp2 } from '../support/http2.js';

const reset = () => Object.assign(new Error('aborted'), { code: 'ECONNRESET' });

/** Wraps a view, so that a test can wait for it to start and to fail, and see who was told. */
function watched(view) {
  const told = [];
  const events = new EventTarget();
  const [started, failed] = ['start', 'fail'].map((name) => once(events, name));
  const router = createRouter([
    url('', (...given) => {
      events.dispatchEvent(new Event('start'));
      return view(...given).catch((error) => {
        events.dispatchEvent(new Event('fail'));
        throw error;
      });
    }),
  ]);
  const options = { onError: () => told.push('onError'), errorView: () => told.push('errorView') && new Response() };
  return { router, options, started, told: () => failed.then(() => nextTurn(told)) };
}

const endless = () =>
  Readable.from(
    (async function* () {
      for (;;) yield await sleep(1, 'chunk');
    })(),
  );

const NODE_CASES = {
  'an upload': [false, (req) => req.toArray()],
  'an upload whose error is wrapped': [
    false,
    (req) => req.toArray().catch((cause) => Promise.reject(new Error('upload', { cause }))),
  ],
  'a pipeline to the response': [false, (_req, res) => pipeline(endless(), res)],
  'an echo': [false, (req, res) => pipeline(req, res)],
  'a wait that the view cancels on close': [
    false,
    (_req, res) => {
      const controller = new AbortController();
      res.on('close', () => controller.abort());
      return sleep(60_000, 0, { signal: controller.signal });
    },
  ],
  'a bug after the client has left': [true, (_req, res) => once(res, 'close').then(() => null.property)],
  "another server's reset after the client has left": [
    true,
    (_req, res) => once(res, 'close').then(() => Promise.reject(reset())),
  ],
};

describe('a client of the Node handler leaves', () => {
  for (const [name, [isReported, view]] of Object.entries(NODE_CASES)) {
    const verdict = isReported ? 'is reported' : 'is not reported';

    test(`HTTP/1.1: ${name} ${verdict}`, async (t) => {
      const { router, options, started, told } = watched(view);
      const { port } = await serve(t, toNodeHandler(router, options));
      const socket = connect(port, '127.0.0.1');
      socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 100\r\n\r\nabc');
      await started;
      socket.destroy();
      assert.deepEqual((await told()).slice(0, 1), isReported ? ['onError'] : []);
    });

    // Under HTTP/2 a cut upload just ends.
    if (/upload|echo/.test(name)) continue;
    test(`HTTP/2: ${name} ${verdict}`, async (t) => {
      const { router, options, started, told } = watched(view);
      const { client } = await serveHttp2(t, toNodeHandler(router, options));
      const stream = client.request({ ':path': '/' });
      await started;
      stream.close(constants.NGHTTP2_CANCEL);
      assert.deepEqual((await told()).slice(0, 1), isReported ? ['onError'] : []);
    });
  }

  for (const [name, leave] of Object.entries({
    'destroys its stream': (stream) => stream.destroy(),
    'fails its stream': (stream) => stream.destroy(new Error('gone')),
    'drops its connection': (stream) => stream.session.destroy(),
  })) {
    test(`HTTP/2: an echo whose client ${name} is not reported`, async (t) => {
      const { router, options, started, told } = watched((req, res) => pipeline(req, res));
      const { client } = await serveHttp2(t, toNodeHandler(router, options));
      const stream = client.request({ ':path': '/', ':method': 'POST' }).on('error', () => {});
      stream.write('abc');
      await Promise.all([started, once(stream, 'response')]);
      leave(stream);
      assert.deepEqual(await told(), []);
    });
  }

  for (const [name, error, start] of [serve, serveHttp2].flatMap((each) => [
    ['is reset', reset(), each],
    ['closes early', undefined, each],
  ])) {
    test(`${start === serve ? 'HTTP/1.1' : 'HTTP/2'}: a pipeline whose source ${name} is reported, although the connection is cut too`, async (t) => {
      const source = new PassThrough();
      const { router, options, started, told } = watched((_req, res) => pipeline(source, res));
      const answer = (await start(t, toNodeHandler(router, options)))('/');
      await started;
      source.destroy(error);
      await assert.rejects(answer);
      assert.equal((await told())[0], 'onError');
    });
  }
});

describe('a client of the Fetch handler leaves', () => {
  const afterAbort = (act) => (request) => once(request.signal, 'abort').then(() => act(request));
  const cases = {
    'an upload': [false, (request) => request.text()],
    'a wait on the signal': [false, ({ signal }) => sleep(60_000, 0, { signal })],
    'throwIfAborted()': [false, afterAbort(({ signal }) => signal.throwIfAborted())],
    'a bug': [true, afterAbort(() => null.property)],
    "another server's reset": [true, afterAbort(() => Promise.reject(reset()))],
    "the view's own timeout": [true, afterAbort(() => sleep(60_000, 0, { signal: AbortSignal.timeout(1) }))],
  };
  for (const [name, [isReported, view]] of Object.entries(cases)) {
    test(`${name} is ${isReported ? '' : 'not '}reported`, async () => {
      const { router, options, told } = watched(view);
      const client = new AbortController();
      const body = new ReadableStream({ start: (stream) => (client.signal.onabort = () => stream.error(reset())) });
      const request = new Request('http://localhost/', { method: 'POST', body, duplex: 'half', signal: client.signal });
      const answer = toFetchHandler(router, options)(request);
      client.abort('gone');
      assert.deepEqual(await told(), isReported ? ['onError', 'errorView'] : []);
      if (!isReported) assert.equal((await answer).status, 499);
    });
  }

  test('a cancellation while the client is still there is reported', async () => {
    const { router, options, told } = watched(async () => AbortSignal.abort().throwIfAborted());
    await toFetchHandler(router, options)(new Request('http://localhost/'));
    assert.deepEqual(await told(), ['onError', 'errorView']);
  });
});
