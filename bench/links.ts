// Our side of the workloads that write links as views and templates do.
import {
  constant,
  createRouter,
  i18nPatterns,
  include,
  optional,
  path,
  str,
  urlHelper,
  urlSugar,
  variable,
  type Entry,
} from 'urls-sugar';
import { toFetchHandler, type Context } from 'urls-sugar/http';
import { entriesOf } from './entries.js';
import type { LinkWriter, RouteSpec } from './shapes.js';

function search(name: string, keys: string): Entry {
  const optionals = [...keys].map((key) =>
    optional(variable(key, str, { unambiguous: true, prefix: '/', suffix: '' })),
  );
  return urlSugar([constant('search', { suffix: '' }), ...optionals], name, { name });
}

/** That of a request in Italian, to the second of two instances of an app. */
function contextIn(routes: readonly RouteSpec[]): Context {
  let seen: Context | undefined;
  const view = (_request: Request, context: Context): Response => {
    seen = context;
    return new Response();
  };
  const app = { appName: 'app', urlpatterns: [path('', view), ...entriesOf(routes, view)] };
  const instances: Entry[] = ['first', 'second'].map((namespace) => path(`${namespace}/`, include(app, { namespace })));
  void toFetchHandler(createRouter(i18nPatterns({ languages: ['en', 'it'] }, instances)))(
    new Request('http://localhost/it/second/'),
  );
  return seen as Context;
}

export function linkWriters(routes: readonly RouteSpec[]): Record<string, LinkWriter> {
  const { reverse } = createRouter([
    entriesOf(routes),
    search('six', 'abcdef'),
    search('ten', 'abcdefghij'),
    urlSugar(['tags', variable('tags', str, { separator: '/', suffix: '' })], 'list', { name: 'list' }),
    path('report/<uuid:id>', 'uuid', { name: 'uuid' }),
  ]);
  const write = reverse as LinkWriter['write'];
  const context = contextIn(routes);
  const url = urlHelper(context);
  const rename = (name: string): string => `app:${name}`;
  return {
    context: { write: context.reverse as LinkWriter['write'], rename },
    Nunjucks: { write: url, rename, prepare: (kwargs) => Object.assign({}, kwargs, { __keywords: true }) },
    Handlebars: { write: url, rename, prepare: (hash) => ({ name: 'url', hash, data: {} }) },
    '6 optionals': { write },
    '10 optionals': { write },
    reordered: { write },
    positional: { write, prepare: Object.values },
    query: { write: (name, values) => reverse(name, values as object, { query: { page: 2, sort: 'name' } }) },
    list: { write },
    uuid: { write },
  };
}
