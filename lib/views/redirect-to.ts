import { NoReverseMatch } from '../input/errors.js';
import { handled, isPromise, isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readOptions, refuse, refuseSpareUse, within } from '../input/options.js';
import { WITH_KWARGS } from '../reverse/call.js';
import type { Reverse } from '../types/router.js';
import { originOf } from '../url/host.js';
import { safeQuery } from '../url/location.js';
import { encodeFragment } from '../url/query.js';
import { splitTarget } from '../url/target.js';
import { readCall, reply } from './view-call.js';
import { REDIRECT, REDIRECTION, type Callable, type Redirection } from './marks.js';
import { redirectPage } from '../protocol/page.js';

const STATUSES = [302, 301, 303, 307, 308];

export interface RedirectOptions<Old = Record<string, unknown>> {
  /** The redirect's status: 302 by default. Only after 307 and 308 does a client repeat a POST as a POST. */
  readonly status?: 301 | 302 | 303 | 307 | 308 | undefined;
  /**
   * The values for the target route's variables. By default they are the values of the route that matched.
   * - An object overrides some of the matched values. For example, `{ page: 1 }` sets `page`, and `{ page: null }`
   *   removes it.
   * - A function gets the matched `kwargs` and `args`, and returns all the values to use.
   */
  readonly kwargs?: ((old: Old, args: (string | undefined)[]) => object) | object | undefined;
  /** The language of the URL to redirect to. By default it is the request's language. */
  readonly language?: string | undefined;
  /** The fragment to add to the redirect's URL. For example, `'top'` adds `#top`. */
  readonly fragment?: string | undefined;
}

/**
 * Makes a view that redirects to another route or site, and keeps the query string. It works with the Node handler and
 * the Fetch handler. If the target route cannot be reversed with the request's values, the request is treated as not
 * found.
 *
 * @param name A route's name, which is reversed with the match's values; or an absolute URL.
 * @param options The status, and how the old values become the new ones.
 * @throws {DefinitionError} If `name` is not a string, or an option is wrong. An unknown name is refused when the
 *   handler is made.
 * @example
 * const handler = toFetchHandler(createRouter([
 *   path('case/<int:pk>/', () => new Response('A case'), { name: 'case' }),
 *   path('ticket/<int:id>/', redirectTo('case', { status: 308, kwargs: (old) => ({ pk: old.id }) })),
 * ]));
 * (await handler(new Request('http://localhost/ticket/7/'))).headers.get('location'); // => '/case/7/'
 */
export function redirectTo<Old = Record<string, unknown>>(
  name: string,
  options?: RedirectOptions<Old>,
): (...given: unknown[]) => Response | Promise<Response>;
export function redirectTo(name: string, options?: unknown, ...spare: unknown[]): Callable {
  refuseSpareUse(spare, 'redirectTo', name, 'path(route, redirectTo(name), { use })');
  const redirection = within(
    () => `redirectTo(${show(name)})`,
    () => readRedirect(name, options),
  );
  const view: Callable = (...given) => {
    const call = readCall(given);
    const { context, exchange } = call;
    if (!context || !exchange) {
      throw new TypeError('redirectTo() needs the context of toNodeHandler(), toFetchHandler() or contextFor()');
    }
    if (call.method === 'OPTIONS') return reply(call, { status: 204, headers: {}, body: null });
    // Normally the matched route's values, such as `pk`, are passed on to the target route. But this view can also be
    // an error handler, as in `handler403: redirectTo('login')`. The error may then come from any route, whose values
    // mean nothing to the target route, so no values are passed on.
    const isErrorView = 'error' in context;
    const link = destinationOf(name, redirection, isErrorView ? { kwargs: {}, args: [] } : context, context.reverse);
    if (typeof link === 'string') {
      return reply(call, redirectPage(redirection.status, withQuery(link, splitTarget(exchange.address.target).query)));
    }
    if (isErrorView) throw link;
    return exchange.miss(context, `Its redirectTo() leads nowhere: ${link.message}`);
  };
  return Object.assign(view, { [REDIRECT]: name, [REDIRECTION]: redirection });
}

/**
 * Returns the URL to which a `redirectTo` sends a matched request, without the query string. If the target route cannot
 * be reversed, the `NoReverseMatch` error is returned, not thrown.
 */
export function destinationOf(
  name: string,
  { kwargs: given, language, fragment, isAbsolute }: Redirection,
  { kwargs: old, args }: { readonly kwargs: object; readonly args: readonly unknown[] },
  reverse: Reverse,
): string | NoReverseMatch {
  if (isAbsolute) return fragment === undefined ? name : name.split('#')[0] + encodeFragment(fragment);
  const attempt = (values: unknown): string | NoReverseMatch => {
    try {
      return reverse(name, values as object, { language, fragment });
    } catch (error) {
      if (error instanceof NoReverseMatch) return error;
      throw error;
    }
  };
  if (typeof given === 'function') {
    const values = handled(given({ ...old } as never, [...args] as never));
    if (isPromise(values)) {
      throw new TypeError('the kwargs function of redirectTo() must give its values at once');
    }
    return attempt(values);
  }
  const kwargs = { ...old, ...given };
  if (args.length === 0) return attempt(kwargs);
  const link = attempt(Object.assign([...args], { [WITH_KWARGS]: kwargs }));
  // The row that matched captured unnamed regex groups (`args`), but the target route may take only named values
  // (`kwargs`). So if `reverse` has failed with both kinds of value, it is tried again with `kwargs` alone.
  return typeof link === 'string' || Object.keys(kwargs).length === 0 ? link : attempt(kwargs);
}

function withQuery(link: string, query: string): string {
  const [, start, fragment] = /^([^#]*)(.*)/.exec(link) as RegExpExecArray;
  const own = safeQuery(query);
  return start + (start.includes('?') ? own.replace(/^\?$/, '').replace('?', '&') : own) + fragment;
}

function readRedirect(name: unknown, options: unknown): Redirection {
  if (typeof name !== 'string' || name === '') refuse('it takes the name of a route, or an absolute URL');
  const {
    status = STATUSES[0],
    kwargs,
    language,
    fragment,
  } = readOptions(options, ['status', 'kwargs', 'language', 'fragment']);
  if (!STATUSES.includes(status as number)) refuse(`status must be one of ${STATUSES.join(', ')}, not ${show(status)}`);
  if (kwargs !== undefined && typeof kwargs !== 'function' && !isRecord(kwargs)) {
    refuse(`kwargs must be an object or a function, not ${show(kwargs)}`);
  }
  const isAbsolute = /^https?:\/\//i.test(name);
  if (isAbsolute && (!originOf(name) || /[^!-~]/.test(name))) {
    refuse('that is no URL that a header can carry; escape its spaces and letters outside ASCII');
  }
  if (isAbsolute && (kwargs ?? language) !== undefined) refuse('an absolute URL takes no kwargs and no language');
  return {
    status: status as number,
    kwargs: typeof kwargs === 'function' ? kwargs : { ...kwargs },
    language: readOptionalText(language, 'language'),
    fragment: readOptionalText(fragment, 'fragment'),
    isAbsolute,
  };
}

function readOptionalText(value: unknown, label: string): string | undefined {
  return value === undefined || typeof value === 'string'
    ? value
    : refuse(`${label} must be a string, not ${show(value)}`);
}
