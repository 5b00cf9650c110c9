// Strings in a `byMethod`.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createRouter, path, patterns } from 'urls-sugar';
import { changesSince, check, lockOf } from 'urls-sugar/check';
import { byMethod, HttpError, redirectTo } from 'urls-sugar/http';
import { viewLabel } from '#dist/cli/display.js';
import { answers, HANDLERS, summary, throwing } from '../support/handlers.js';

const book = (DELETE) => path('<int:pk>', byMethod({ GET: 'books.show', DELETE }), { name: 'book' });

for (const [name, { view, middleware, site, toHandler }] of Object.entries(HANDLERS)) {
  describe(`strings in a byMethod under the ${name} handler`, () => {
    const views = {
      books: { show: view(({ kwargs }) => `book ${kwargs.pk}`), remove: view(() => 'removed') },
      auth: { deny: middleware(throwing(new HttpError(403))) },
    };

    test('they are looked up in views, without the prefix of patterns', async (t) => {
      const ask = await site(t, patterns('other', book(['auth.deny', 'books.remove'])), { views });
      const all = await Promise.all(['GET', 'HEAD', 'DELETE', 'PUT'].map((method) => ask('/3', { method })));
      assert.deepEqual(all.map(summary), ['200 book 3', '200', '403 403 Forbidden', '405 405 Method Not Allowed']);
    });

    test('they mix with functions, and work in a byMethod that is nested, in views or an error handler', async (t) => {
      const named = byMethod({ GET: 'books.remove' });
      const entries = [
        path('mixed', byMethod({ GET: ['auth.deny', view(() => 'open')] })),
        path('nested', byMethod({ GET: named })),
        path('named', 'named'),
      ];
      const ask = await site(t, entries, { views: { ...views, named }, handler404: named });
      assert.deepEqual(await answers(ask, ['/mixed', '/nested', '/named', '/nothing']), [
        '403 403 Forbidden',
        '200 removed',
        '200 removed',
        '404 removed',
      ]);
    });

    test("a canonical redirect happens inside GET's named middleware", async (t) => {
      const entry = path('<int:pk>', byMethod({ GET: ['auth.deny', 'books.show'] }), { canonical: true });
      assert.equal((await (await site(t, [entry], { views }))('/03')).status, 403);
    });

    test('two handlers give one table their own functions', async (t) => {
      const entries = [book(undefined)];
      const first = await site(t, entries, { views });
      const second = await site(t, entries, { views: { books: { show: view(() => 'other') } } });
      assert.deepEqual([summary(await first('/1')), summary(await second('/1'))], ['200 book 1', '200 other']);
    });

    for (const [fault, DELETE, more, message] of [
      ['a missing guard', ['auth.admin', 'books.remove'], {}, /the middleware "auth.admin" is missing/],
      ['a missing view', 'books.burn', {}, /the route \/<pk>: the view "books.burn" is missing/],
      ['a view that names itself', 'loop', { loop: byMethod({ DELETE: 'loop' }) }, /names itself/],
      ['a redirect to an unknown name', 'away', { away: redirectTo('nowhere') }, /redirectTo.*"nowhere"/],
    ]) {
      test(`${fault} fails when the handler is made`, () => {
        const make = () => toHandler(createRouter([book(DELETE)]), { views: { ...views, ...more } });
        assert.throws(make, { name: 'DefinitionError', message });
      });
    }
  });
}

test('a byMethod with strings cannot be called by hand', () => {
  assert.throws(() => byMethod({ GET: 'show' })({ method: 'GET' }), /"show", which only a handler can look up/);
});

test('the lock reports a guard that a method has lost, also in a nested byMethod', () => {
  const guarded = ['auth.admin', 'books.remove'];
  for (const before of [guarded, byMethod({ DELETE: guarded })]) {
    const [change] = changesSince(lockOf(createRouter([book(before)])), createRouter([book('books.remove')]));
    assert.match(`${change.severity} ${change.kind} ${change.message}`, /^error unguarded .*"auth.admin"/);
  }
});

test('routes lists each method with its middleware', () => {
  assert.equal(viewLabel(byMethod({ GET: 'a', PUT: ['guard', 'b'] })), 'GET a, PUT guard > b');
  assert.equal(viewLabel(byMethod({ GET: 'a', HEAD: ['guard', 'a'] })), 'GET a, HEAD guard > a');
});

test('check looks at the redirect of every method', () => {
  const [{ kind, message }] = check(createRouter([book(redirectTo('nowhere'))]));
  assert.match(`${kind} ${message}`, /^suspicious DELETE \/<pk> .* can never redirect/);
});

test('check calls a variable in an absolute redirect suspicious', () => {
  const findingsFor = (target) => check(createRouter([path('docs/<path:p>', redirectTo(target))]));
  const [{ kind, message }] = findingsFor('https://new.test/docs/<p>');
  assert.match(`${kind} ${message}`, /^suspicious .* <p> is sent as text/);
  assert.deepEqual(findingsFor('https://new.test/docs/'), []);
});
