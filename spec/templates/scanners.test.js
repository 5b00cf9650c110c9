// Which text is a call. `spec/hosts/templates.js` holds the same scanners to the real engines.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { rounds } from '../support/random.js';
import { SAMPLES, scannerOf, verify } from '../support/templates.js';

/** In each template, the calls are those whose name is `yes`. */
const CASES = {
  nunjucks: [
    '<a href="{{ url("yes") }}">{{- url(\'yes\') | upper -}}{% set a = url("yes", url("yes")) %}',
    '{# {{ url("no") }} #}{% raw %}{% raw %}{{ url("no") }}{% endraw %}{{ url("no") }}{% endraw %}{% verbatim %}{{ url("no") }}{% endverbatim %}',
    '{{ "url(\'no\') }}" ~ url("yes") }}{{ r/url("no")\\/"/.test(a) }}{{ a // url("yes") }}<style>a { b: url("no") }</style>',
    '{{ image.url("no") }}{{ a | url("no") }}{{ myurl("no") }}{{ card(url=url("yes")) }}{% set url = url("yes") %}',
  ],
  handlebars: [
    '{{url "yes"}}{{{url \'yes\'}}}{{~ url "yes" ~}}{{&url "yes"}}{{#if (url "yes")}}{{else url "yes"}}{{/if}}{{> card href=(url "yes" (url "yes"))}}',
    '{{! url "no" }}{{!-- }} {{url "no"}} --}}\\{{url "no"}} \\\\{{url "yes"}}{{{{raw}}}}{{url "no"}}{{{{/raw}}}}',
    '{{> url "no"}}{{this.url "no"}}{{f url "no"}}{{f "(url \'no\') }} {{" a = (url "yes")}}{{[a }} b]}}url("no")',
    '{{#each a as |url|}}{{#if b}}{{else}}{{url}}{{/if}}{{else}}{{url "yes"}}{{/each}}',
    '{{#each a as |url|}}{{url}}{{#if b}}{{url}}{{/if}}{{url}}{{/each}}{{url "yes"}}',
  ],
  ejs: [
    '<%= url("yes") %><%- url(\'yes\') -%><%_ if (url?.("yes")) { _%><% } %><%= locals.url("yes") %><%= `a${url("yes")}b${`${url("yes")}`}` %>',
    '<%= a.of / 2 + " km/h" + this.#url("no") + url\u00a0("yes") %>',
    '<%# url("no") %><%%= url("no") %><% // url("no") %><%= url("yes") /* url("no") */ %><% /* %><%= url("no") %><% */ %>',
    '<%= "url(\'no\')" + `url("no")` %><%= /url("no")[/\']/.test(a) %><%= a / url("yes") / 2 %><% if (a) /"/.test(b); i++ / url("yes") / 2 %>',
    '<%= image.url("no") + a?.url("no") + new url("no") %><% const a = { url(no) {} } %><style>a { b: url("no") }</style>',
  ],
  eta: [
    '<% // a <% b\n %><%= /<%/.test(it.url("yes")) %>',
    '<%= it.url("yes") %><%~ url("yes") %><%- = it.url("yes") -%><% const { url } = it %><%= "%>" + it.image.url("no") + it.url("yes") %>',
  ],
  liquid: [
    '{% comment %}{% comment %}{% endcomment %}{% raw %}{% endcomment %}{% endraw %}{{ "no" | url }}{% endcomment note %}{{ "yes" | url }}',
    '{{ "yes" | url }}{{- \'yes\' | url: a: 1 | upcase -}}{% assign a = "yes" | url %}{% echo "yes"|url -%}',
    '{% raw %}{{ "no" | url }}{% endraw %}{%- comment -%}{{ "no" | url }}{%- endcomment -%}{% # "no" | url %}',
    '{% liquid\n # echo "no" | url\n echo "yes" | url\n comment\n echo "no" | url\n endcomment\n assign a = "yes" | url %}',
    '{{ "\'no\' | url }}" }}{{ "no" | asset_url }}{{ url }}{{ a | f: url }}{% note it\'s %}url("no")',
  ],
  pug: [
    'p #[:md #{url("no")}] #{url("yes")}',
    'a.b#c(href=url("yes") title="it\'s"\n  (click)="url(\'no\')", d=url("yes"))&attributes({ e: url("yes") })= url("yes")\nli: a(href=url("yes")) url("no")',
    'p it\'s #{url("yes")} !{url("yes")} \\#{url("no")} #[a(href=url("yes")) b #[i= url("yes")] url("no")] ]\n| #{url("yes")}\n<a href="#{url("yes")}">',
    '//- url("no")\n  a(href=url("no"))\n\n  #{url("no")}\n// #{url("no")}\n  a(href=url("no")) #{url("yes")}\n:md\n  #{url("no")}\na(href=url("yes"))',
    'style.\n  a { b: url("no") }\n\n  c { d: url(#{url("yes")}) }\nscript(a="b").\n\tf(url("no"))\ninclude url("no")\np.\n  #[a(href=url("yes"))]',
    '- const a = url("yes")\n-\n  f(url("yes"),\n    url("yes"))\nif url("yes")\n  +url("no")\nelse if url("yes")\n  +card (url("yes"))(a=url("yes"))\neach a in [url("yes")]\n  iframe url("no")',
    'mixin a(b = url("yes"))\n  #{url("yes")} text\ncase a\n  when url("yes"): a(href=url("yes"))\n  default: b= url("yes")\n- /*\na(href=url("no"))\n- */',
  ],
};

for (const [engine, templates] of Object.entries(CASES)) {
  for (const template of templates) {
    test(`${engine}: ${template}`, () => {
      const calls = [];
      scannerOf(engine)(template, new Set(['url']), calls);
      assert.deepEqual(
        calls.map(({ given }) => given[0]),
        template.match(/yes/g) ?? [],
      );
    });
  }
}

test('a template that gives the name to a function of its own is not checked', () => {
  for (const [engine, template] of [
    ['ejs', '<%= url("a") %><% function url(a) {} %>'],
    ['pug', '- const url = (a) => a\n= url("a")'],
    ['ejs', '<% const { url } = image %><%= url("a") %>'],
    ['ejs', '<% let a = 1, url = other %><%= url("a") %>'],
    ['nunjucks', '{% macro url(a) %}{% endmacro %}{{ url("a") }}'],
    ['nunjucks', '{% from "a" import b, url %}{{ url("a") }}'],
  ]) {
    const { links, unchecked, errors } = verify(engine, template);
    assert.deepEqual(
      [links, errors, unchecked.map(({ message }) => message)],
      [0, [], ['the template defines its own url']],
    );
  }
  assert.equal(verify('eta', '<% const url = it.url %><%= url("home") %>').links, 1);
  assert.match(verify('handlebars', '{{url}}').unchecked[0].message, /write this\.url/);
});

test("a parameter or a loop's variable hides the helper only in its scope", () => {
  for (const [engine, open, inside, close] of [
    [
      'ejs',
      '<% all.forEach(({ a: { url } }) => { %>',
      '<% if (a) { %><% } %><%= url("a") %>',
      '<% }) %><%= url("home") %>',
    ],
    ['ejs', '<%= all.map(url => ', 'url("a")', ') + url("home") %>'],
    ['ejs', '<% function f(a, url) { %>', '<%= url("a") %>', '<% } %><%= url("home", { url }.a) %>'],
    ['eta', '<% for (const url of it.all) { %>', '<%= url("a") %>', '<% } const { url } = it %><%= url("home") %>'],
    ['eta', '<% it.all.forEach((it) => { %>', '<%= it.url("a") %>', '<% }) %><%= it.url("home") %>'],
    [
      'nunjucks',
      '{% macro m(a, url) %}',
      '{% for a in b %}{% endfor %}{{ url("a") }}',
      '{% endmacro %}{{ url("home") }}',
    ],
    [
      'nunjucks',
      '{% for a, url in all %}',
      '{{ url("a") }}',
      '{% endfor %}{% for a in url %}{{ url("home") }}{% endfor %}',
    ],
    ['pug', 'mixin m(url)\n', '\n  = url("a")\n', 'a(url=b href=url("home"))'],
    ['pug', 'ul\n  each url in all\n', '    = url("a")\n', '  = url("home")'],
  ]) {
    const { links, unchecked, errors } = verify(engine, open + inside + close);
    assert.deepEqual([links, unchecked.length, errors], [1, 1, []], open);
  }
});

test('a helper may have other names, with members too', () => {
  assert.equal(
    verify('pug', '= link("home") + site.to("home") + url("home") + a.site.to("home")', ['link', 'site.to']).links,
    2,
  );
});

describe('a template that cannot be scanned to its end is an error with its line', () => {
  for (const [engine, ...endings] of [
    ['nunjucks', '{{ a', '{% a "b %}', '{# a', '{% raw %}', '{{ r/a }}'],
    ['handlebars', '{{a', '{{a "b}}', '{{a <b>{{c}}', '{{! a', '{{!-- a }}', '{{{{raw}}}}'],
    ['ejs', '<% a', '<% a <% b %>', '<%# a', "<% 'a %>", '<% /* a %>', '<% `a %>'],
    ['eta', '<%= a'],
    ['liquid', '{{ a', '{% a', '{{ "a }}', '{% raw %}', '{% comment %}'],
    ['pug', 'a(b=c', 'p #{a', 'p #[a b', 'a(b="c)'],
  ]) {
    for (const ending of endings) {
      test(`${engine}: ${ending}`, () => {
        const { errors } = verify(engine, `a\n\n${ending}\n`);
        assert.deepEqual(
          errors.map(({ line, message }) => [line, /never closed/.test(message)]),
          [[3, true]],
        );
      });
    }
  }
});

const PIECES = [
  ...'{}()[]<>%#!"\'`/\\|:,.=-+~*$ \n\t\0é\ud83d',
  'url',
  'url(',
  '{{',
  '}}',
  '{%',
  '%}',
  '<%',
  '%>',
  '${',
  '"item"',
  'raw',
  '...',
  ' as |',
];

test('any text gives a result', () => {
  let found = 0;
  for (const random of rounds(300)) {
    for (const [engine, templates] of Object.entries(CASES)) {
      let text = random
        .pick([...templates, ...Object.values(SAMPLES)])
        .replaceAll('yes', random.pick(['item', 'news', 'org:member']));
      for (let count = random.between(1, 8); count > 0; count--) {
        const at = random.between(0, text.length);
        text =
          text.slice(0, at) +
          random.list(0, 3, () => random.pick(PIECES)).join('') +
          text.slice(at + random.between(0, 2));
      }
      const { links, unchecked, errors } = verify(engine, text);
      found += links;
      for (const { line, column } of [...unchecked, ...errors]) {
        assert.ok(text.split('\n')[line - 1].length >= column, text);
      }
    }
  }
  assert.ok(found > 500, `${found}`);
});

test('deep nesting overflows no stack', () => {
  const nested = (open, close) => open.repeat(20_000) + close.repeat(20_000);
  assert.equal(verify('ejs', `<%= ${nested('url("item", ', ')')} %>`).links, 20_000);
  assert.equal(verify('ejs', `<%= url("item", ${nested('{ pk: [', '] }')}) + ${nested('`${', '}`')} %>`).links, 1);
  assert.equal(verify('handlebars', `{{f ${nested('(url "home" ', ')')}}}`).links, 20_000);
  assert.equal(verify('pug', `p ${nested('#[a(b=url("home")) ', ']')}`).links, 20_000);
});
