import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import express from 'express';
import { createRouter, url } from '../../dist/index.js';
import { toNodeHandler } from '../../dist/node/index.js';
import { launch, serve } from '../support/http.js';
import { assertServesSite } from '../support/manual.js';
import { hostProject } from './project.js';

for (const [host, prefix] of [
  ['express', '/site'],
  ['fastify', ''],
  ['koa', ''],
  ['hono', '/site'],
]) {
  test(`the recipe for ${host}`, async (t) => {
    await assertServesSite(await launch(t, process.execPath, [`${host}-server.js`], hostProject(t)), prefix);
  });
}

test('the recipes for Nunjucks, Handlebars and EJS', (t) => {
  const { status, stderr } = spawnSync(process.execPath, ['templates.js'], { cwd: hostProject(t), encoding: 'utf8' });
  assert.equal(status, 0, stderr);
});

test('under Express: nested mounts that the client chooses, later middleware and error middleware', async (t) => {
  const link = (_req, res, { reverse }) => res.json(reverse('home'));
  const handler = toNodeHandler(
    createRouter([url('^$', link, { name: 'home' }), url('^fail$', () => Promise.reject('route'))]),
  );
  const app = express()
    .use('/:tenant', express.Router().use('/in', handler))
    .use((_req, res) => res.send('later'))
    .use((error, _req, res, _next) => res.send(error.message));
  const ask = await serve(t, app);
  assert.deepEqual(
    await Promise.all(
      ['/a/IN/', '/\\other.test/in/', '/a/in/else', '/a/in/fail'].map(async (path) => (await ask(path)).body),
    ),
    ['"/a/IN/"', '"/%5Cother.test/in/"', 'later', 'a view threw "route"'],
  );
  assert.equal((await ask('/\\other.test/in')).headers.location, '/%5Cother.test/in/');
  assert.equal((await ask('http://other.test/a/in?q')).headers.location, '/a/in/?q');
});
