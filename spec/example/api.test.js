import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { changesSince, check, lockOf } from 'urls-sugar/check';
import { ROOT, scratchProject } from '../support/compile.js';

test('the example API', async (t) => {
  const folder = scratchProject(t);
  cpSync(join(ROOT, 'spec/example/api'), folder, { recursive: true });
  symlinkSync(join(ROOT, 'node_modules/@types'), join(folder, 'node_modules/@types'), 'junction');
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [compiler, '-p', folder], { encoding: 'utf8' });
  assert.deepEqual([status, stdout], [0, '']);
  const load = (name) => import(pathToFileURL(join(folder, 'dist', name)));
  const [{ handler }, { router }] = await Promise.all(['app.js', 'urls.js'].map(load));

  const call = async (who, method, target, body) => {
    const headers = who ? { authorization: `Bearer ${who}-token` } : {};
    const response = await handler(new Request(`http://localhost${target}`, { method, headers, body }));
    const json = response.body && (await response.json());
    return [response.status, response.headers.get('location') ?? json];
  };

  await t.test('is closed unless a route says that it is public', async () => {
    assert.deepEqual(await call(null, 'GET', '/api/books/'), [401, { error: 'Send a bearer token.' }]);
    assert.deepEqual(await call(null, 'GET', '/api/members/count/'), [200, { count: 2 }]);
    assert.deepEqual(await call('reader', 'GET', '/api/members/me/'), [200, { name: 'reader', isAdmin: false }]);
  });

  await t.test('links to a new book, which only an admin can delete', async () => {
    assert.deepEqual(await call('reader', 'POST', '/api/books/', '{"title":"Emma"}'), [201, '/api/books/1/']);
    assert.deepEqual(await call('reader', 'GET', '/api/books/'), [200, [{ title: 'Emma', url: '/api/books/1/' }]]);
    assert.deepEqual(await call('reader', 'DELETE', '/api/books/1/'), [403, { error: 'Forbidden' }]);
    assert.deepEqual(await call('reader', 'GET', '/api/books/1/'), [200, { title: 'Emma' }]);
    assert.deepEqual(await call('admin', 'DELETE', '/api/books/1/'), [204, null]);
    assert.deepEqual(await call('admin', 'GET', '/api/books/1/'), [404, { error: 'There is no such book.' }]);
  });

  await t.test('gives every error as JSON', async () => {
    assert.deepEqual(await call('reader', 'POST', '/api/books/', '{'), [
      400,
      { error: 'Send a JSON object with a title.' },
    ]);
    assert.deepEqual(await call('reader', 'GET', '/api/nothing'), [404, { error: 'Not Found' }]);
    assert.deepEqual(await call('reader', 'PUT', '/api/books/'), [405, { error: 'Method Not Allowed' }]);
  });

  await t.test('is sound, and its lock is fresh and knows the guard of DELETE', () => {
    const lock = readFileSync(join(folder, 'urls.lock'), 'utf8').replaceAll('\r\n', '\n');
    assert.deepEqual(check(router), []);
    assert.equal(lockOf(router), lock);
    const [change] = changesSince(lock.replace('DELETE.use=auth.admin', '$& DELETE.use=auth.owner'), router);
    assert.deepEqual([change.kind, change.severity], ['unguarded', 'error']);
  });
});
