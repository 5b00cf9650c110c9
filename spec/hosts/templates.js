// The manual's recipes for template engines, and the scanners, each held to the real engine.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { NoReverseMatch } from '../../dist/index.js';
import { contextFor } from '../../dist/http/index.js';
import { UNKNOWN } from '../../dist/templates/calls.js';
import { examplesOf } from '../support/manual.js';
import { rounds } from '../support/random.js';
import { router, scannerOf, verify } from '../support/templates.js';
import { hostProject } from './project.js';
import { DATA, ENGINES, randomTemplates } from './random-template.js';

const { files: RECIPES } = examplesOf('lib/templates/README.md');

/** Loads an engine's recipe afresh, in a project whose `views` holds the templates. */
async function recipeIn(t, engine, views, folder = hostProject(t, RECIPES), version = 0) {
  mkdirSync(join(folder, 'views'), { recursive: true });
  for (const [name, text] of Object.entries(views)) writeFileSync(join(folder, 'views', name), text);
  const before = process.cwd();
  process.chdir(folder);
  const { render } = await import(`${pathToFileURL(join(folder, `render-${engine}.js`))}?${version}`);
  process.chdir(before);
  return async (...given) => {
    process.chdir(folder);
    try {
      return await render(...given);
    } finally {
      process.chdir(before);
    }
  };
}

const PAGES = {
  nunjucks: {
    'page.njk':
      '{% import "macros.njk" as links %}{% include "menu.njk" %} {{ links.to("about") }} {{ url("news", page=none) }} {{ url("item", { pk: 3 }, { query: { a: 1, b: 2 } }) }}',
    'menu.njk': '{{ url("about") }}',
    'macros.njk': '{% macro to(name, options) %}{{ url(name, {}, options) }}{% endmacro %}',
  },
  handlebars: {
    'page.hbs':
      '{{> menu}} {{#each list}}{{#if @first}}{{> menu}}{{/if}}{{/each}} {{url "news" page=null}} {{url "item" (hash pk=3) (hash query=(hash a=1))}}&amp;b=2',
    'menu.hbs': '{{url "about"}}',
  },
  ejs: {
    'page.ejs':
      '<%- include("menu.ejs") %> <%- include("menu.ejs", { a: 1 }) %> <%= url("news", { page: null }) %> <%= url("item", [3], { query: { a: 1, b: 2 } }) %>',
    'menu.ejs': '<%= url("about") %>',
  },
  eta: {
    'page.eta':
      '<%~ include("./menu.eta") %> <%~ include("./menu.eta", { a: 1 }) %> <%= it.url("news", { page: null }) %> <%= it.url("item", [3], { query: { a: 1, b: 2 } }) %>',
    'menu.eta': '<%= it.url("about") %>',
  },
  liquid: {
    'page.liquid':
      '{% render "menu.liquid" %} {% include "menu.liquid" %} {{ "news" | url: page: nil }} {{ "item" | url: pk: 3 }}?a=1&amp;b=2',
    'menu.liquid': '{{ "about" | url }}',
  },
  pug: {
    'page.pug':
      'mixin to(name, options)\n  = url(name, {}, options)\ninclude menu.pug\n= " "\n+to("about")\n|  #{url("news", { page: null })} #{url("item", { pk: 3 }, { query: { a: 1, b: 2 } })}',
    'menu.pug': '= url("about")',
  },
};

for (const [engine, views] of Object.entries(PAGES)) {
  test(`the recipe for ${engine} gives the request's helper to partials and macros`, async (t) => {
    const render = await recipeIn(t, engine, views);
    for (const language of ['it', 'en']) {
      const html = await render(Object.keys(views)[0], DATA, contextFor(router, 'about', {}, { language }));
      assert.equal(html.replace('&#x3D;', '='), `/${language}/about/ /${language}/about/ /news/ /item/3/?a=1&amp;b=2`);
    }
    for (const text of Object.values(views)) assert.deepEqual(verify(engine, text).errors, []);
  });
}

test('the advice for an option among the keywords works in Handlebars', async (t) => {
  for (const [wrong, expected] of [
    ['{{url "item" pk=3 fragment="top"}}', '/item/3/#top'],
    ['{{url "about" language="it" fragment="top"}}', '/it/about/#top'],
  ]) {
    const attempt = async (text) =>
      (await recipeIn(t, 'handlebars', { 'page.hbs': text, 'menu.hbs': '' }))('page.hbs', {}, router);
    const { message } = await attempt(wrong).catch((error) => error);
    for (const said of [message, verify('handlebars', wrong).errors[0].message]) {
      assert.equal(await attempt(said.slice(said.indexOf('{{url'))), expected);
    }
  }
});

/** Requests of each kind that the table has. A call is sure to throw only if it does for all of them. */
const CONTEXTS = [
  router,
  contextFor(router, 'org:member', { org: 'o', pk: 1 }),
  contextFor(router, 'cart', { tenant: 't' }),
];

function throws(context, given) {
  try {
    context.reverse(...given);
    return false;
  } catch (error) {
    if (error instanceof NoReverseMatch) return true;
    throw error;
  }
}

/**
 * Gives each call in the templates a number, in front of its route's name. The engine then tells which calls have
 * run, and with what. A decoy stays as it is, and fails the test if it runs or is found.
 */
for (const [engine, description] of Object.entries(ENGINES)) {
  test(`the scanner for ${engine} finds the calls that the engine runs, and each error is true`, async (t) => {
    const folder = hostProject(t, RECIPES);
    const seen = { rounds: 0, errors: 0, sound: 0 };
    for (const random of rounds(40)) {
      const calls = [];
      const numbered = {
        ...description,
        call(...given) {
          const text = description.call(...given);
          calls.push(text);
          return text.replace(/^((?:it\.)?url[( ])?(["']|(?:it\.|@root\.)?name)/, (_, lead = '', start) =>
            start.endsWith('name') ? lead + start : `${lead}${start}${calls.length - 1} `,
          );
        },
      };
      const views = randomTemplates(random, numbered);
      const context = Object.values(views).join('\n-----\n');

      const ran = new Map();
      let unnamedRuns = 0;
      const reverse = (name, ...rest) => {
        const [, number, own] = /^(?:(\d+) )?(.*)/.exec(name);
        assert.notEqual(own, 'decoy', context);
        if (number === undefined) unnamedRuns++;
        else ran.set(Number(number), [own, ...rest]);
        return '/link';
      };
      await (
        await recipeIn(t, engine, views, folder, seen.rounds++)
      )(Object.keys(views)[0], DATA, { reverse });

      const found = [];
      for (const text of Object.values(views)) scannerOf(engine)(text, new Set(['url']), found);
      const numbers = found.flatMap(({ given: [name] }) => (name === UNKNOWN ? [] : Number.parseInt(name)));
      const byValue = (a, b) => a - b;
      assert.deepEqual(numbers.toSorted(byValue), [...ran.keys()].toSorted(byValue), context);
      assert.equal(found.length, calls.length, context);
      assert.ok(unnamedRuns >= found.length - numbers.length, context);

      for (const [number, given] of ran) {
        const text = description.pieces[0](() => calls[number]);
        const [error] = verify(engine, text).errors;
        const mustThrow = CONTEXTS.every((each) => throws(each, given));
        seen[error ? 'errors' : 'sound']++;
        if (error) assert.ok(mustThrow || /typo/.test(text), `${text}\n${error.message}`);
        // What is written out in full has only one way to run.
        else if (!/number\b|word|nothing/.test(text)) assert.ok(!mustThrow, text);
      }
    }
    assert.ok(seen.errors > 40 && seen.sound > 40, JSON.stringify(seen));
  });
}
