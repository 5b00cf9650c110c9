// A project may end up with two copies of the package, as through a plugin's own dependency.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createRouter, DefinitionError, NoReverseMatch } from 'urls-sugar';
import { check } from 'urls-sugar/check';
import { HttpError, toFetchHandler } from 'urls-sugar/http';
import { ROOT, scratchProject } from './support/compile.js';

test('errors, entries and routers from a second copy are recognised', async (t) => {
  const folder = scratchProject(t);
  cpSync(join(ROOT, 'dist'), folder, { recursive: true });
  const [other, http] = await Promise.all(
    ['index.js', 'http/index.js'].map((file) => import(pathToFileURL(join(folder, file)))),
  );

  class Gone extends HttpError {}
  assert.ok(
    new http.HttpError(404) instanceof HttpError &&
      new Gone(410) instanceof http.HttpError &&
      new Gone(410) instanceof Gone,
  );
  assert.ok(
    !(new HttpError(404) instanceof Gone) && !(new Error() instanceof HttpError) && !(null instanceof HttpError),
  );
  assert.throws(() => other.createRouter([]).reverse('a'), NoReverseMatch);
  assert.throws(() => createRouter([other.path('<', 'v')]), DefinitionError);

  const entries = other.host('<tenant>.test', [
    other.path('<int:day>/', (_request, { reverse }) => new Response(reverse('day', { day: '05' })), { name: 'day' }),
    other.path('gone', () => Promise.reject(new http.HttpError(404))),
    other.path('old/<int:day>', http.byMethod({ GET: http.redirectTo('day') })),
    other.url('1/', () => new Response()),
    other.path('a/1/', () => new Response()),
  ]);
  for (const router of [createRouter(entries), other.createRouter(entries)]) {
    const handler = toFetchHandler(router, { handler500: () => assert.fail() });
    const [day, gone, old] = await Promise.all(
      ['1/', 'gone', 'old/2'].map((path) => handler(new Request(`http://a.test/${path}`))),
    );
    assert.deepEqual([await day.text(), gone.status, old.headers.get('location')], ['/05/', 404, '/2/']);
    assert.match(check(router)[0].message, /is never reached.*has no \^/);
  }
});
