import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, NoReverseMatch } from 'urls-sugar';
import { internalsOf } from '../../dist/router.js';
import { Call } from '../../dist/reverse/call.js';
import { writeChecked } from '../../dist/reverse/read-back.js';
import { LanguageForms } from '../../dist/reverse/shortcut.js';
import { rounds } from '../support/random.js';
import { randomKwargs, randomTable } from '../support/random-table.js';
import { scan } from '../support/scan.js';
import { wildcardTable, wildcardValue } from '../support/wildcard-table.js';

/** `int` reads `'007'` as 7. */
const asText = (value, read) => {
  if (Array.isArray(value)) return value.map((item, at) => asText(item, read[at]));
  return String(typeof read === 'number' ? Number(value) : value);
};

test('reverse throws, or gives a URL that its entry reads back the same after a browser has parsed it', () => {
  let links = 0;
  for (const random of rounds(270)) {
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
      // Beyond those, only a default, or a group inside another or inside a lookaround, may give a value.
      for (const { name: key, capture } of internalsOf(router).reverser.builderOf(read.route.endpoint).slots) {
        if (!(key in kwargs)) assert.deepEqual(read.kwargs[key], capture.fallback, context);
      }
    }
  }
  assert.ok(links > 1300);
});

/** Returns how many links were written by a shortcut, each of which it has compared with the rule's. */
function compareShortcuts(random, { entries, dialect, leaves }, kwargsFor) {
  let links = 0;
  const { reverser } = internalsOf(createRouter(entries, { dialect }));
  for (const { name, names } of leaves) {
    const [builder] = reverser.buildersFor(name);
    const forms = builder.formsIn(random.pick([undefined, 'it']));
    const inLanguage = new LanguageForms(builder, undefined, forms);
    for (const kwargs of random.list(20, 20, () => kwargsFor(names))) {
      const values = builder.slots.map((slot) => kwargs[slot.name]);
      const link = inLanguage.shortcut(values);
      if (link === undefined) continue;
      links++;
      assert.equal(link, writeChecked(builder, forms, values, new Call(kwargs)), JSON.stringify(kwargs));
    }
  }
  return links;
}

test('a shortcut writes the link that the rule does', () => {
  let links = 0;
  for (const random of rounds(400)) {
    const table = randomTable(random);
    links += compareShortcuts(random, table, (names) => randomKwargs(random, names, table.variables));
  }
  assert.ok(links > 3000, `${links}`);
});

test('a shortcut writes the link that the rule does, where a variable can hold the text after it', () => {
  let links = 0;
  for (const random of rounds(200)) {
    const kwargsFor = (names) => Object.fromEntries(names.map((name) => [name, wildcardValue(random)]));
    links += compareShortcuts(random, wildcardTable(random), kwargsFor);
  }
  assert.ok(links > 500, `${links}`);
});
