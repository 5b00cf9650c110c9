// The kind and the severity of each change. A case is the table before, the table after, and the findings.
import { constant, host, i18nPatterns, include, int, optional, path, url, urlSugar, variable } from 'urls-sugar';
import { redirectTo } from 'urls-sugar/http';
import { cases, page } from '../support/lock.js';

const regexes = (before, after, ...more) => [[url(before, 'v')], [url(after, 'v')], ...more];

cases('accidental URLs', {
  'adding $': regexes('^a/', '^a/$', ['warning gone /a/… /a/a'], /the regex gained \$/),
  'adding ^': regexes('a/', '^a/', ['warning gone /…a/… /ba/'], /the regex gained \^/),
  'escaping a dot': regexes('^s.xml$', '^s\\.xml$', ['warning gone /s.xml /saxml'], /dot in the regex was not escaped/),
  'escaping a dot in an optional group': regexes('^s(?:.js)?$', '^s(?:\\.js)?$', ['warning gone /s(.js)? /sajs']),
  'an empty segment': regexes('^a/([a-z]*)/$', '^a/([a-z]+)/$', ['warning gone /a/<1>/ /a//'], /empty segment/),
  'a control character': regexes('^([^/]+)$', '^([^/\\n]+)$', ['warning gone /<1> /%0A'], /control characters/),
  '\\d+ as int': [
    [url('^(?P<pk>\\d+)/$', 'v')],
    [path('<int:pk>/', 'v')],
    ['warning gone /<pk>/ /%D9%A0/'],
    /digits outside ASCII/,
  ],
  '\\d+ as int, with a nameless view': [
    [url('^(?P<pk>\\d+)/$', () => {})],
    [path('<int:pk>/', () => {})],
    ['warning gone /<pk>/ /%D9%A0/'],
  ],
  'an accidental URL that a known page takes': [
    [url('^a/', 'a'), path('<path:p>', 'rest')],
    [url('^a/$', 'a'), path('<path:p>', 'rest')],
    ['warning gone /a/… /a/%0A', 'warning taken /a/… /a/a'],
  ],
  'a dot with a quantifier is meant': regexes('^a.+$', '^a\\.+$', ['error gone /a.+ /aa']),
  'a deleted route has an ordinary example': [[url('r/(.*)/', 'v')], [], ['error gone /…r/<1>/… /r/a/']],
  'a letter outside ASCII is ordinary, and is not hidden by a dot': [
    [url('^icon/([\\w-]+).svg$', 'icon')],
    [path('icon/<slug:tag>.svg', 'icon')],
    ['error gone /icon/<1>.svg /icon/%C3%A0.svg'],
    /narrowed/,
  ],
});

const [article, billing, home] = [
  page('help/<slug:s>/', 'article'),
  page('help/billing/', 'billing'),
  page('', 'home'),
];
const post = url('^blog/(\\d{4})/([a-z]{3})/(\\d\\d)/(\\w+)/$', 'post');

cases('another page', {
  'a known route loses its anchors': [
    [url('^r/(\\d+)/(.*)/$', 'short'), post],
    [url('r/(\\d+)/(.*)/', 'short'), post],
    ['error taken /blog/<1>/<2>/<3>/<4>/ /blog/1111/aar/11/a/'],
  ],
  'a specific route only moves up': [
    [article, billing],
    [billing, article],
    ['warning taken /help/<s>/ /help/billing/'],
  ],
  'a specific route gets a new path by an alias': [
    [page('city/<name>/', 'city'), page('<path:p>', 'app')],
    [
      urlSugar([constant(['town', 'city']), variable('name')], 'views.city', { name: 'city', canonical: true }),
      page('<path:p>', 'app'),
    ],
    ['warning taken /<p> /town/a/', 'info moved /city/<name>/ /city/a/'],
  ],
  'a specific redirect is added': [
    [home, article],
    [home, path('help/old/', redirectTo('home')), article],
    ['warning taken /help/<s>/ /help/old/'],
  ],
  "a specific route for all hosts gets a path of one host's general route": [
    [page('a/', 'a'), host('a.test', [page('x/<path:p>', 'app')])],
    [urlSugar([constant(['a', 'x/a'])], 'views.a', { name: 'a' }), host('a.test', [page('x/<path:p>', 'app')])],
    ['warning taken /x/<p> https://a.test/x/a/'],
  ],
  'a route that is not more specific gets a new path': [
    [page('a/', 'a'), article],
    [urlSugar([optional(variable('x')), 'a'], 'views.a', { name: 'a' }), article],
    ['error taken /help/<s>/ /help/a/'],
  ],
  'a deleted page falls to a general one': [
    [billing, article],
    [article],
    ['error taken /help/billing/ /help/billing/'],
  ],
  'a deleted page falls to a catch-all redirect': [
    [billing, home],
    [home, url('', redirectTo('home'))],
    ['error taken /help/billing/ /help/billing/'],
  ],
  'a catch-all redirect to a new page replaces nothing': [
    [billing],
    [home, url('', redirectTo('home'))],
    ['warning taken /help/billing/ /help/billing/'],
  ],
  'two pages swap their paths': [
    [path('a/', 'first'), path('b/', 'second')],
    [path('b/', 'first'), path('a/', 'second')],
    ['error taken /a/ /a/', 'error taken /b/ /b/'],
    /with the view "first" loses all its URLs to \/a\/ with the view "second"/,
  ],
  'two named pages with one view swap their paths': [
    [path('a/', 'generic', { name: 'x' }), path('b/', 'generic', { name: 'y' })],
    [path('b/', 'generic', { name: 'x' }), path('a/', 'generic', { name: 'y' })],
    ['error taken /a/ /a/', 'error taken /b/ /b/'],
  ],
  'an old alias is given to a new page': [
    [urlSugar([constant(['new', 'old'])], 'page')],
    [path('new/', 'page'), path('old/', 'other')],
    ['warning taken /old/ /old/'],
  ],
  "an old redirect's path is given to a new page": [
    [home, path('old/', redirectTo('home'))],
    [home, path('old/', 'other')],
    ['warning taken /old/ /old/'],
  ],
  'a view is renamed': [[path('a/', 'first')], [path('a/', 'second')], []],
  'a view is renamed and widened': [[path('a/', 'first')], [url('^a/?$', 'second')], ['warning taken /a/ /a/']],
  'two pages are merged': [
    [path('a/', 'first'), path('b/', 'second')],
    [url('^[ab]/$', 'first')],
    ['warning taken /b/ /b/'],
  ],
  'a new route with a generic view is a new page': [
    [path('about/', 'generic'), article],
    [path('about/', 'generic'), path('help/faq/', 'generic'), article],
    ['warning taken /help/<s>/ /help/faq/'],
  ],
  'a new language is new pages': [
    [i18nPatterns({ languages: ['en'] }, [home]), path('<a>/', 'rest')],
    [i18nPatterns({ languages: ['en', 'it'] }, [home]), path('<a>/', 'rest')],
    ['warning taken /<a>/ /it/'],
  ],
});

const byId = path('t/<int:id>/', redirectTo('show', { kwargs: (old) => ({ pk: old.id }) }));
const bySlug = path('t/<slug:s>/', redirectTo('show'));
const [form, show] = [page('c/new/', 'form'), page('c/<slug:s>/', 'show')];

cases('redirects', {
  'to a page whose name and view have changed too': [
    [page('old/', 'before')],
    [page('new/', 'after'), path('old/', redirectTo('after'))],
    ['info moved /old/ /old/'],
  ],
  "the target's variable is renamed": [
    [page('c/<int:pk>/', 'show'), byId],
    [page('c/<int:id>/', 'show'), byId],
    ['error gone /t/<id>/ /t/1/'],
    /leads nowhere/,
  ],
  'the kwargs function goes wrong': [
    [page('c/<int:pk>/', 'show'), byId],
    [page('c/<int:pk>/', 'show'), path('t/<int:id>/', redirectTo('show', { kwargs: (old) => old }))],
    ['error gone /t/<id>/ /t/1/'],
  ],
  'the target moves to a narrower route': [
    [show, bySlug],
    [page('c/<slug:s>/', 'archive'), page('d/<int:s>/', 'show'), bySlug],
    ['error taken /c/<s>/ /c/a/', 'error gone /t/<s>/ /t/a/'],
  ],
  'values that never fitted are not reported again': [
    [page('c/<int:s>/', 'show'), bySlug],
    [page('c/<int:s>/', 'show'), page('c/<int:s>/x', 'x'), page('<a>/1/1/1', 'y'), bySlug].toReversed(),
    [],
  ],
  'one of its links is taken by an earlier page': [
    [form, page('t/<slug:s>/', 'show')],
    [form, show, bySlug],
    ['error taken /t/<s>/ /t/new/', 'info moved /t/<s>/ /t/a/'],
    /to \/c\/new\/ \("form"\), by a redirect/,
  ],
  'a link is taken after a second redirect': [
    [form, page('t/<slug:s>/', 'show')],
    [
      form,
      show,
      path('u/<slug:x>/', redirectTo('show', { kwargs: ({ x }) => ({ s: x }) }), { name: 'u' }),
      path('t/<slug:s>/', redirectTo('u', { kwargs: ({ s }) => ({ x: s }) })),
    ],
    ['error taken /t/<s>/ /t/new/', 'info moved /t/<s>/ /t/a/'],
  ],
  'a link that was taken when it was locked is not reported again': [
    [form, show, bySlug],
    [page('c/x/y/', 'y'), path('<a>/b/c/d', 'z'), form, show, bySlug],
    [],
  ],
  'a locked redirect whose link a new page takes': [
    [show, bySlug],
    [form, show, bySlug],
    ['warning taken /c/<s>/ /c/new/', 'warning taken /t/<s>/ /t/new/'],
  ],
  'a locked redirect gets another known target': [
    [home, billing, path('old/', redirectTo('billing'))],
    [home, billing, path('old/', redirectTo('home'))],
    ['error taken /old/ /old/'],
  ],
  'a redirect that looks its values up is judged only when it goes': [
    [show, path('t/<int:id>/', redirectTo('show', { kwargs: ({ id }) => ({ s: { 424242: 'a' }[id] }) }))],
    [show],
    ['error gone /t/<id>/ /t/1/'],
  ],
});

const docs = (fallback) => [urlSugar(['docs', optional(variable('v', /\w+/, { default: fallback }))], 'docs')];
const extra = (kwargs) => [path('a/', 'v', { kwargs })];

cases('values', {
  'a default changes': [docs('v1'), docs('v2'), ['warning taken /docs/ /docs/'], /the default of v, "v1"/],
  'a default changes only its type': [docs('7'), docs(7), []],
  'a group is lost': regexes(
    '^u/(?P<n>\\w+)/edit/$',
    '^u/\\w+/edit/$',
    ['warning taken /u/<n>/edit/ /u/a/edit/'],
    /n = "a"/,
  ),
  'a group takes the last slash too': regexes('^t/(?P<t>\\w+)/?$', '^t/(?P<t>.+)/?$', [
    'warning taken /t/<t>/? /t/aaaaaaaaaa/',
  ]),
  'a group that gave no value is lost': regexes('^(?P<a>\\w)(\\.json)?$', '^(?P<a>\\w)(?:\\.json)?$', []),
  "a route's positional group below a named one is lost": [
    [path('<org>/', include([url('^(x)$', 'v')]))],
    [path('<org>/', include([url('^x$', 'v')]))],
    ['warning taken /<org>/<1> /a/x'],
  ],
  'a value is gained': regexes('^u/\\w+/$', '^u/(?P<n>\\w+)/$', []),
  'an extra kwarg changes': [
    extra({ k: 'a' }),
    extra({ k: 'b' }),
    ['warning taken /a/ /a/'],
    /now gives its view another value for the kwarg k/,
  ],
  'an extra kwarg is renamed': [extra({ k: { a: 1, b: 2 } }), extra({ other: { b: 2, a: 1 } }), []],
  'one of two equal kwargs goes': [
    extra({ j: true, k: true }),
    extra({ j: true }),
    ['warning taken /a/ /a/'],
    /kwarg k/,
  ],
  'a kwarg that is not JSON changes': [extra({ k: new Map() }), extra({ k: new Set() }), []],
  'a kwarg that is not JSON goes': [extra({ k: new Map() }), extra({}), ['warning taken /a/ /a/']],
  'a capture becomes an extra kwarg': [[url('^(?P<f>rss)$', 'v')], [path('rss', 'v', { kwargs: { f: 'rss' } })], []],
  'a default is now left out by canonical': [
    [path('page/<int:n>/', 'v')],
    [urlSugar([optional('page', variable('n', int, { default: 1 }))], 'v', { canonical: true })],
    ['info moved /page/<n>/ /page/1/'],
  ],
});

const withMeta = (meta) => [path('a/', 'v', { meta })];
const metas = (before, after, severity, message) => [
  withMeta(before),
  withMeta(after),
  severity ? [`${severity} unguarded /a/ /a/`] : [],
  message,
];

cases('meta', {
  'a boolean is added': metas(
    undefined,
    { isPublic: true },
    'error',
    /isPublic was not set, and is now true.*--ignore-meta isPublic/,
  ),
  'a boolean is removed': metas({ isStaff: true }, {}, 'error'),
  'a boolean is changed': metas({ isPublic: false }, { isPublic: true }, 'error'),
  'a boolean inside an object is changed': metas({ a: { b: false } }, { a: { b: true } }, 'error', /a\.b was false/),
  'a boolean becomes a string': metas({ a: true }, { a: 'true' }, 'error'),
  'a string is changed': metas({ role: 'staff' }, { role: 'anyone' }, 'warning'),
  'a function is removed': metas({ allows() {} }, {}, 'warning'),
  'the keys change their order': metas({ a: true, b: [1] }, { b: [1], a: true }),
  'it moves to an include': [withMeta({ a: true }), [path('', include(withMeta()), { meta: { a: true } })], []],
});

cases('messages', {
  'a narrowed route shows a real name, and both patterns': [
    [page('children/<name>/', 'child')],
    [page('children/<slug:name>/', 'child')],
    ['error gone /children/<name>/ /children/%C3%BC/'],
    /narrowed: name was \[\^\\?\/\]\+, and is now \[-a-zA-Z0-9_\]\+\./,
  ],
  'a narrowed route whose letters are all kept': regexes('^([\\w~]+)$', '^(\\w+)$', ['error gone /<1> /~']),
  'a changed last slash': [[page('a/', 'a')], [page('a', 'a')], ['info moved /a/ /a/'], /trailingSlash: 'strict'/],
  'a redirect of your own': [
    [page('a/', 'a')],
    [page('b/', 'a'), path('a/', redirectTo('a'))],
    ['info moved /a/ /a/'],
    /^(?!.*trailingSlash)/,
  ],
});

const numbered = (make) => Array.from({ length: 16 }, (_, at) => make(at));
const area = (prefix, options, own) =>
  path(prefix, include(numbered((at) => page(`p${at}/`, `${prefix[0]}${at}`, at === 3 ? own : undefined))), options);
const guarded = { use: ['auth'] };

cases('one cause is one finding', {
  'an include loses its guard': [
    [home, area('admin/', guarded)],
    [home, area('admin/')],
    ['error unguarded /admin/p0/ /admin/p0/'],
    /"auth"\. The same holds for 15 more routes under \/admin\/: \/admin\/p1\/, .* and 7 more\./,
  ],
  'one of its routes keeps the guard': [
    [area('admin/', guarded)],
    [area('admin/', undefined, guarded)],
    ['error unguarded /admin/p0/ /admin/p0/'],
    /14 more routes/,
  ],
  'two includes and a route lose the same guard': [
    [path('', include([home, area('admin/', guarded), area('staff/', guarded), page('me/', 'me', guarded)]))],
    [path('', include([home, area('admin/'), area('staff/'), page('me/', 'me')]))],
    ['error unguarded /admin/p0/ /admin/p0/', 'error unguarded /staff/p0/ /staff/p0/', 'error unguarded /me/ /me/'],
  ],
  'one route loses more than its include': [
    [area('admin/', guarded, { use: ['csrf'] })],
    [area('admin/')],
    ['error unguarded /admin/p0/ /admin/p0/', 'error unguarded /admin/p3/ /admin/p3/'],
  ],
  'an include moves and loses its guard': [
    [area('admin/', guarded)],
    [area('area/')],
    ['error gone /admin/p0/ /admin/p0/', 'error unguarded /admin/p0/ /area/p0/'],
  ],
  'an include is deleted, beside a page': [
    [billing, area('admin/')],
    [],
    ['error gone /help/billing/ /help/billing/', 'error gone /admin/p0/ /admin/p0/'],
  ],
  "an include's variable is narrowed": [[area('<org>/')], [area('<int:org>/')], ['error gone /<org>/p0/ /a/p0/']],
  'a language is dropped': [
    i18nPatterns({ languages: ['en', 'it'] }, [home, area('a/')]),
    i18nPatterns({ languages: ['en'] }, [home, area('a/')]),
    ['error gone /it/ /it/'],
  ],
  'a catch-all moves up': [
    [area('a/'), page('<path:p>', 'app')],
    [page('<path:p>', 'app'), area('a/')],
    ['error taken /a/p0/ /a/p0/'],
  ],
  'pages that are deleted one by one stay apart': [
    [...'abcde'].map((name) => page(`x/${name}`, name)),
    [page('x/e', 'e')],
    [...'abcd'].map((name) => `error gone /x/${name} /x/${name}`),
  ],
  'a guard is renamed on each of its routes': [
    [home, ...numbered((at) => page(`p${at}/`, `p${at}`, guarded))],
    [home, ...numbered((at) => page(`p${at}/`, `p${at}`, { use: ['signedIn'] }))],
    ['error unguarded /p0/ /p0/'],
    /15 more routes: /,
  ],
  "an include's meta changes": [
    [area('a/')],
    [area('a/', { meta: { isPublic: true } })],
    ['error unguarded /a/p0/ /a/p0/'],
  ],
  "an include's kwarg changes": [
    [area('a/', { kwargs: { k: 1 } })],
    [area('a/', { kwargs: { k: 2 } })],
    ['warning taken /a/p0/ /a/p0/'],
  ],
  '\\d+ becomes int everywhere, beside a real error': [
    [billing, ...numbered((at) => url(`^p${at}/(?P<pk>\\d+)/$`, `v${at}`))],
    numbered((at) => path(`p${at}/<int:pk>/`, `v${at}`)),
    ['error gone /help/billing/ /help/billing/', 'warning gone /p0/<pk>/ /p0/%D9%A0/'],
  ],
});
