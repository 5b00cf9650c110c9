// The table of `version-1.lock`. Neither may change: every later release must find that they agree.
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  slug,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { byMethod, redirectTo } from 'urls-sugar/http';
import { staticFiles } from 'urls-sugar/node';

function show() {}
function save() {}
function csrf() {}
const even = { pattern: '\\d+', parse: (text) => (text % 2 === 0 ? text : undefined) };

const cases = [
  urlSugar([optional('page', variable('page', int, { default: 1 }))], 'cases.list', { name: 'list' }),
  path('<int:pk>/', byMethod({ GET: show, POST: [csrf, save], DELETE: () => {} }), { name: 'case' }),
];

export const entries = [
  staticFiles('static', { root: '.' }),
  host('<tenant>.example.com', [
    urlSugar([constant(['cases', 'tickets'])], include(cases, { namespace: 'cases' }), {
      canonical: true,
      use: ['auth.member', () => {}],
    }),
  ]),
  i18nPatterns({ languages: ['en', 'it', 'pt-BR'], prefix: 'except-default' }, [
    path('', 'home', { name: 'home' }),
    urlSugar([constant({ en: 'about', it: 'chi siamo è', 'pt-BR': 'about' })], 'about', { name: 'about "us"' }),
    urlSugar([variable('tags', slug, { separator: '+' }), 'feed'], 'feed'),
  ]),
  path('even/<even:n>', 'even', { converters: { even } }),
  path('start/', redirectTo('home')),
  path('lost/<id>', redirectTo('home')),
  url('^(\\w)\\1/', () => {}),
];

export const router = createRouter(entries, { basePath: '/app' });
