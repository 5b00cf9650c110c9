import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter } from 'urls-sugar';
import { rounds } from '../support/random.js';
import { randomOrigin, randomPath, randomTable } from '../support/random-table.js';
import { scan } from '../support/scan.js';
import { wildcardPath, wildcardTable } from '../support/wildcard-table.js';

test('the index agrees with a scan of the regexes, on the row and on the values', () => {
  let hits = 0;
  let hostHits = 0;
  for (const random of rounds(200)) {
    const { entries, dialect, variables } = randomTable(random);
    const basePath = random.pick(['', '', '/base']);
    const router = createRouter(entries, { basePath, dialect });
    for (const path of random.list(80, 80, () => randomPath(random))) {
      const origin = randomOrigin(random);
      const expected = scan(router.routes, origin + path, variables);
      const actual = router.resolve(origin + basePath + path);
      const context = `${origin}${path} expected ${expected?.route.regex}, got ${actual?.route.regex}`;
      assert.equal(actual?.route, expected?.route, context);
      if (!expected) continue;
      hits++;
      if (expected.route.host) hostHits++;
      assert.deepEqual(actual.kwargs, expected.kwargs, context);
      if (!/\(\?<\w|\(\?=/.test(actual.route.regex.source)) assert.deepEqual(actual.args, expected.args, context);
    }
  }
  assert.ok(hits > 1500 && hostHits > 40, `${hits} ${hostHits}`);
});

test('the index agrees with a scan where a variable can hold the text after it', () => {
  let hits = 0;
  for (const random of rounds(300)) {
    const table = wildcardTable(random);
    const router = createRouter(table.entries);
    for (const path of random.list(60, 60, () => wildcardPath(random, table))) {
      const expected = scan(router.routes, path, table.variables);
      const actual = router.resolve(path);
      const context = `${path} expected ${expected?.route.regex}, got ${actual?.route.regex}`;
      assert.equal(actual?.route, expected?.route, context);
      assert.deepEqual(actual?.kwargs, expected?.kwargs, context);
      if (expected) hits++;
    }
  }
  assert.ok(hits > 5000, `${hits}`);
});
