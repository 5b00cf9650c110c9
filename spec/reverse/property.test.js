import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, NoReverseMatch } from 'urls-sugar';
import { internalsOf } from '../../dist/router.js';
import { confirmPath } from '../../dist/reverse/read-back.js';
import { formatValue } from '../../dist/reverse/values.js';
import { Writer } from '../../dist/reverse/writer.js';
import { rounds } from '../support/random.js';
import { randomKwargs, randomTable } from '../support/random-table.js';
import { scan } from '../support/scan.js';

/** `int` reads `'007'` as 7. */
const asText = (value, read) => {
  if (Array.isArray(value)) return value.map((item, at) => asText(item, read[at]));
  return String(typeof read === 'number' ? Number(value) : value);
};

test('reverse throws, or gives a URL that its entry reads back the same after a browser has parsed it', () => {
  let links = 0;
  for (const random of rounds(600)) {
    const { entries, dialect, variables, leaves } = randomTable(random);
    const router = createRouter(entries, { dialect });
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
      assert.equal(parsed.href, link[0] === '/' ? `http://site.test${link}` : link);
      const read = scan(
        router.routes.filter((route) => route.name === name),
        link,
        variables,
      );
      const context = `${link} from ${JSON.stringify(kwargs)} for ${read?.route.regex}`;
      assert.ok(read, context);
      for (const key of Object.keys(kwargs)) {
        assert.deepEqual(asText(read.kwargs[key], []), asText(kwargs[key], read.kwargs[key]), context);
      }
      // Beyond those, only a group inside another, or inside a lookaround, may have a value.
      const slots = internalsOf(router).reverser.reversibleOf(read.route.endpoint).slotsOf(read.route);
      for (const { capture } of slots) assert.equal(capture.name in read.kwargs, capture.name in kwargs, context);
    }
  }
  assert.ok(links > 4000);
});

test('where the read-back is skipped, it would have allowed the same link', () => {
  let links = 0;
  for (const random of rounds(300)) {
    const { entries, dialect, variables, leaves } = randomTable(random);
    const router = createRouter(entries, { dialect });
    const { reverser } = internalsOf(router);
    for (const { name, names } of leaves) {
      const [entry] = reverser.entriesFor(name);
      for (const form of entry.formsIn(undefined).slice(0, 8)) {
        const writer = new Writer(
          { form, sources: [...form.slots.keys()], unwritten: [], nested: [] },
          entry,
          [].values(),
        );
        for (const kwargs of random.list(8, 8, () => randomKwargs(random, names, variables))) {
          const values = form.slots.map(({ capture }) => kwargs[capture.name]);
          const link = writer.write(values);
          if (typeof link !== 'string') continue;
          links++;
          const written = form.slots.map(({ capture }, at) => formatValue(capture, values[at]));
          assert.equal(confirmPath(form, written, entry), link.slice(link.indexOf('/')));
        }
      }
    }
  }
  assert.ok(links > 1000);
});
