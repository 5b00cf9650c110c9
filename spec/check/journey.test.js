// `check` and the lock follow redirects without a handler, so they restate its order. This holds the two together.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { constant, createRouter, path, url, urlSugar } from 'urls-sugar';
import { byMethod, redirectTo, toFetchHandler } from 'urls-sugar/http';
import { follow, MOST_HOPS } from '../../dist/check/journey.js';
import { internalsOf } from '../../dist/router.js';
import { PASSES } from '../../dist/views/marks.js';
import { rounds } from '../support/random.js';

const PATHS = ['/a', '/a/', '/b', '/b/', '/1', '/1/', '/01', '/01/', '/c/'];

function randomEntry(random, name, names) {
  const page = (_request, { route }) => new Response(route.name);
  const redirect = () => redirectTo(random.pick(names));
  const view = random.pick([
    () => page,
    () => page,
    redirect,
    () => byMethod({ GET: redirect(), POST: page }),
    () => Object.assign((_request, { pass }) => pass(), { [PASSES]: true }),
  ])();
  const options = { name, canonical: random.chance(0.4) };
  const [word, other] = random.pick(['ab', 'ba']);
  return random.pick([
    () => path(random.pick(['a', 'a/', 'b', 'b/', '<int:n>', '<int:n>/', '<n>/']), view, options),
    () => url(`^${word}/?$`, view, options),
    () => urlSugar([constant([word, other])], view, options),
  ])();
}

/** Follows redirects as a client that keeps its method. Gives the name of the route that answers, or how it ends. */
async function visit(handler, start, method) {
  for (let target = start, hops = 0; hops < MOST_HOPS; hops++) {
    const response = await handler(new Request(`http://site.test${target}`, { method }));
    target = response.headers.get('location');
    if (target === null) return response.ok ? response.text() : 'miss';
  }
  return 'loop';
}

test('a journey ends where the real handler sends a client', async () => {
  const ends = new Set();
  for (const random of rounds(150)) {
    const names = random.list(2, 5, (at) => `r${at}`);
    const router = createRouter(names.map((name) => randomEntry(random, name, names)));
    const handler = toFetchHandler(router, { onError() {} });
    for (const method of ['GET', 'POST']) {
      for (const start of PATHS) {
        const { steps, end } = follow(internalsOf(router), start, undefined, method);
        ends.add(`${end} ${steps.length > 1}`);
        assert.equal(
          end === 'page' ? steps.at(-1).route.name : end,
          await visit(handler, start, method),
          `${method} ${start} in ${router.routes.map((row) => `${row.name} ${row.pattern}`).join(', ')}`,
        );
      }
    }
  }
  assert.deepEqual(ends, new Set(['page false', 'page true', 'miss false', 'miss true', 'loop true']));
});
