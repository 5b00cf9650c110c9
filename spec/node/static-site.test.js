// Static files among other routes, under both handlers.
import assert from 'node:assert/strict';
import { mkdirSync, renameSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, test } from 'node:test';
import { createRouter, include, path, url, urlSugar } from 'urls-sugar';
import { HttpError, toFetchHandler } from 'urls-sugar/http';
import { staticFiles } from 'urls-sugar/node';
import { scratchProject } from '../support/compile.js';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';
import { serve } from '../support/http.js';

const MISS = '404 404 Not Found';

function folder(t, files) {
  const root = join(scratchProject(t), 'public');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

for (const [name, { view, middleware, site }] of Object.entries(HANDLERS)) {
  describe(`static files under the ${name} handler`, () => {
    test('step aside where there is no file, whatever the method', async (t) => {
      const files = staticFiles('', { root: folder(t, { 'a.txt': 'file' }) });
      const app = await site(t, [
        files,
        url(
          '',
          view(() => 'app'),
        ),
      ]);
      assert.deepEqual(await answers(app, ['/a.txt', '/dashboard/me', '/.env']), ['200 file', '200 app', '200 app']);
      assert.deepEqual(await answers(app, ['/a.txt', '/login'], { method: 'POST' }), [
        '405 405 Method Not Allowed',
        '200 app',
      ]);
      const pages = await site(t, [
        urlSugar(
          ['about'],
          view(() => 'about'),
        ),
        files,
        files,
      ]);
      assert.deepEqual(await answers(pages, ['/about', '/nope', '/nope/', '/a.txt/']), [
        '308 /about/',
        MISS,
        MISS,
        MISS,
      ]);
    });

    test("index serves a folder's page, and redirects a folder without its slash", async (t) => {
      const root = folder(t, { 'index.html': 'top', 'd/index.html': 'inner', 'e/other': '' });
      for (const trailingSlash of ['redirect', 'ignore']) {
        const ask = await site(t, [staticFiles('s', { root, index: 'index.html' })], { mount: '/m', trailingSlash });
        assert.deepEqual(await answers(ask, ['/s/', '/s', '/s/d/', '/s/d?q', '/s/e/', '/s/e', '/s/d//']), [
          '200 top',
          '308 /m/s/',
          '200 inner',
          '308 /m/s/d/?q',
          MISS,
          MISS,
          MISS,
        ]);
        assert.deepEqual(
          [(await ask('/s/d/')).headers['content-type'], summary(await ask('/s/d', { method: 'OPTIONS' }))],
          ['text/html; charset=utf-8', '204'],
        );
      }
      assert.equal(summary(await (await site(t, [staticFiles('', { root, index: 'index.html' })]))('/')), '200 top');
    });

    test('an index below a prefix that has no slash is not redirected in a circle', async (t) => {
      const files = staticFiles('', { root: folder(t, { 'index.html': 'top' }), index: 'index.html' });
      const ask = await site(t, [
        path('docs', include([files])),
        path(
          '<slug>',
          view(() => undefined),
        ),
      ]);
      assert.deepEqual(await answers(ask, ['/docs', '/docs/']), ['200 top', '308 /docs']);
    });

    test('preconditions go by the headers that are sent, and their refusals may have handlers', async (t) => {
      const files = staticFiles('', {
        root: folder(t, { a: 'file' }),
        headers: { 'Last-Modified': 'Thu, 01 Jan 2015 00:00:00 GMT' },
      });
      const ask = await site(t, [files], { handler416: view(() => 'own'), handler400: view(() => 'any') });
      const cases = [
        [{ 'if-modified-since': 'Wed, 01 Jan 2014 00:00:00 GMT' }, '200 file'],
        [{ 'if-modified-since': 'Thu, 01 Jan 2015 00:00:00 GMT' }, '304'],
        [{ range: 'bytes=9-' }, '416 own'],
        [{ 'if-match': '"x"' }, '412 412 Precondition Failed'],
      ];
      for (const [headers, expected] of cases) assert.equal(summary(await ask('/a', { headers })), expected);
    });

    test('headers add to the defaults or replace them, and those of middleware stay', async (t) => {
      const root = folder(t, { 'a.txt': '', 'd/b.js': '', plain: '{}' });
      const json = middleware(() => ({
        'Content-Type': 'application/json',
        'Cache-Control': 'private',
        ETag: 'W/"own"',
      }));
      const ask = await site(t, [
        staticFiles('a', { root }),
        staticFiles('b', {
          root,
          headers: (file) => ({ 'cache-control': 'max-age=9', 'X-File': file, 'Accept-Ranges': null }),
        }),
        staticFiles('c', { root, headers: { 'Cache-Control': 'public' }, use: [json] }),
      ]);
      const read = async (target, ...names) => {
        const { headers } = await ask(target);
        return names.map((each) => headers[each]);
      };
      assert.deepEqual(await read('/a/a.txt', 'cache-control'), ['no-cache']);
      assert.deepEqual(await read('/b/d/b.js', 'cache-control', 'x-file', 'accept-ranges'), [
        'max-age=9',
        'd/b.js',
        undefined,
      ]);
      assert.deepEqual(await read('/c/plain', 'content-type', 'cache-control', 'etag'), [
        'application/json',
        'private',
        'W/"own"',
      ]);
      const again = await ask('/b/d/b.js', { headers: { 'if-none-match': (await read('/b/d/b.js', 'etag'))[0] } });
      assert.deepEqual([again.status, again.headers['cache-control']], [304, 'max-age=9']);
    });

    test('a changed file gets no 304 or 206, however its time was set', async (t) => {
      const root = folder(t, { 'a.txt': '' });
      const ask = await site(t, [staticFiles('', { root })]);
      const put = (text, time) => {
        writeFileSync(join(root, 'new'), text);
        if (time !== undefined) utimesSync(join(root, 'new'), time, time);
        renameSync(join(root, 'new'), join(root, 'a.txt'));
      };
      for (const [first, second = first] of [
        [0],
        [1],
        [315_532_800],
        [499_162_500],
        [1.7e9],
        [1.6e9 + 0.1, 1.6e9 + 0.6],
        [undefined],
      ]) {
        put('old', first);
        const date = new Date(Math.floor(statSync(join(root, 'a.txt')).mtimeMs)).toUTCString();
        const { etag } = (await ask('/a.txt')).headers;
        assert.equal((await ask('/a.txt', { headers: { 'if-none-match': etag } })).status, 304);
        put('new', second);
        for (const headers of [
          { 'if-none-match': etag },
          { 'if-modified-since': date },
          { range: 'bytes=1-', 'if-range': etag },
          { range: 'bytes=1-', 'if-range': date },
        ]) {
          assert.equal(summary(await ask('/a.txt', { headers })), '200 new', `${first} ${JSON.stringify(headers)}`);
        }
      }
      const other = await site(t, [staticFiles('', { root: folder(t, { 'a.txt': 'new' }) })]);
      assert.equal((await other('/a.txt')).headers.etag, (await ask('/a.txt')).headers.etag);
    });

    test('a link may lead through a folder such as ..data, and a request may not', async (t) => {
      const root = folder(t, { '..2026_01/config.json': '{}', '..2026_01/.env': '', '...x/a': '' });
      const links = { '..data': '..2026_01', 'config.json': '..data/config.json', env: '..data/.env', dots: '...x/a' };
      for (const [link, target] of Object.entries(links)) symlinkSync(target, join(root, link));
      const ask = await site(t, [staticFiles('', { root })]);
      assert.deepEqual(await answers(ask, ['/config.json', '/..data/config.json', '/env', '/dots']), [
        '200 {}',
        MISS,
        MISS,
        MISS,
      ]);
    });

    test("no spelling reaches a subfolder's files around its guard", async (t) => {
      const root = folder(t, { 'private/a': 'secret' });
      const guarded = staticFiles('private', {
        root: join(root, 'private'),
        use: [middleware(throwing(new HttpError(403)))],
      });
      const ask = await site(t, [guarded, staticFiles('', { root })]);
      for (const target of [
        '/private/a',
        '/private%2Fa',
        '/%70rivate/a',
        '//private/a',
        '/private//a',
        '/./private/a',
        '/x/../private/a',
        '/private%5Ca',
      ]) {
        assert.notEqual((await ask(target)).body, 'secret', target);
      }
    });

    test('a long file is streamed, whole or in part, and has its type', async (t) => {
      const types = {
        xhtml: 'application/xhtml+xml',
        xsl: 'application/xslt+xml',
        apng: 'image/apng',
        bmp: 'image/bmp',
        tiff: 'image/tiff',
        mov: 'video/quicktime',
        ogv: 'video/ogg',
        aac: 'audio/aac',
        m4v: 'video/mp4',
        m3u8: 'application/vnd.apple.mpegurl',
        ts: 'video/mp2t',
        mpd: 'application/dash+xml',
        jsonld: 'application/ld+json',
        geojson: 'application/geo+json',
        yaml: 'application/yaml',
        docx: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
        glb: 'model/gltf-binary',
      };
      const long = '0123456789'.repeat(20_000);
      const root = folder(t, { long, ...Object.fromEntries(Object.keys(types).map((each) => [`a.${each}`, ''])) });
      const ask = await site(t, [staticFiles('', { root })]);
      assert.equal((await ask('/long')).body, long);
      assert.equal((await ask('/long', { headers: { range: 'bytes=5-' } })).body, long.slice(5));
      assert.equal((await ask('/long', { method: 'HEAD' })).headers['content-length'], '200000');
      assert.equal(
        summary(await ask('/long', { headers: { range: 'bytes=200000-' } })),
        '416 416 Range Not Satisfiable',
      );
      for (const [extension, type] of Object.entries(types)) {
        assert.equal((await ask(`/a.${extension}`)).headers['content-type'], type);
      }
    });
  });
}

test('a body may be cancelled, and one whose file was replaced fails', async (t) => {
  const root = folder(t, { long: 'a'.repeat(200_000), other: 'b'.repeat(200_000) });
  const handler = toFetchHandler(createRouter([staticFiles('', { root })]));
  const [first, second] = await Promise.all([1, 2].map(() => handler(new Request('http://site.test/long'))));
  const reader = first.body.getReader();
  await reader.read();
  await reader.cancel();
  renameSync(join(root, 'other'), join(root, 'long'));
  await assert.rejects(second.text(), /replaced while it was being sent/);
});

test('the view still works when it is called by hand, and bad options are refused', async (t) => {
  const router = createRouter([staticFiles('', { root: folder(t, { a: 'file' }) }), path('x', 'v')]);
  const ask = await serve(t, (req, res) => {
    const match = router.resolve(req.url);
    match.view(req, res, match).catch((error) => res.end(`${error.status}`));
  });
  assert.deepEqual(await answers(ask, ['/a', '/b']), ['200 file', '200 404']);
  assert.throws(() => staticFiles('', { root: '.', index: '../a' }), /index must be a file name/);
  assert.throws(() => staticFiles('', { root: '.', headers: 'a' }), /headers must be an object/);
  assert.throws(() => staticFiles('', { view: 'v', index: 'a' }), /for the built-in view/);
});
