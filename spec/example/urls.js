// A small site that uses every kind of element and entry.
import {
  constant,
  createRouter,
  i18nPatterns,
  include,
  int,
  optional,
  patterns,
  rest,
  slug,
  url,
  urlSugar,
  uuid,
  variable,
} from 'urls-sugar';
import { byMethod } from 'urls-sugar/http';
import { staticFiles } from 'urls-sugar/node';
import { page } from './views.js';

const blog = {
  appName: 'blog',
  urlpatterns: [
    urlSugar([optional('page', variable('page', int, { default: 1 }))], page, { name: 'index' }),
    urlSugar(['post', variable('slug', slug)], page, { name: 'post' }),
  ],
};

export const router = createRouter([
  url('^$', byMethod({ GET: page }), { name: 'home' }),
  urlSugar(
    [constant(['docs', 'manual']), optional(variable('languages', /[a-z]{2}/, { separator: '-', max: 3 }))],
    page,
    { name: 'docs' },
  ),
  urlSugar(
    [
      'search',
      optional(variable('tag', slug, { unambiguous: true })),
      optional(variable('author', slug, { unambiguous: true })),
    ],
    page,
    { name: 'search' },
  ),
  urlSugar(['report', variable('id', uuid, { suffix: '' }), variable('format', /json|csv/, { prefix: '.' })], page, {
    name: 'report',
  }),
  urlSugar(['wiki', variable('title', rest, { suffix: '' })], page, { name: 'wiki' }),
  urlSugar(['news'], include(blog, { namespace: 'news' })),
  urlSugar(['diary'], include(blog, { namespace: 'diary' })),
  ...patterns('archive', ['^archive/(?P<year>\\d{4})/$', 'year', { sorted: true }, 'archive']),
  ...i18nPatterns({ languages: ['en', 'it'], prefix: 'except-default' }, [
    urlSugar([constant({ en: 'about', it: 'chi-siamo' })], page, { name: 'about' }),
  ]),
  staticFiles('static', { root: new URL('public', import.meta.url), name: 'static' }),
]);
