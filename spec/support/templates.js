import {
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
import { internalsOf } from '../../dist/router.js';
import { ENGINES } from '../../dist/templates/engines.js';
import { Trial } from '../../dist/templates/trial.js';
import { verifyTemplate } from '../../dist/templates/verify.js';

const day = {
  pattern: /\d{4}-\d\d-\d\d/,
  parse: (text) => new Date(text),
  format: (date) => date.toISOString().slice(0, 10),
};
const polls = { appName: 'polls', urlpatterns: [path('', 'v', { name: 'index' })] };

export const router = createRouter([
  path('', 'pages.home', { name: 'home' }),
  path('item/<int:pk>/', 'v', { name: 'item' }),
  path('pair/<slug:a>/<int:b>/', 'v', { name: 'pair' }),
  path('città/<name>/', 'v', { name: 'città' }),
  path('feed/', 'v', { name: 'feed', kwargs: { format: 'rss' } }),
  path('feed/<slug:tag>/', 'v', { name: 'feed' }),
  path('diary/<day:on>/', 'v', { name: 'diary', converters: { day } }),
  url('^n/(\\d)/(\\d)?$', 'v', { name: 'numbers' }),
  urlSugar(
    ['news', optional(variable('tags', slug, { separator: '+' })), optional('page', variable('page', int))],
    'v',
    { name: 'news' },
  ),
  urlSugar(['two', optional(variable('x', slug)), optional(variable('y', slug))], 'v', { name: 'two' }),
  path('o/<slug:org>/', include([path('<int:pk>/', 'v', { name: 'member' })], { namespace: 'org' })),
  path('a/', include(polls, { namespace: 'a' })),
  path(
    'b/',
    include({ ...polls, urlpatterns: [...polls.urlpatterns, path('new', 'v', { name: 'new' })] }, { namespace: 'b' }),
  ),
  host('<tenant>.test', [path('cart/', 'v', { name: 'cart' })]),
  i18nPatterns({ languages: ['en', 'it'] }, [path('about/', 'v', { name: 'about' })]),
]);

const trial = new Trial(internalsOf(router));

export const scannerOf = (engine) => ENGINES.find(({ name }) => name === engine).scan;

export const verify = (engine, text, helpers = ['url']) =>
  verifyTemplate(text, scannerOf(engine), new Set(helpers), trial);

/** One template for each engine, whose third line has an error at the column of its `url`. */
export const SAMPLES = {
  'page.njk': '<h1>Città 😀</h1>\n{{ url("città", name="né") }}\n<p>é😀 {{ url("itme") }} {{ url(name) }}</p>\n',
  'page.hbs': '<h1>Città 😀</h1>\n{{url "città" name="né"}}\n<p>é😀 {{url "itme"}} {{url name}}</p>\n',
  'page.ejs':
    '<h1>Città 😀</h1>\n<%= url("città", { name: "né" }) // é\n%><p>é😀 <%= url("itme") %> <%= url(name) %></p>\n',
  'page.eta':
    '<h1>Città 😀</h1>\n<%= url("città", { name: "né" }) %>\n<p>é😀 <%= url("itme") %> <%= it.url(name) %></p>\n',
  'page.liquid': '<h1>Città 😀</h1>\n{{ "città" | url: name: "né" }}\n<p>é😀 {{ "itme" | url }} {{ name | url }}</p>\n',
  'page.pug':
    'h1 Città 😀\na(href=url("città", { name: "né" }))\np é😀 #{url("itme")} #{url(name)}\n//-\n  #{url("no")}\n',
};
