import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter } from 'urls-sugar';
import { rounds } from '../support/random.js';
import { randomPath, randomTable } from '../support/random-table.js';
import { scan } from '../support/scan.js';

test('the index agrees with a scan of the regexes, on the row and on the values', () => {
  let hits = 0;
  for (const random of rounds(500)) {
    const { entries, variables } = randomTable(random);
    const basePath = random.pick(['', '', '/base']);
    const router = createRouter(entries, { basePath });
    for (const path of random.list(80, 80, () => randomPath(random))) {
      const expected = scan(router.routes, path, variables);
      const actual = router.resolve(basePath + path);
      const context = `${path} expected ${expected?.route.regex}, got ${actual?.route.regex}`;
      assert.equal(actual?.route, expected?.route, context);
      if (!expected) continue;
      hits++;
      assert.deepEqual(actual.kwargs, expected.kwargs, context);
      if (!/\(\?<\w|\(\?=/.test(actual.route.regex.source)) assert.deepEqual(actual.args, expected.args, context);
    }
  }
  assert.ok(hits > 4000);
});
