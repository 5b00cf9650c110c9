import { NoReverseMatch } from '../errors/classes.js';
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readOptions, refuse, within } from '../errors/options.js';
import { WITH_KWARGS } from '../reverse/call.js';
import { safeQuery } from '../url/location.js';
import { splitTarget } from '../url/target.js';
import type { Context } from './context.js';
import { redirectPage } from './page.js';
import { readCall, reply } from './call.js';
import { REDIRECT, type Callable } from './marks.js';

const STATUSES = [302, 301, 303, 307, 308];

export interface RedirectOptions {
  /** Default: 302. */
  readonly status?: 301 | 302 | 303 | 307 | 308 | undefined;
  /** They go over the match's own; `null` drops one. */
  readonly kwargs?: object | undefined;
}

/** A view for either handler. It redirects to `name`, reversed with the match's values, and keeps the query. */
export function redirectTo(
  name: string,
  options?: RedirectOptions,
): (...given: unknown[]) => Response | Promise<Response> {
  const { status, kwargs } = within(
    () => `redirectTo(${show(name)})`,
    () => readRedirect(name, options),
  );
  const view: Callable = (...given) => {
    const call = readCall(given);
    const { context, exchange } = call;
    if (!context || !exchange) {
      throw new TypeError('redirectTo() needs the context of toNodeHandler() or toFetchHandler()');
    }
    if (call.method === 'OPTIONS') return reply(call, { status: 204, headers: {}, body: null });
    // As an error handler it stands for every route, so it takes the values of none.
    const isErrorView = 'error' in context;
    const all = isErrorView ? kwargs : { ...context.kwargs, ...kwargs };
    const link = isErrorView ? context.reverse(name, all) : linkFor(context, name, all);
    if (link === undefined) return exchange.miss();
    return reply(call, redirectPage(status, link + safeQuery(splitTarget(exchange.address.target).query)));
  };
  return Object.assign(view as () => Response, { [REDIRECT]: name });
}

/** Where the match has kwargs, a target that has no use for its args does without them. */
function linkFor({ reverse, args }: Context, name: string, kwargs: object): string | undefined {
  const both = args.length > 0 ? [Object.assign([...args], { [WITH_KWARGS]: kwargs })] : [];
  for (const values of args.length > 0 && Object.keys(kwargs).length === 0 ? both : [...both, kwargs]) {
    try {
      return reverse(name, values);
    } catch (error) {
      if (!(error instanceof NoReverseMatch)) throw error;
    }
  }
  return undefined;
}

function readRedirect(name: unknown, options: unknown): { status: number; kwargs: object } {
  if (typeof name !== 'string' || name === '') refuse('it takes the name of a route');
  const { status = STATUSES[0], kwargs = {} } = readOptions(options, ['status', 'kwargs']);
  if (!STATUSES.includes(status as number)) refuse(`status must be one of ${STATUSES.join(', ')}, not ${show(status)}`);
  return isRecord(kwargs)
    ? { status: status as number, kwargs: { ...kwargs } }
    : refuse(`kwargs must be an object, not ${show(kwargs)}`);
}
