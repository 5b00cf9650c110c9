import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, NoReverseMatch } from 'urls-sugar';
import { internalsOf } from '../../dist/router.js';
import { bindKwargs } from '../../dist/reverse/bind.js';
import { Shortcut } from '../../dist/reverse/shortcut.js';
import { write } from '../../dist/reverse/write.js';
import { rounds } from '../support/random.js';
import { randomKwargs, randomTable } from '../support/random-table.js';
import { scan } from '../support/scan.js';

const asText = (value) => (Array.isArray(value) ? value.map(String) : String(value));

test('reverse throws, or gives a URL that its entry reads back the same after a browser has parsed it', () => {
  let links = 0;
  for (const random of rounds(500)) {
    const { entries, variables, leaves } = randomTable(random);
    const router = createRouter(entries);
    for (let count = 0; count < 60; count++) {
      const { name, names } = random.pick(leaves);
      const kwargs = randomKwargs(random, names, variables);
      let link;
      try {
        link = router.reverse(name, kwargs, { language: random.pick([undefined, 'it']) });
      } catch (error) {
        assert.ok(error instanceof NoReverseMatch, error);
        continue;
      }
      links++;
      const parsed = new URL(link, 'http://site.test/');
      assert.equal(parsed.href, `http://site.test${link}`);
      const read = scan(
        router.routes.filter((route) => route.name === name),
        parsed.pathname,
        variables,
      );
      const context = `${link} from ${JSON.stringify(kwargs)} for ${read?.route.regex}`;
      assert.ok(read, context);
      for (const key of Object.keys(kwargs)) assert.deepEqual(asText(read.kwargs[key]), asText(kwargs[key]), context);
      // Beyond those, only a group inside another, or inside a lookaround, may have a value.
      const slots = internalsOf(router).reverser.reversibleOf(read.route.endpoint).slotsOf(read.route);
      for (const { capture } of slots) assert.equal(capture.name in read.kwargs, capture.name in kwargs, context);
    }
  }
  assert.ok(links > 4000);
});

test('the shortcut writes what the read-back would have allowed', () => {
  let links = 0;
  for (const random of rounds(300)) {
    const { entries, variables, leaves } = randomTable(random);
    const router = createRouter(entries);
    const { resolver, reverser } = internalsOf(router);
    for (const { name, names } of leaves) {
      const reversible = reverser.reversibleOf(router.routes.find((route) => route.name === name).endpoint);
      for (const form of reversible.formsIn(undefined).slice(0, 8)) {
        const shortcut = Shortcut.for(form, resolver);
        for (const kwargs of random.list(8, 8, () => randomKwargs(random, names, variables))) {
          const values = bindKwargs(form, kwargs, Object.keys(kwargs));
          const link = values && shortcut?.fromValues(values);
          if (link === undefined) continue;
          links++;
          assert.equal(write(form, values, reversible), link);
        }
      }
    }
  }
  assert.ok(links > 1000);
});
