import { NoReverseMatch } from '../errors/classes.js';
import { show } from '../errors/messages.js';
import { internalsOf, type SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { ReverseOptions, RouteName, Router, RouteValues } from '../types/router.js';
import { authorityOf, NO_AUTHORITY } from '../url/host.js';
import { readCall } from '../views/call.js';
import type { State } from '../views/context.js';
import { HttpError } from '../views/http-error.js';
import type { Callable } from '../views/marks.js';
import { isRequest, plainPage, toResponse } from '../views/page.js';
import { contextOf } from './context-of.js';
import type { ContextFor } from './view-types.js';

interface ContextOptions extends ReverseOptions {
  readonly state?: State | undefined;
  readonly env?: unknown;
  readonly executionCtx?: unknown;
}

/** For a view's unit test: the context of a request for this link. No middleware has run, and `pass` gives a 404. */
export function contextFor<Routes extends AnyRoute, const Name extends RouteName<Router<Routes>>>(
  router: Router<Routes>,
  name: Name,
  values?: RouteValues<Router<Routes>, Name> | readonly unknown[] | null,
  options?: ContextOptions,
): ContextFor<Routes, Name>;
export function contextFor(router: SomeRouter, name: unknown, values?: unknown, options?: ContextOptions): unknown {
  const table = internalsOf(router);
  const { state = {}, env, executionCtx, ...linkOptions } = options ?? {};
  const target = table.reverser.reverse(name, values, linkOptions);
  const authority = authorityOf(target) ?? NO_AUTHORITY;
  // Earlier rows are taken to have passed.
  const builders = table.reverser.buildersFor(name, linkOptions.currentApp);
  const matches = [...table.resolver.matchesOf(target, authority.hostname, 0)].filter(({ route }) =>
    builders.some(({ endpoint }) => endpoint === route.endpoint),
  );
  const match = matches.find(({ route }) => route.language === linkOptions.language) ?? matches.at(0);
  if (!match) throw new NoReverseMatch(`no request can have the link ${show(target)}`);

  const address = { method: 'GET', target, authority, mount: '', isBare: false };
  const shared = { address, state, env, executionCtx, miss, through };
  const pass = async (): Promise<Response> => toResponse(plainPage(404));
  return contextOf({ match, target, isMiss: false }, match.route.language, table, shared, pass);
}

function miss(_context: unknown, reason: string): never {
  throw new HttpError(404, reason);
}

/** With no handler around it, an error reaches the test. */
function through(chain: readonly Callable[], view: Callable, given: readonly unknown[]): unknown {
  if (chain.length === 0) return view(...given);
  const { res, context } = readCall(given);
  const next = (handed?: unknown): unknown => {
    if (res ? handed : handed instanceof Error) throw handed;
    const answer = through(chain.slice(1), view, isRequest(handed) ? given.with(0, handed) : given);
    return res ? answer : Promise.resolve(answer);
  };
  return chain[0](...given.slice(0, res ? 2 : 1), next, context);
}
