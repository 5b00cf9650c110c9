import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { createRouter, host, include, url } from 'urls-sugar';
import { HttpError } from 'urls-sugar/http';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { eventually, serve } from '../support/http.js';
import { serveHttp2 } from '../support/http2.js';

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

test("the handler's middleware sees no plain miss that goes to the framework", async (t) => {
  const seen = [];
  const use = [(req, _res, next) => seen.push(req.url) && next('route')];
  const ask = await serve(t, asMiddleware(toNodeHandler(router, { use })));
  for (const path of ['/miss', '/a', '/forbidden']) await ask(path);
  assert.deepEqual(seen, ['/a', '/forbidden']);
});

test("next takes an error and Express's two words, and after a failure it leads nowhere", async (t) => {
  const uses = {
    error: (_req, _res, next) => {
      next(new HttpError(401));
      next();
    },
    thrown: (_req, _res, next) => {
      setImmediate(next);
      throw new HttpError(402);
    },
    rejected: () => Promise.reject(new HttpError(403)),
    route: (_req, _res, next) => next('route'),
    router: (_req, _res, next) => next('router'),
  };
  let calls = 0;
  const entries = Object.entries(uses).map(([name, guard]) => url(`^${name}$`, () => calls++, { use: [guard] }));
  const ask = await serve(t, toNodeHandler(createRouter([entries, url('', (_req, res) => res.end())])));
  const statuses = await Promise.all(Object.keys(uses).map(async (name) => (await ask(`/${name}`)).status));
  assert.deepEqual([statuses, calls], [[401, 402, 403, 200, 404], 0]);
});

test('a view or middleware that returns a Response gets a 500 and a cause, unless it has used res', async (t) => {
  const reported = [];
  const piping = (_req, res) => Readable.from(['piped']).pipe(res) && new Response();
  const entries = [
    url('^sync$', () => new Response('hi')),
    url('^async$', async () => new Response('hi')),
    url('^guard$', link, { use: [() => new Response('no')] }),
    url('^piped$', piping),
    url('^begun$', (_req, res, { pass }) => res.write('half') && pass()),
  ];
  const ask = await serve(
    t,
    toNodeHandler(createRouter(entries), { onError: (error) => reported.push(error.message) }),
  );
  for (const path of ['/sync', '/async', '/guard']) assert.equal((await ask(path)).status, 500);
  assert.equal((await ask('/piped')).body, 'piped');
  await assert.rejects(ask('/begun'));
  assert.match(
    reported.join('\n'),
    /^the view for \/sync returned a Response.*\n.*async.*\na middleware for \/guard.*\n.*had begun an answer.*$/,
  );
});

test('the host is read from the target, else from Host, and an odd one matches none', async (t) => {
  const tenant = (_req, res, { kwargs, reverse }) => res.end(`${kwargs.tenant} ${reverse('www')}`);
  const hosted = createRouter([
    host('www.test', [url('^w$', link, { name: 'www' })]),
    host('<tenant>.test', [url('^$', tenant)]),
    url('^$', tenant),
  ]);
  const ask = await serve(t, toNodeHandler(hosted));
  const on = async (own, target = '/') =>
    (await ask(target, { headers: { host: own, 'x-forwarded-host': 'f.test' } })).body;
  assert.deepEqual(
    [await on('a.test:81'), await on('a.test', 'http://b.test:82/')],
    ['a //www.test:81/w', 'b //www.test:82/w'],
  );
  for (const odd of [
    'a.test/x',
    'u@a.test',
    'a.test:81x',
    'a.test:99999',
    'a.test?',
    'a..test',
    'a.test:81"><',
    `${'a'.repeat(5000)}.test`,
  ]) {
    assert.equal(await on(odd), 'undefined //www.test/w', odd);
  }
});

test('under node:http2, half an answer is reset, an error page warns of nothing, and hosts and files work', async (t) => {
  const warnings = t.mock.method(process, 'emitWarning');
  const half = async (_req, res) => {
    await new Promise((resolve) => res.write('half', resolve));
    throw new Error('half');
  };
  const entries = [
    url('^half$', half),
    url('^fail$', () => JSON.parse('')),
    host('a.test', [staticFiles('', { root: new URL('../..', import.meta.url) })]),
  ];
  const send = await serveHttp2(t, toNodeHandler(createRouter(entries), { onError() {} }));
  const ask = async (path) => {
    const { status, headers, body } = await send(path, { ':authority': 'a.test' });
    return [status, Buffer.byteLength(body) === Number(headers['content-length'])];
  };
  await assert.rejects(ask('/half'), /NGHTTP2_INTERNAL_ERROR/);
  assert.deepEqual(
    [await ask('/fail'), await ask('/spec/hosts/package-lock.json'), warnings.mock.callCount()],
    [[500, true], [200, true], 0],
  );
});

test('once a request has failed or passed, a late next starts nothing', async (t) => {
  let calls = 0;
  const reported = [];
  const later = (text) => (_req, res) => setImmediate(() => setImmediate(() => res.end(text)));
  const slow = (_req, _res, next) => setImmediate(next);
  const uses = {
    timeout: [(_req, _res, next) => [next(), next(new HttpError(503)), next(new HttpError(504))], slow],
    passed: [(_req, _res, next, { pass }) => [pass(), next()]],
  };
  const entries = Object.entries(uses).map(([name, use]) => url(`^${name}$`, () => calls++, { use }));
  const ask = await serve(
    t,
    toNodeHandler(createRouter([entries, url('', later('later'))]), {
      handler500: later('failed'),
      onError: ({ status }) => reported.push(status),
    }),
  );
  assert.deepEqual(
    [(await ask('/timeout')).body, (await ask('/passed')).body, calls, reported],
    ['failed', 'later', 0, [504]],
  );
});

test('the page for a miss after a pass is neither labelled as compressed nor a download', async (t) => {
  const view = (_req, res, { pass }) =>
    res.setHeader('Content-Encoding', 'gzip').setHeader('Content-Disposition', 'attachment') && pass();
  for (const handler404 of [undefined, (_req, res) => res.end()]) {
    const { status, headers } = await (
      await serve(t, toNodeHandler(createRouter([url('', view)]), { handler404 }))
    )('/');
    assert.deepEqual(
      [status, headers['content-encoding'], headers['content-disposition']],
      [404, undefined, undefined],
    );
  }
});

test('an error that is handed to next has its status, and one that is thrown does not', async (t) => {
  const errors = [{ status: 401 }, { statusCode: 503, headers: { 'Retry-After': 1 } }, { status: 302 }];
  const reported = [];
  const entries = errors.flatMap((error, at) => [
    url(`^next/${at}$`, link, { use: [(_req, _res, next) => next(error)] }),
    url(`^throw/${at}$`, link, { use: [() => Promise.reject(error)] }),
  ]);
  const ask = await serve(t, toNodeHandler(createRouter(entries), { onError: (error) => reported.push(error) }));
  const statuses = [];
  for (const path of ['/next/0', '/next/1', '/next/2', '/throw/0']) statuses.push((await ask(path)).status);
  assert.deepEqual(
    [statuses, reported],
    [
      [401, 503, 500, 500],
      [errors[1], errors[2], errors[0]],
    ],
  );
});

test("req.params and req.next are the row's until hand-over", async (t) => {
  const entries = [
    url('^params/(?P<id>\\d)$', (req, res) => res.end(JSON.stringify(req.params))),
    url('^fails$', (req) => req.next(new HttpError(406))),
    url('^(?P<id>passes)$', (req) => req.next()),
    url('^api/', include([]), { errorView: (_req, res) => res.end('api') }),
  ];
  const handler = toNodeHandler(createRouter(entries), {
    handler406: (req) => req.next(new Error('again')),
    onError() {},
  });
  const ask = await serve(t, (req, res) => {
    const next = (error) => res.end(`${error?.message} ${req.next === next} ${JSON.stringify(req.params)}`);
    handler(Object.assign(req, { next, params: { own: 1 } }), res, next);
  });
  assert.deepEqual(
    await Promise.all(['/params/3', '/fails', '/passes', '/api/x'].map(async (path) => (await ask(path)).body)),
    ['{"own":1,"id":"3"}', 'again true {"own":1}', 'undefined true {"own":1}', 'api'],
  );
});

test('another handler can be a view', async (t) => {
  const ask = await serve(t, toNodeHandler(createRouter([url('', toNodeHandler(router))])));
  assert.deepEqual([(await ask('/a/')).body, (await ask('/miss')).status], ['/a/', 404]);
});
