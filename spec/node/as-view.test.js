import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, path, url } from 'urls-sugar';
import { lockOf } from 'urls-sugar/check';
import { byMethod, contextFor, HttpError, toFetchHandler } from 'urls-sugar/http';
import { toNodeHandler } from 'urls-sugar/node';
import { asView } from '#dist/node/as-view.js';
import { answers, HANDLERS } from '../support/handlers.js';

test('next passes or fails, at once and from a callback, and the context comes fourth', async (t) => {
  const given = {
    none: undefined,
    route: 'route',
    gone: Object.assign(new Error(), { status: 410 }),
    bug: new Error('bug'),
  };
  const now = (req, _res, next) => next(given[req.params.how]);
  const later = (_req, _res, next, { kwargs }) => void setImmediate(next, given[kwargs.how]);
  const onError = t.mock.fn();
  const entries = [
    path('now/<how>', asView(now)),
    path('later/<how>', byMethod({ GET: asView(later) })),
    path(
      'rejects',
      asView(() => Promise.reject(new HttpError(403))),
    ),
    url('', (_req, res) => res.end('next row')),
  ];
  const ask = await HANDLERS.node.site(t, entries, { onError, errorView: (_req, res) => res.end('failed') });
  for (const when of ['now', 'later']) {
    const all = await answers(
      ask,
      Object.keys(given).map((how) => `/${when}/${how}`),
    );
    assert.deepEqual(all, ['200 next row', '200 next row', '410 failed', '500 failed']);
  }
  assert.deepEqual([await answers(ask, ['/rejects']), onError.mock.callCount()], [['403 failed'], 2]);
});

test('the view keeps its name, runs under contextFor, and names the cause of a misuse', async (t) => {
  const showUser = (_req, res, _next, { kwargs }) => res.end(kwargs.id);
  const view = asView(showUser);
  const router = createRouter([path('<id>', view, { name: 'user' })]);
  assert.match(lockOf(router), /view=showUser/);
  assert.equal(view({}, { writeHead() {}, end: (text) => text }, contextFor(router, 'user', ['ada'])), 'ada');
  assert.throws(() => asView('users.show'), { name: 'DefinitionError', message: /takes a function/ });
  const onError = t.mock.fn();
  await toFetchHandler(router, { onError })(new Request('http://a.test/a'));
  assert.match(onError.mock.calls[0].arguments[0].message, /needs the context of toNodeHandler/);
});

test('toNodeHandler warns once of the views whose third parameter is next', (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  const views = {
    async show({ params, query = { a: [1, 2] } }, res, /* a, b */ next) {
      next(params, query, res);
    },
    save: function (_req, _res, next = String) {
      next();
    },
    lost: (_req, _res, next) => next(),
    fine: (_req, _res, { kwargs: next }) => next,
    short: (_req, _res) => ['a', 'b', (next) => next],
    unused: (_req, _res, _next) => 'next',
  };
  const sound = ['fine', 'short', 'unused'].map((name) => path(name, name, { use: ['lost'] }));
  toNodeHandler(createRouter([sound, path('wrapped', asView(views.show))]), { views });
  assert.equal(warn.mock.callCount(), 0);

  const entries = [
    path('a', 'show'),
    path('b', views.show),
    path('c', byMethod({ POST: 'save' })),
    path('d', (_req, _res, next) => next),
  ];
  toNodeHandler(createRouter([sound, entries]), { views, handler404: 'lost' });
  assert.equal(warn.mock.callCount(), 1);
  assert.match(
    warn.mock.calls[0].arguments[0],
    /next: show \(\/a\), save \(\/c\), \/d, lost \(an error handler\)\. .*before a view that passes/,
  );
});
