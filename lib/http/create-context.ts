// Builds the `context` object that views, middleware and error handlers are given.
import type { Visit } from '../reverse/call.js';
import type { Internals } from '../router.js';
import type { ReverseOptions } from '../types/router.js';
import { EXCHANGE, type Services } from '../views/view-call.js';
import type { MiddlewareContext } from '../views/context.js';
import type { Outcome } from './search.js';
import { RequestVisit } from '../views/visit.js';

/**
 * The data that stays the same throughout one request. Each outcome gets a new `context` object, and all of those share
 * these properties.
 */
export interface Shared extends Services {
  readonly state: object;
  readonly env: unknown;
  readonly executionCtx: unknown;
}

/**
 * Makes the `context` object for one outcome. `resolver` must be the one that found the match, because
 * `context.reverse` repeats the match to get values that a link can reuse, such as `org` in `<org>/`.
 */
export function createContext(
  outcome: Outcome,
  language: string | undefined,
  { resolver, reverser }: Pick<Internals, 'resolver' | 'reverser'>,
  shared: Shared,
  pass: () => unknown,
): MiddlewareContext {
  const { match, isMiss } = outcome;
  let visit: Visit | undefined;
  const reverse = (wanted: unknown, values?: unknown, options?: ReverseOptions): string =>
    reverser.reverse(
      wanted,
      values,
      options,
      (visit ??= new RequestVisit(resolver, shared.address, outcome, language)),
    );
  const context = {
    view: match?.view,
    kwargs: match?.kwargs ?? {},
    args: match?.args ?? [],
    name: match?.name,
    route: isMiss ? undefined : match?.route,
    reverse,
    language,
    state: shared.state,
    env: shared.env,
    executionCtx: shared.executionCtx,
    pass,
    [EXCHANGE]: shared,
  };
  return context;
}
