// The context of an outcome.
import type { Visit } from '../reverse/call.js';
import type { Internals } from '../router.js';
import type { ReverseOptions } from '../types/router.js';
import { EXCHANGE, type Services } from '../views/view-call.js';
import type { MiddlewareContext } from '../views/context.js';
import type { Outcome } from './search.js';
import { RequestVisit } from '../views/visit.js';

/** What all the contexts of one request share. */
export interface Shared extends Services {
  readonly state: object;
  readonly env: unknown;
  readonly executionCtx: unknown;
}

/** `resolver` is the one that has the outcome's row. */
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
