// Random templates for the six engines, in which every call runs. Each piece is `(call) => text`, where `call()` gives a
// new call. A decoy looks like a call of `url` with the name `decoy`, and never runs.

/** Each value is a literal, or `{ data }` for an expression with that value. */
const VALUES = [3, 0, -1, 'a', 'no slug', 'né', null, { data: 'number' }, { data: 'word' }, { data: 'nothing' }];
export const DATA = { number: 7, word: 'w', nothing: undefined, list: [1, 2], name: 'home', image: { url: () => '' } };
const NAMES = [
  'home',
  'item',
  'pair',
  'città',
  'feed',
  'numbers',
  'news',
  'two',
  'org:member',
  'cart',
  'about',
  'itme',
];
const KEYS = {
  item: ['pk'],
  pair: ['a', 'b'],
  città: ['name'],
  feed: ['tag'],
  news: ['tags', 'page'],
  two: ['x', 'y'],
  'org:member': ['org', 'pk'],
};

function randomCall(random, takesPositional) {
  const name = random.pick(NAMES);
  const keys = [...(KEYS[name] ?? []).filter(() => random.chance(0.85)), ...(random.chance(0.1) ? ['typo'] : [])];
  const isPositional = takesPositional && random.chance(0.3);
  return {
    name: random.chance(0.1) ? { data: 'name' } : name,
    isPositional,
    members: keys.map((key) => [key, random.pick(VALUES)]),
  };
}

function writer(random, { prefix = '', none = 'null' } = {}) {
  const quote = random.pick(['"', "'"]);
  return (value) =>
    value === null
      ? none
      : value.data
        ? prefix + value.data
        : typeof value === 'string'
          ? quote + value + quote
          : `${value}`;
}

function inParentheses(random, { prefix = '', hasKeywords = false } = {}) {
  const { name, isPositional, members } = randomCall(random, true);
  const write = writer(random, { prefix });
  const named = (sign) => members.map(([key, value]) => key + sign + write(value));
  const keyed = hasKeywords && random.chance(0.5) ? named('=') : [`{ ${named(': ').join(', ')} }`];
  const rest = isPositional ? members.map(([, value]) => write(value)) : members.length > 0 ? keyed : [];
  return `${prefix}url(${[write(name), ...rest].join(', ')})`;
}

const scriptPieces = (prefix) => [
  (call) => `<a href="<%= ${call()} %>">it's url("decoy")</a>`,
  (call) => `<% for (const each of ${prefix}list) { %>\n<%= ${call()} %>\n<% } %>`,
  (call) =>
    `<% Array.of(1).forEach(function (each) { -%><%= String(${call()}).length / 2 + ${call()}.length / 2 %><% }) %>`,
  (call) => `<%_ if (${call()}) { /* url("decoy") */ _%>\n<% } // url("decoy")\n%>`,
  (call) => `<%= \`url("decoy") \${${call()}}\` + "url('decoy')" + ${prefix}image.url("decoy") %>`,
  (call) => `<%= /url("decoy")[/]/.test(${call()}) %>`,
  (call) =>
    `<% /* %><%= ${prefix}url("decoy") %><% */ %><style>a { b: url("decoy"); c: url(<%= ${call()} %>) }</style>`,
];

export const ENGINES = {
  nunjucks: {
    extension: 'njk',
    call: (random) => inParentheses(random, { hasKeywords: true }),
    include: '{% include "menu.njk" %}',
    pieces: [
      (call) => `<a href="{{ ${call()} }}">it's url("decoy")</a>`,
      (call) => `{% for each in list -%}\n{{- ${call()} | upper -}}\n{%- endfor %}`,
      (call) => `{% macro card(to) %}{{ to }}{{ ${call()} }}{% endmacro %}{{ card(to=${call()}) }}`,
      (call) => `{% if ${call()} %}{% set link = [${call()}, { a: ${call()} }] %}{% endif %}`,
      (call) => `{# {{ url("decoy") }} #}{{ "url('decoy') }}" ~ ${call()} ~ image.url("decoy") }}`,
      (call) => `{% raw %}{{ url("decoy") }}{% raw %}{% endraw %}{{ url("decoy") }}{% endraw %}{{ ${call()} }}`,
      (call) => `{% set regex = r/url("decoy")'/ %}<style>a { b: url("decoy"); c: url({{ ${call()} }}) }</style>`,
    ],
  },
  handlebars: {
    extension: 'hbs',
    call(random) {
      const { name, isPositional, members } = randomCall(random, true);
      const write = writer(random, { prefix: '@root.' });
      return [
        'url',
        write(name),
        ...members.map(([key, value]) => (isPositional ? '' : `${key}=`) + write(value)),
      ].join(' ');
    },
    include: '{{> menu}}',
    pieces: [
      (call) => `<a href="{{${call()}}}">it's url("decoy")</a>{{{${call()}}}}`,
      (call) => `{{#each list as |each|}}\n{{~ ${call()} ~}}\n{{/each}}{{#each list as |url|}}{{url}}{{/each}}`,
      (call) => `{{#with list}}{{#*inline "card"}}{{${call()}}}{{/inline}}{{> card to=(${call()})}}{{/with}}`,
      (call) =>
        `{{#if (hash a=(${call()}) b="(url 'decoy') }}")}}{{this.url}}{{/if}}{{#if nothing}}{{else if (${call()})}}{{/if}}`,
      (call) => `{{! url "decoy" }}{{!-- {{url "decoy"}} --}}\\{{url "decoy"}} \\\\{{${call()}}}`,
      (call) => `{{{{hash}}}} {{url "decoy"}} {{{{/hash}}}}<style>a { b: url("decoy"); c: url({{${call()}}}) }</style>`,
    ],
  },
  ejs: {
    extension: 'ejs',
    call: (random) => inParentheses(random),
    include: '<%- include("menu.ejs") %>',
    pieces: [...scriptPieces(''), (call) => `<%# url("decoy") %><%%= url("decoy") %><%- ${call()} // url("decoy") %>`],
  },
  eta: {
    extension: 'eta',
    call: (random) => inParentheses(random, { prefix: 'it.' }),
    include: '<%~ include("./menu.eta") %>',
    pieces: [...scriptPieces('it.'), (call) => `<%- = "%> url('decoy')" + ${call()} %><%~ ${call()} %>`],
  },
  liquid: {
    extension: 'liquid',
    call(random) {
      const { name, members } = randomCall(random, false);
      const write = writer(random, { none: 'nil' });
      const keywords = members.map(([key, value]) => `${key}: ${write(value)}`).join(', ');
      return `${write(name)} | url${keywords && `: ${keywords}`}`;
    },
    include: '{% render "menu.liquid", name: name, number: number, word: word, list: list %}',
    pieces: [
      (call) => `<a href="{{ ${call()} }}">it's url("decoy")</a>`,
      (call) => `{% for each in list -%}\n{{- ${call()} | upcase -}}\n{%- endfor %}`,
      (call) => `{% assign link = ${call()} %}{% capture text %}{% echo ${call()} -%}{% endcapture %}`,
      (call) =>
        `{% liquid\n  # echo "decoy" | url\n  echo ${call()}\n  comment\n  echo "decoy" | url\n  endcomment\n%}`,
      (call) =>
        `{% comment %}{{ "decoy" | url }}{% endcomment %}{% # "decoy" | url %}{{ "'decoy' | url }}" }}{{ ${call()} }}`,
      (call) => `{% raw %}{{ "decoy" | url }}{% endraw %}<style>a { b: url("decoy"); c: url({{ ${call()} }}) }</style>`,
    ],
  },
  pug: {
    extension: 'pug',
    call: (random) => inParentheses(random),
    include: 'include menu.pug',
    pieces: [
      (call) => `a.b#c(href=${call()} title="it's url('decoy')"\n  data-a!=${call()}) it's url("decoy")`,
      (call) => `ul\n  each each in list\n    li: a(href=${call()})&attributes({ b: ${call()} })= ${call()}`,
      (call) => `mixin card(to)\n  a(href=to)!= ${call()}\n  block\n+card(${call()})(a=${call()})\n  | #{${call()}}`,
      (call) => `p \\#{url("decoy")} !{${call()}} #[a(href=${call()}) url("decoy") #[i= ${call()}]] ]`,
      (call) =>
        `//- url("decoy")\n  a(href=url("decoy"))\n\n  p #{url("decoy")}\n// #{url("decoy")}\n  a(href=url("decoy")) #{${call()}}`,
      (call) =>
        `style.\n  a { b: url("decoy") }\n\n  c { d: url(#{${call()}}) }\n<a href="#{${call()}}">url("decoy")</a>`,
      (call) =>
        `- var a = /url("decoy")'/.test(${call()}) // url("decoy")\n-\n  a = [\`url("decoy")\`,\n    image.url("decoy"), ${call()}]`,
      (call) =>
        `if !${call()}\n  br/\nelse if ${call()}\n  case "a"\n    when !${call()}: b\n    default: i= ${call()}`,
    ],
  },
};

/** Returns a page, and the partial `menu` that it includes. */
export function randomTemplates(random, { extension, call, include, pieces }) {
  const some = () => random.list(1, 5, () => random.pick(pieces)(() => call(random)));
  return {
    [`page.${extension}`]: [...some(), include, ...some(), ''].join('\n'),
    [`menu.${extension}`]: [...some(), ''].join('\n'),
  };
}
