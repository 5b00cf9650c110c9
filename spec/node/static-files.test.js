import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { createRouter } from 'urls-sugar';
import { staticFiles, toNodeHandler } from 'urls-sugar/node';
import { scratchProject } from '../support/compile.js';
import { eventually, serve } from '../support/http.js';

const MODIFIED = 'Sun, 06 Nov 1994 08:49:37 GMT';
const EARLIER = 'Sun, 06 Nov 1994 08:49:36 GMT';

async function site(t, options) {
  const folder = scratchProject(t);
  const root = join(folder, 'public');
  const files = [
    'secret',
    'public-too/secret',
    'public/a.txt',
    'public/d/é b.CSS',
    'public/.env',
    'public/.git/config',
    'public/.well-known/a',
    'public/b\\c',
  ];
  for (const name of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), '0123456789');
  }
  writeFileSync(join(root, 'empty'), '');
  writeFileSync(join(root, 'large'), '');
  truncateSync(join(root, 'large'), 200e6);
  utimesSync(join(root, 'a.txt'), new Date(MODIFIED), new Date(MODIFIED));
  for (const [name, target] of Object.entries({
    out: '../secret',
    up: '..',
    twin: '../public-too',
    env: '.env',
    loop: 'loop',
    alias: 'a.txt',
  })) {
    symlinkSync(target, join(root, name));
  }
  return Object.assign(await serve(t, toNodeHandler(createRouter([staticFiles('/static/', { root })]), options)), {
    root,
  });
}

test('serves a file with its type and validators', async (t) => {
  const ask = await site(t);
  const { status, headers, body } = await ask('/static/a.txt');
  assert.deepEqual(
    [status, body, headers['content-type'], headers['x-content-type-options'], headers['last-modified']],
    [200, '0123456789', 'text/plain; charset=utf-8', 'nosniff', MODIFIED],
  );
  const head = await ask('/static/a.txt', { method: 'HEAD', headers: { range: 'bytes=0-1' } });
  assert.deepEqual(
    [head.status, head.body, head.headers['content-length'], head.headers.etag],
    [200, '', '10', headers.etag],
  );
  assert.equal((await ask('/static/d/%C3%A9%20b.CSS')).headers['content-type'], 'text/css; charset=utf-8');
  for (const path of ['.well-known/a', 'alias', 'empty']) {
    assert.equal((await ask(`/static/${path}`)).status, 200, path);
  }
  assert.equal((await ask('/static/a.txt', { method: 'POST' })).headers.allow, 'GET, HEAD, OPTIONS');
  assert.equal((await ask('/static/large', { headers: { range: 'bytes=5-1000004' } })).body.length, 1e6);
});

test('serves nothing outside the root, no dotfile and no folder', async (t) => {
  const ask = await site(t);
  execFileSync('mkfifo', [join(ask.root, 'pipe')]);
  const paths = [
    '../secret',
    '%2e%2e/secret',
    '..%2Fsecret',
    'd/../../secret',
    'd/../a.txt',
    '..%5Csecret',
    'b%5Cc',
    'a.txt%00',
    '/a.txt',
    `%2F${ask.root.slice(1)}/a.txt`,
    'out',
    'up/secret',
    'twin/secret',
    'env',
    'loop',
    '.env',
    '.git/config',
    'd',
    'd/',
    '',
    'a.txt/',
    'a.txt/b',
    'pipe',
    'missing',
    'x'.repeat(5000),
  ];
  for (const path of paths) assert.equal((await ask(`/static/${path}`)).status, 404, path);
});

test('preconditions and ranges', async (t) => {
  const ask = await site(t);
  const { etag } = (await ask('/static/a.txt')).headers;
  const cases = [
    [{ 'if-none-match': `"x,y", W/${etag}` }, 304],
    [{ 'if-none-match': '*' }, 304],
    [{ 'if-none-match': '"x"', 'if-modified-since': MODIFIED }, 200],
    [{ 'if-modified-since': MODIFIED }, 304],
    [{ 'if-modified-since': 'Sunday, 06-Nov-94 08:49:37 GMT' }, 304],
    [{ 'if-modified-since': 'Sun Nov  6 08:49:37 1994' }, 304],
    [{ 'if-modified-since': EARLIER }, 200],
    [{ 'if-modified-since': '2999' }, 200],
    [{ 'if-match': etag, 'if-unmodified-since': EARLIER }, 200],
    [{ 'if-match': `W/${etag}` }, 412],
    [{ 'if-unmodified-since': EARLIER }, 412],
    [{ range: 'bytes=2-4' }, 206, '2-4/10', '234'],
    [{ range: 'bytes=8-' }, 206, '8-9/10', '89'],
    [{ range: 'bytes=-2' }, 206, '8-9/10', '89'],
    [{ range: `BYTES=9-${'9'.repeat(400)}` }, 206, '9-9/10', '9'],
    [{ range: 'bytes=-99' }, 206, '0-9/10', '0123456789'],
    [{ range: 'bytes=10-' }, 416, '*/10'],
    [{ range: 'bytes=-0' }, 416, '*/10'],
    [{ range: 'bytes=4-2' }, 200],
    [{ range: 'bytes=-' }, 200],
    [{ range: 'bytes=0-1,3-4' }, 200],
    [{ range: 'lines=0-1' }, 200],
    [{ range: 'bytes=0-0', 'if-range': etag }, 206, '0-0/10', '0'],
    [{ range: 'bytes=0-0', 'if-range': MODIFIED }, 206, '0-0/10', '0'],
    [{ range: 'bytes=0-0', 'if-range': `W/${etag}` }, 200],
    [{ range: 'bytes=99-', 'if-range': EARLIER }, 200],
    [{ range: 'bytes=99-', 'if-none-match': etag }, 304],
  ];
  for (const [headers, status, range, body] of cases) {
    await t.test(`${JSON.stringify(headers).slice(0, 100)} gets ${status}`, async () => {
      const answer = await ask('/static/a.txt', { headers });
      assert.deepEqual(
        [answer.status, answer.headers['content-range']],
        [status, range && `bytes ${range}`],
        JSON.stringify(headers),
      );
      if (body) assert.equal(answer.body, body);
      if (status === 304) assert.equal(answer.headers.etag, etag);
    });
  }
});

test('a cut download closes its file, pipelined ones too', { skip: !existsSync('/proc/self/fd') }, async (t) => {
  const reported = [];
  const ask = await site(t, { onError: (error) => reported.push(error) });
  const openCount = () =>
    readdirSync('/proc/self/fd').filter(
      (fd) => existsSync(`/proc/self/fd/${fd}`) && readlinkSync(`/proc/self/fd/${fd}`).endsWith('/large'),
    ).length;
  // The garbage collector closes a leaked handle too, but with a warning.
  const warnings = t.mock.method(process, 'emitWarning');
  const socket = connect(ask.port, '127.0.0.1');
  socket.write('GET /static/large HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(3));
  await eventually(
    () => openCount() === 3,
    () => 'three open files',
  );
  socket.destroy();
  await eventually(
    () => openCount() === 0,
    () => 'no open file',
  );
  assert.deepEqual([reported, warnings.mock.callCount()], [[], 0]);
});

test('a file that shrinks cuts the connection', async (t) => {
  const reported = [];
  const ask = await site(t, { onError: (error) => reported.push(error.message) });
  const socket = connect(ask.port, '127.0.0.1');
  socket.write('GET /static/large HTTP/1.1\r\nHost: a\r\n\r\n');
  await once(socket, 'readable');
  truncateSync(join(ask.root, 'large'), 0);
  await once(socket.resume(), 'close');
  assert.deepEqual(reported, ['a file became shorter while it was being sent']);
});

test('the entry reverses, takes a view of its own, and refuses bad options', () => {
  const router = createRouter([
    staticFiles('media', { root: '/files', view: 'own', name: 'media' }),
    staticFiles('/', { root: '.', name: 'top' }),
  ]);
  assert.deepEqual(
    [router.reverse('media', { path: 'a/b c' }), router.reverse('top', { path: 'a' })],
    ['/media/a/b%20c', '/a'],
  );
  assert.deepEqual(
    [router.resolve('/media/a').view, router.resolve('/media/a').kwargs],
    ['own', { path: 'a', root: '/files' }],
  );
  assert.throws(() => staticFiles('a', {}), /staticFiles\("a"\): root must be the folder/);
  assert.throws(() => staticFiles('https://cdn.test/', { root: '.' }), /prefix must be a path/);
});
