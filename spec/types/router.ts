// Compiled, never run. Each `@ts-expect-error` fails the build if its line compiles.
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
  urlHelper,
  urlSugar,
  variable,
  type Converter,
  type Element,
  type Entry,
  type Match,
  type Router,
} from 'urls-sugar';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Same<Actual, Expected> extends true ? [] : [never]): void;
};

const view = () => 'view';
const day: Converter<Date> = {
  pattern: '\\d{4}-\\d\\d-\\d\\d',
  parse: (text) => new Date(text),
  format: (date) => date.toISOString().slice(0, 10),
};

export const blogUrls = [
  urlSugar([], view, { name: 'index' }),
  urlSugar([variable('slug', slug)], view, { name: 'post' }),
  urlSugar([variable('slug', slug), variable('day', day)], view, { name: 'revision' }),
];
const pollsModule = {
  appName: 'polls',
  urlpatterns: [urlSugar([variable('id', int)], view, { name: 'item' })],
} as const;

export const router = createRouter([
  url('^home$', view, { name: 'home' }),
  urlSugar([constant('page'), variable('pk', int)], 42, { name: 'page' }),
  urlSugar(
    ['docs', optional(variable('languages', /[a-z]{2}/, { separator: '-' }), optional(variable('path', rest)))],
    view,
    { name: 'docs' },
  ),
  urlSugar(['news', optional(variable('page', int, { default: 1 }))], view, {
    name: 'news',
    kwargs: { format: 'html' },
  }),
  urlSugar(
    [
      'ids',
      variable('ids', int, { separator: ',' }),
      variable('on', { pattern: 'y|n', parse: (text) => text === 'y' }),
    ],
    view,
    { name: 'ids' },
  ),
  url('^a/(?P<year>\\d{4})/(?:(?<month>[)\\]]\\d(?P<inner>x))/)?\\($', view, { name: 'archive' }),
  url('^n/(\\d+)/$', view, { name: 'numbered' }),
  urlSugar([variable('site'), 'blog'], include(blogUrls, { namespace: 'blog' })),
  urlSugar(['vote'], include(pollsModule, { namespace: 'vote' })),
  urlSugar(
    ['outer'],
    include([url('^in/', include(blogUrls, { appName: 'app', namespace: 'inner' }))], { namespace: 'outer' }),
  ),
  i18nPatterns({ languages: ['en', 'it'] }, [
    urlSugar([constant({ en: 'about', it: 'chi-siamo' })], view, { name: 'about' }),
  ]),
  ...patterns('news.views', ['^y/(?P<year>\\d+)/$', 'year', null, 'year'], url('^z$', 'z', { name: 'z' })),
  urlSugar(['unnamed'], view),
]);

router.reverse('home');
router.reverse('page', { pk: 3 });
router.reverse('page', [3], { query: { a: [1, 2], b: null }, fragment: 'top' });
router.reverse('docs');
router.reverse('docs', { languages: ['it', 'en'], path: null }, { query: new URLSearchParams() });
router.reverse('docs', { languages: 'it' });
router.reverse('news', { page: 2, format: 'html' });
router.reverse('archive', { year: 2020 });
router.reverse('numbered', [1]);
router.reverse('blog:post', { site: 'a', slug: 'b' });
router.reverse('blog:revision', { site: 'a', slug: 'b', day: new Date() });
router.reverse('polls:item', { id: 1 });
router.reverse('vote:item', { id: 1 });
router.reverse('outer:app:index');
router.reverse('outer:inner:post', { slug: 'a' });
router.reverse('about', {}, { language: 'it' });
router.reverse('year', { year: 1 });
router.reverse('news.views.z');
router.reverse(view, { any: 1 });
const { reverse } = router;
reverse('page', { pk: 1 });
urlHelper(router, { language: 'it' })('page', 3);

// @ts-expect-error unknown name
router.reverse('hom');
// @ts-expect-error a name needs its namespace
router.reverse('post', { slug: 'a' });
// @ts-expect-error no kwargs at all
router.reverse('page');
// @ts-expect-error missing variable
router.reverse('page', {});
// @ts-expect-error unknown key
router.reverse('page', { pk: 1, other: 2 });
// @ts-expect-error unknown key, where there are none
router.reverse('home', { other: 2 });
const post = { pk: 1, title: 'x' };
// @ts-expect-error unknown key, in an object that is no literal
router.reverse('page', post);
// @ts-expect-error not a number
router.reverse('page', { pk: 'three' });
// @ts-expect-error the include's variable is missing
router.reverse('blog:post', { slug: 'b' });
// @ts-expect-error a group inside another is no parameter
router.reverse('archive', { year: 1, inner: 'x' });
// @ts-expect-error an unnamed group needs a positional value
router.reverse('numbered');
// @ts-expect-error unknown option
variable('a', int, { seperator: ',' });
// @ts-expect-error a view must be defined
urlSugar(['a'], undefined);

const match = router.resolve('/');
if (match?.name === 'page') typeOf(match.kwargs).is<{ pk: number }>();
if (match?.name === 'docs') typeOf(match.kwargs).is<{ languages?: string[]; path?: string }>();
if (match?.name === 'news') typeOf(match.kwargs).is<{ page: number; format: string }>();
if (match?.name === 'ids') typeOf(match.kwargs).is<{ ids: number[]; on: boolean }>();
if (match?.name === 'archive') typeOf(match.kwargs).is<{ year: string; month?: string; inner?: string }>();
if (match?.name === 'blog:revision') typeOf(match.kwargs).is<{ site: string; slug: string; day: Date }>();
if (match?.name === 'vote:item') typeOf(match.kwargs.id).is<number>();
if (match?.name === 'home') match.view();

// What the compiler cannot know is checked at run time, with no cast.
declare const text: string;
router.reverse(text, { anything: 1 });
const entries: Entry[] = [...blogUrls];
const elements: Element[] = ['a', variable(text)];
entries.push(urlSugar(elements, view, { name: text }));
const built = createRouter(entries);
built.reverse('whatever', { a: 1 });
built.reverse('whatever');
typeOf(built.resolve('/')!.kwargs).is<Record<string, unknown>>();
createRouter([url(text, view, { name: 'r' }), url(/x/, view, { name: 's' })]).reverse('r', { a: 1 });
createRouter([text].map((each) => urlSugar([each, variable('id', int)], view, { name: each }))).reverse('any', {
  id: 1,
});
const mixed = createRouter([
  urlSugar([variable('pk', int)], view, { name: 'page' }),
  urlSugar(['x'], include(entries)),
]);
mixed.reverse('unseen', { a: 1 });
// @ts-expect-error the routes that it can see are still checked
mixed.reverse('page', {});

export const plain: Router = router;
plain.reverse('anything', { a: 1 });
export const anyMatch: Match | null = match;

const sameName = [urlSugar(['a'], view, { name: 'n' }), urlSugar(['a', variable('x')], view, { name: 'n' })];
createRouter(sameName).reverse('n');
createRouter(sameName).reverse('n', { x: 1 });
export const exportedParts = {
  element: optional(variable('x', int)),
  included: include(entries),
  entries,
  built,
  reverse: router.reverse,
};
export const exportedMatch = router.resolve('/');
export const exportedHelper = urlHelper(router);

interface Filter {
  pk: number;
}
declare const filter: Filter;
declare const maybe: { path: string } | undefined;
router.reverse('page', filter, { query: filter });
router.reverse('docs', maybe);
router.reverse('docs', undefined, { fragment: 'a' });
if (match?.name === 'news') router.reverse(match.name, match.kwargs);
