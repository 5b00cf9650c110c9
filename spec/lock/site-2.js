// The table of `version-2.lock`. Neither may change: every later release must find that they agree.
import { createRouter, optional, path, slug, urlSugar, variable } from 'urls-sugar';
import { byMethod, redirectTo } from 'urls-sugar/http';
import { staticFiles } from 'urls-sugar/node';
import { entries as earlier } from './site.js';

const meta = { isPublic: true, role: 'staff', 'a:b': 'true', limits: { burst: 10, tags: ['é', null] }, allows() {} };

export const entries = [
  path('books/<int:pk>/', byMethod({ GET: 'books.show', DELETE: ['auth.admin', 'books.remove'] }), {
    name: 'café',
    meta,
  }),
  urlSugar(['feed', 'x', optional(variable('tags', slug, { separator: '+', default: ['a', 'b'] }))], 'feed', {
    kwargs: { token: 'SECRET', cache: new Map() },
  }),
  path('isbn/<slug:code>/', redirectTo('café', { kwargs: ({ code }) => ({ pk: { '0-1': 1 }[code] }) })),
  staticFiles('media', { root: '.', view: 'files' }),
  earlier,
];

export const router = createRouter(entries, { basePath: '/app' });
