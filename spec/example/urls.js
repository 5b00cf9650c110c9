// A small site that uses most kinds of element and entry. Its views are strings, which `views.js` supplies.
import {
  constant,
  createRouter,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  patterns,
  rest,
  slug,
  url,
  urlSugar,
  uuid,
  variable,
} from 'urls-sugar';
import { redirectTo } from 'urls-sugar/http';
import { staticFiles } from 'urls-sugar/node';

const blog = [
  urlSugar([optional('page', variable('page', int, { default: 1 }))], 'page', { name: 'index' }),
  path('post/<slug:slug>/', 'page', { name: 'post' }),
];

const account = [path('', 'account.home', { name: 'account' })];

export const router = createRouter([
  url('^$', 'home', { name: 'home' }),
  urlSugar(
    [constant(['docs', 'manual']), optional(variable('languages', /[a-z]{2}/, { separator: '-', max: 3 }))],
    'page',
    { name: 'docs' },
  ),
  urlSugar(
    [
      'search',
      optional(variable('tag', slug, { unambiguous: true })),
      optional(variable('author', slug, { unambiguous: true })),
    ],
    'page',
    { name: 'search' },
  ),
  urlSugar(['report', variable('id', uuid, { suffix: '' }), variable('format', /json|csv/, { prefix: '.' })], 'page', {
    name: 'report',
  }),
  urlSugar(['wiki', variable('title', rest, { suffix: '' })], 'page', { name: 'wiki' }),
  urlSugar(['news'], include(blog, { appName: 'blog', namespace: 'news' })),
  urlSugar(['diary'], include(blog, { appName: 'blog', namespace: 'diary' })),
  ...patterns('archive', ['^archive/(?P<year>\\d{4})/$', 'year', { sorted: true }, 'archive']),
  ...i18nPatterns({ languages: ['en', 'it'], prefix: 'except-default' }, [
    urlSugar([constant({ en: 'about', it: 'chi-siamo' })], 'page', { name: 'about' }),
  ]),
  path('account/', include(account), { use: ['account.signedIn'] }),
  path('me/', redirectTo('account')),
  path('links.js', 'links', { name: 'links' }),
  staticFiles('static', { root: new URL('public', import.meta.url), name: 'static' }),
]);
