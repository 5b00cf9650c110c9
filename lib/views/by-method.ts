import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { refuse, refuseSpareUse } from '../input/options.js';
import type { AnyView, MixedMethods, TypedMethods, ViewOfMethods } from './method-types.js';
import { answerOtherMethod, readCall } from './view-call.js';
import { isName, METHOD_USE, METHODS, type Callable, type MethodChain } from './marks.js';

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
  const chains = new Map<string, MethodChain>();
  for (const [method, given] of Object.entries(views)) {
    if (given === undefined) continue;
    const chain = readChain(method, given);
    chains.set(method, chain);
    if (method === 'GET' && views.HEAD === undefined) chains.set('HEAD', chain);
  }
  return viewOfChains(chains);
}

function readChain(method: string, given: unknown): MethodChain {
  if (!METHOD_NAME.test(method)) {
    refuse(`byMethod(): ${show(method)} is not a method; write it in capitals, as in GET`);
  }
  const checked = (member: unknown, role: string): Callable | string =>
    typeof member === 'function' || typeof member === 'string'
      ? (member as Callable | string)
      : refuse(`byMethod(): ${role} for ${method} must be a function or a string, not ${show(member)}`);
  const members: unknown[] = Array.isArray(given) ? [...given] : [given];
  const view = checked(members.pop(), 'the view');
  return { use: members.map((each) => checked(each, 'middleware')), view };
}

/**
 * Makes the view that `byMethod` returns. `chains` maps each HTTP method to its middleware and view. Any of these may
 * be a string such as `'books.show'`, which cannot be called. The HTTP handler later looks the strings up in its
 * `views` option, and calls `viewOfChains` again with the functions that it finds.
 */
export function viewOfChains(chains: ReadonlyMap<string, MethodChain>): Callable {
  const views = new Map<string, Callable | string>();
  const middleware = new Map<string, MethodChain['use']>();
  let unknownName: string | undefined;
  chains.forEach(({ use, view }, method) => {
    views.set(method, view);
    middleware.set(method, use);
    unknownName ??= use.find(isName) ?? (isName(view) ? view : undefined);
  });
  const allowed = [...chains.keys()].concat(chains.has('OPTIONS') ? [] : 'OPTIONS').join(', ');

  const viewByMethod: Callable = (...given) => {
    if (unknownName !== undefined) {
      throw new TypeError(
        `byMethod() has the string ${show(unknownName)}, which only a handler can look up. Put the byMethod in the table or in views as it is, not inside another function`,
      );
    }
    const chain = chains.get((given[0] as { method: string }).method) as MethodChain<Callable> | undefined;
    if (!chain) return answerOtherMethod(readCall(given), allowed);
    if (chain.use.length === 0) return chain.view(...given);
    const { context, exchange } = readCall(given);
    if (context && exchange) return exchange.through(chain.use, chain.view, given, context);
    throw new TypeError(
      'middleware in byMethod() needs the context of toNodeHandler(), toFetchHandler() or contextFor()',
    );
  };
  return Object.assign(viewByMethod, { [METHODS]: views, [METHOD_USE]: middleware });
}
