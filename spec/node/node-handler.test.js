import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { test } from 'node:test';
import { createRouter, url } from 'urls-sugar';
import { HttpError } from 'urls-sugar/http';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { eventually, serve } from '../support/http.js';

const link = (_req, res, { reverse }) => res.end(reverse('a'));
const router = createRouter([
  url('^$', link),
  url('^a/$', link, { name: 'a' }),
  url('^forbidden$', () => Promise.reject(new HttpError(403))),
  url('^falsy$', () => Promise.reject()),
  url('^half$', (_req, res) => {
    res.write('half');
    throw new Error('half');
  }),
  url('^done$', (_req, res) => {
    res.end('done');
    res.write('late');
    throw new Error('done');
  }),
  url('^headers$', (_req, res) => {
    res.statusMessage = 'secret';
    res
      .setHeader('Content-Encoding', 'gzip')
      .setHeader('Cache-Control', 'max-age=999')
      .setHeader('Access-Control-Allow-Origin', '*');
    throw new Error('headers');
  }),
  url('^slow$', async (_req, res) => {
    res.flushHeaders();
    await once(res, 'close');
    res.end('nobody listens');
    throw new Error('slow');
  }),
]);

const asMiddleware = (handler) => (req, res) =>
  handler(req, res, (error) => res.end(`next ${error?.status ?? error?.message}`));

/** Mounts at the first segment, as Express does, or as Connect does without `baseUrl`. */
const mounted = (handler, hasBaseUrl) => (req, res) => {
  const [, mount, below] = /^(\/[^/?]*)(.*)/.exec(req.url);
  handler(
    Object.assign(
      req,
      { originalUrl: req.url, url: below[0] === '/' ? below : `/${below}` },
      hasBaseUrl && { baseUrl: mount },
    ),
    res,
    () => res.end('next'),
  );
};

test('as middleware it passes on what has no handler', async (t) => {
  const bodies = async (options) => {
    const ask = await serve(t, asMiddleware(toNodeHandler(router, options)));
    return Promise.all(['/miss', '/%', '/forbidden', '/falsy'].map(async (path) => (await ask(path)).body));
  };
  const own = (_req, res) => res.end(`own ${res.statusCode}`);
  assert.deepEqual(await bodies(), ['next undefined', 'next 400', 'next 403', 'next a view threw undefined']);
  assert.deepEqual(await bodies({ handler404: own, handler500: own, onError() {} }), [
    'own 404',
    'next 400',
    'next 403',
    'own 500',
  ]);
});

for (const hasBaseUrl of [true, false]) {
  test(`links and redirects keep the mount point ${hasBaseUrl ? 'of Express' : 'of Connect'}`, async (t) => {
    const ask = await serve(t, mounted(toNodeHandler(router), hasBaseUrl));
    assert.deepEqual(
      [(await ask('/m%20x/')).body, (await ask('/\\other.test/a/')).body],
      ['/m%20x/a/', '/%5Cother.test/a/'],
    );
    const locations = await Promise.all(
      ['/m/a?q', '/m?q', '/\\other.test'].map(async (path) => (await ask(path)).headers.location),
    );
    assert.deepEqual(locations, ['/m/a/?q', '/m/?q', '/%5Cother.test/']);
  });
}

test('takes an absolute target, and finds no route for *', async (t) => {
  const ask = await serve(t, toNodeHandler(createRouter([url('^.+/$', (_req, res) => res.end())])));
  assert.equal((await ask('http://other.test/a?q')).headers.location, '/a/?q');
  assert.equal((await ask('*', { method: 'OPTIONS' })).status, 404);
});

test('a failure after the headers cuts the connection, unless the answer is complete', async (t) => {
  const reported = [];
  const ask = await serve(
    t,
    toNodeHandler(router, {
      onError: (error) => reported.push(error.code ?? error.message),
      handler500: () => assert.fail('too late'),
    }),
  );
  await assert.rejects(ask('/half'));
  assert.equal((await ask('/done')).body, 'done');
  assert.deepEqual(reported, ['half', 'done', 'ERR_STREAM_WRITE_AFTER_END']);
});

test('an error page drops what the view said of its own body', async (t) => {
  const { headers } = await (await serve(t, toNodeHandler(router, { onError() {} })))('/headers');
  assert.deepEqual(
    [headers['content-encoding'], headers['cache-control'], headers['access-control-allow-origin']],
    [undefined, undefined, '*'],
  );
});

test('a client may hang up', async (t) => {
  const reported = [];
  const ask = await serve(t, toNodeHandler(router, { onError: (error) => reported.push(error.message) }));
  const socket = connect(ask.port, '127.0.0.1');
  socket.write('GET /slow HTTP/1.1\r\nHost: a\r\n\r\n');
  await once(socket, 'data');
  socket.destroy();
  await eventually(
    () => reported.includes('slow'),
    () => 'the report',
  );
  assert.equal((await ask('/a/')).status, 200);
});

test('a next that throws ends the request and not the process', async (t) => {
  const reported = [];
  const handler = toNodeHandler(router, { onError: (error) => reported.push(error.message) });
  const ask = await serve(t, (req, res) => handler(req, res, () => assert.fail('host')));
  await assert.rejects(ask('/forbidden'));
  assert.deepEqual(reported, ['host']);
});

test('as middleware it leaves alone what is outside basePath, and a file that is not there', async (t) => {
  const files = createRouter([staticFiles('', { root: new URL('.', import.meta.url) })], { basePath: '/site' });
  const ask = await serve(t, asMiddleware(toNodeHandler(files)));
  const bodies = await Promise.all(
    ['/other/100%', `/${'a'.repeat(9000)}`, '/site/missing', '/s%69te/100%'].map(
      async (path) => (await ask(path)).body,
    ),
  );
  assert.deepEqual(bodies, ['next undefined', 'next undefined', 'next undefined', 'next 400']);
});

test('a rewritten URL is no mount, nor is a file beside a mount point', async (t) => {
  const handler = toNodeHandler(router);
  const rewriting = await serve(t, (req, res) => handler(Object.assign(req, { originalUrl: req.url, url: '/' }), res));
  assert.equal((await rewriting('/home')).body, '/a/');
  const beside = await serve(t, (req, res) =>
    asMiddleware(handler)(Object.assign(req, { originalUrl: req.url, url: '/.%' }), res),
  );
  assert.equal((await beside('/site.%')).body, 'next undefined');
});

test('writes no body for HEAD, which a strict server would refuse', async (t) => {
  const ask = await serve(t, toNodeHandler(router), { rejectNonStandardBodyWrites: true });
  assert.equal((await ask('/miss', { method: 'HEAD' })).status, 404);
});

test('an error keeps no-store, and leaves no client waiting after a failed writeHead', async (t) => {
  const view = (_req, res) =>
    res.setHeader('Cache-Control', 'no-store').writeHead(Number(res.req.url.slice(1)), { 'X-Name': '日本' });
  const ask = await serve(t, toNodeHandler(createRouter([url('', view)]), { onError() {} }));
  assert.equal((await ask('/200')).headers['cache-control'], 'no-store');
  const socket = connect(ask.port, '127.0.0.1');
  socket.write('GET /204 HTTP/1.1\r\nHost: a\r\n\r\n');
  assert.match((await socket.toArray()).join(''), /^HTTP\/1.1 500[^]*Connection: close/);
});
