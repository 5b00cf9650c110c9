import { NoReverseMatch } from '../input/errors.js';
import { handled, isPromise, isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readOptions, refuse, within } from '../input/options.js';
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
  /** Default: 302. */
  readonly status?: 301 | 302 | 303 | 307 | 308 | undefined;
  /** An object goes over the match's own values, and `null` drops one. A function of those gives all the target's. */
  readonly kwargs?: ((old: Old, args: (string | undefined)[]) => object) | object | undefined;
  readonly language?: string | undefined;
  readonly fragment?: string | undefined;
}

/** A view for either handler. It redirects to a name, reversed with the match's values, or to an absolute URL. It keeps the query. */
export function redirectTo<Old = Record<string, unknown>>(
  name: string,
  options?: RedirectOptions<Old>,
): (...given: unknown[]) => Response | Promise<Response> {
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
    // As an error handler it stands for every route, so it takes the values of none.
    const isErrorView = 'error' in context;
    const link = destinationOf(name, redirection, isErrorView ? { kwargs: {}, args: [] } : context, context.reverse);
    if (typeof link === 'string') {
      return reply(call, redirectPage(redirection.status, withQuery(link, splitTarget(exchange.address.target).query)));
    }
    if (isErrorView) throw link;
    return exchange.miss(context, `Its redirectTo() leads nowhere: ${link.message}`);
  };
  return Object.assign(view as () => Response, { [REDIRECT]: name, [REDIRECTION]: redirection });
}

/** Where a match is sent, without its query; or why there is no such link. */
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
  // Where the match has kwargs too, a target that has no use for its args does without them.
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
