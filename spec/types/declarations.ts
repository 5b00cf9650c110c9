// Compiled with declarations, never run. The compiler must be able to write the type of each export.
import {
  constant,
  createRouter,
  host,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  patterns,
  url,
  urlHelper,
  urlSugar,
  variable,
  type Element,
  type Entry,
} from 'urls-sugar';
import { changesSince, check } from 'urls-sugar/check';
import {
  byMethod,
  contextFor,
  HttpError,
  redirectTo,
  toFetchHandler,
  type FetchErrorView,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from 'urls-sugar/http';
import {
  staticFiles,
  toNodeHandler,
  type NodeErrorView,
  type NodeMiddleware,
  type NodeView,
  type NodeViews,
} from 'urls-sugar/node';

export const guard = ((_request, next, _context) => next()) satisfies FetchMiddleware<{ org: string }>;
export const nodeGuard = ((_req, _res, next, _context) => next()) satisfies NodeMiddleware;
export const view = ((_request, _context) => new Response()) satisfies FetchView;
export const nodeView = ((_req, _res, _context) => {}) satisfies NodeView;
export const errorView = ((_request, _context) => new Response()) satisfies FetchErrorView;
export const nodeErrorView = ((_req, _res, _context) => {}) satisfies NodeErrorView;
export const methods = byMethod({ GET: 'show', PUT: [guard, 'auth', view] });
export const router = createRouter([path('<org>/', methods, { name: 'org' })]);
export const named = createRouter([path('<int:pk>/', 'show', { name: 'item', use: ['auth'] })]);
export const views = {
  show: (_request, _context) => new Response(),
  auth: (_request, next, _context) => next(),
} satisfies FetchViews<typeof named>;
export declare const nodeViews: NodeViews<typeof named>;
export const { show } = nodeViews;
export const spread = { ...nodeViews };
export const context = contextFor(router, 'org', { org: 'a' });
export const results = [toFetchHandler(router), toNodeHandler(named), urlHelper(router), redirectTo('org')] as const;
export const findings = [check(router), changesSince('', router), new HttpError(404).headers] as const;
export const kinds = check(router).map(({ kind }) => kind);

// Generic helpers.
export const page = <Route extends string, Name extends string>(route: Route, name: Name) =>
  path(route, view, { name });
export const route = <Route extends string, Target extends string, Use extends string>(
  pattern: Route,
  target: Target,
  use: Use[],
) => path(pattern, target, { use });
export const regex = <Source extends string, Target extends string>(source: Source, target: Target) =>
  url(source, target);
export const sugar = <const Elements extends readonly Element[]>(elements: Elements) => urlSugar(elements, view);
export const pk = <Name extends string>(name: Name) => optional(constant('id'), variable(name, int));
export const below = <const List extends readonly Entry[], Space extends string>(list: List, namespace: Space) =>
  path('api/', include(list, { namespace }));
export const tenant = <Name extends string, const List extends readonly Entry[]>(name: Name, list: List) =>
  host(name, list);
export const translated = <const List extends readonly Entry[]>(list: List) =>
  i18nPatterns({ languages: ['en'] }, list);
export const prefixed = <Before extends string, One extends Entry>(before: Before, entry: One) =>
  patterns(before, entry);
export const site = <const List extends readonly Entry[]>(list: List) => createRouter(list);
export const files = <Name extends string>(name: Name) => staticFiles('static', { root: '.', name });
export const guarded = <Name extends string>(name: Name) => byMethod({ GET: ['auth', name] });
export const prefixedUrl = <Before extends string, Target extends string>(prefix: Before, target: Target) =>
  url('^a$', target, { prefix, errorView: target });
export const withMethods = <Views extends { GET: string }>(given: Views) => byMethod(given);
export const contextOf = <Name extends 'org'>(name: Name) => contextFor(router, name);
