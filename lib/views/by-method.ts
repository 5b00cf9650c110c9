import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { refuse, refuseSpareUse } from '../input/options.js';
import type { AnyView, MixedMethods, TypedMethods, ViewOfMethods } from './method-types.js';
import { answerOtherMethod, readCall } from './view-call.js';
import { isName, METHOD_USE, METHODS, type Callable, type Marks } from './marks.js';

type Member = Callable | string;

export const METHOD_NAME = /^[A-Z][A-Z\d_-]*$/;

/**
 * Makes a view that dispatches to other views by HTTP method, with the Node handler or the Fetch handler. HEAD falls
 * back to GET. Unless you list them, OPTIONS gets a 204 and any other method a 405, both with an `Allow` header.
 *
 * @param views For each method a view, or a list of middleware and then a view.
 * @throws {DefinitionError} If a key is not a method in capitals, or a view or middleware is neither a function nor a
 *   string.
 * @example
 * const books = byMethod({ GET: () => Response.json([]) });
 * const handler = toFetchHandler(createRouter([path('books/', books)]));
 * (await handler(new Request('http://localhost/books/', { method: 'PUT' }))).status; // => 405
 */
export function byMethod<Each extends AnyView>(views: TypedMethods<Each>): Each;
/**
 * Makes a view that dispatches to other views by HTTP method. Each view or middleware is a function, or a string such
 * as `'books.show'` that names a function in the HTTP handler's `views` option.
 *
 * @param views For each method a view, or a list of middleware and then a view.
 * @throws {DefinitionError} If a key is not a method in capitals, or a view or middleware is neither a function nor a
 *   string.
 * @example
 * byMethod({ GET: 'books.show', DELETE: ['auth.admin', 'books.remove'] });
 */
export function byMethod<const Views extends object, Each extends AnyView = never>(
  views: Views & MixedMethods<Each>,
): ViewOfMethods<Views, Each>;
export function byMethod(views: unknown, ...spare: unknown[]): Callable {
  refuseSpareUse(spare, 'byMethod', undefined, 'path(route, byMethod(views), { use }), or { GET: [guard, view] }');
  if (!isRecord(views)) refuse(`byMethod() takes an object such as { GET: view }, not ${show(views)}`);
  const found = new Map<string, Member>();
  const middleware = new Map<string, readonly Member[]>();
  for (const method of Object.keys(views)) {
    const given = views[method];
    if (given === undefined) continue;
    if (!METHOD_NAME.test(method)) {
      refuse(`byMethod(): ${show(method)} is not a method; write it in capitals, as in GET`);
    }
    const members: unknown[] = Array.isArray(given) ? given : [given];
    const view = readMember(members.at(-1), 'the view', method);
    const use = Array.from(members.slice(0, -1), (each) => readMember(each, 'middleware', method));
    found.set(method, view);
    middleware.set(method, use);
    if (method !== 'GET' || views.HEAD !== undefined) continue;
    found.set('HEAD', view);
    middleware.set('HEAD', use);
  }
  return dispatcherOf(found, middleware);
}

function readMember(member: unknown, role: string, method: string): Member {
  return typeof member === 'function' || typeof member === 'string'
    ? (member as Member)
    : refuse(`byMethod(): ${role} for ${method} must be a function or a string, not ${show(member)}`);
}

/**
 * Makes the view that `byMethod` returns. Both maps have the same methods. A member that is a string cannot be called,
 * so the handler looks it up in its option `views`, and calls `dispatcherOf` again with the functions.
 */
export function dispatcherOf(
  views: ReadonlyMap<string, Member>,
  middleware: ReadonlyMap<string, readonly Member[]>,
): Callable {
  let isChecked = false;
  const viewByMethod: Callable & { -readonly [Key in keyof Marks]: Marks[Key] } = (...given) => {
    if (!isChecked) refuseNames([...views.values(), ...[...middleware.values()].flat()]);
    isChecked = true;
    const { method } = given[0] as { method: string };
    const view = views.get(method) as Callable | undefined;
    if (!view) return answerOtherMethod(readCall(given), [...new Set([...views.keys(), 'OPTIONS'])].join(', '));
    const use = middleware.get(method) as readonly Callable[];
    if (use.length === 0) return view(...given);
    const { context, exchange } = readCall(given);
    if (context && exchange) return exchange.through(use, view, given, context);
    throw new TypeError(
      'middleware in byMethod() needs the context of toNodeHandler(), toFetchHandler() or contextFor()',
    );
  };
  viewByMethod[METHODS] = views;
  viewByMethod[METHOD_USE] = middleware;
  return viewByMethod;
}

function refuseNames(members: readonly Member[]): void {
  const name = members.find(isName);
  if (name === undefined) return;
  throw new TypeError(
    `byMethod() has the string ${show(name)}, which only a handler can look up. Put the byMethod in the table or in views as it is, not inside another function`,
  );
}
