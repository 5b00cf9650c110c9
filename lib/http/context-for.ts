import { NoReverseMatch } from '../input/errors.js';
import { isPromise } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { internalsOf, type SomeRouter } from '../router.js';
import type { AnyRoute } from '../types/entries.js';
import type { ReverseOptions, RouteName, Router, RouteValues } from '../types/router.js';
import { authorityOf, NO_AUTHORITY } from '../url/host.js';
import { readCall } from '../views/view-call.js';
import type { Context, MiddlewareContext, State } from '../views/context.js';
import { HttpError } from '../protocol/http-error.js';
import type { Callable } from '../views/marks.js';
import { plainPage, toResponse } from '../protocol/page.js';
import { Chain, fetchTurn, nodeTurn, refusalIn, type Onward } from './chain.js';
import { createContext } from './create-context.js';
import { kwargsWithSlash } from './search.js';

type Named<Routes extends AnyRoute, Name> = Routes extends AnyRoute
  ? Name extends Routes['alias']
    ? Routes
    : never
  : never;

interface ContextOptions extends ReverseOptions {
  /**
   * The value for `context.state`. The route's middleware does not run, so pass what it would have stored, such as a
   * user.
   */
  readonly state?: State | undefined;
  /** The value for `context.env`, such as a Cloudflare Worker's bindings. */
  readonly env?: unknown;
  /** The value for `context.executionCtx`, such as a Cloudflare Worker's `ctx` with its `waitUntil`. */
  readonly executionCtx?: unknown;
}

/**
 * Makes the `context` argument for a view, so that a unit test can call the view directly. It is the context that a
 * request for the URL `reverse(name, values)` would get. The route's middleware does not run, and `context.pass()`
 * returns a 404.
 *
 * @param router A router from `createRouter`.
 * @param name The route's name, as for `reverse`.
 * @param values The route's values, as for `reverse`.
 * @param options The options of `reverse`, and the context's `state`, `env` and `executionCtx`.
 * @throws {NoReverseMatch} If the name and the values give no link.
 * @example
 * const item = (request, { kwargs, state }) => new Response(`${state.user} sees ${kwargs.pk}`);
 * const router = createRouter([path('item/<int:pk>/', item, { name: 'item' })]);
 * const context = contextFor(router, 'item', { pk: 3 }, { state: { user: 'Ada' } });
 * await item(new Request('http://localhost/'), context).text(); // => 'Ada sees 3'
 */
export function contextFor<Routes extends AnyRoute, const Name extends RouteName<Router<Routes>>>(
  router: Router<Routes>,
  name: Name,
  values?: RouteValues<Router<Routes>, Name> | readonly unknown[] | null,
  options?: ContextOptions,
): Context<Named<Routes, Name>['kwargs']>;
export function contextFor(router: SomeRouter, name: unknown, values?: unknown, options?: ContextOptions): unknown {
  const table = internalsOf(router);
  const { state = {}, env, executionCtx, ...linkOptions } = options ?? {};
  const target = table.reverser.reverse(name, values, linkOptions);
  const authority = authorityOf(target) ?? NO_AUTHORITY;
  // To get the view's arguments, we match the URL that `reverse` has just built, as a real request would. Other rows
  // may match that URL too, so we keep only the matches of the endpoints called `name`.
  const builders = table.reverser.buildersFor(name, linkOptions.currentApp);
  const matches = [...table.resolver.matchesOf(target, authority.hostname, 0)].filter(({ route }) =>
    builders.some(({ endpoint }) => endpoint === route.endpoint),
  );
  const match = matches.find(({ route }) => route.language === linkOptions.language) ?? matches.at(0);
  if (!match) throw new NoReverseMatch(`no request can have the link ${show(target)}`);

  const address = { method: 'GET', target, authority, mount: '', isBare: false, isAmbiguous: false };
  const chain = new TestChain(target);
  const outcome = { match, target, isMiss: false };
  const shared = {
    address,
    state,
    env,
    executionCtx,
    miss,
    through: chain.through.bind(chain),
    kwargsWithSlash: () => kwargsWithSlash(outcome, table.resolver, address),
  };
  return createContext(outcome, match.route.language, table, shared, () => chain.pass());
}

function miss(_context: unknown, reason: string): never {
  throw new HttpError(404, reason);
}

/**
 * A view made by `byMethod()` can contain middleware. This class runs that middleware when a unit test calls the view
 * directly. A test has no error handlers, so errors are thrown to the caller.
 */
class TestChain extends Chain<unknown> {
  /**
   * The arguments that follow the request in each call to a view or middleware: `[res]` in the Node style, and `[]` in
   * the Fetch style, which has no response argument.
   */
  #response: readonly unknown[] = [];
  readonly #target: string;

  constructor(target: string) {
    super();
    this.#target = target;
  }

  through(use: readonly Callable[], view: Callable, given: readonly unknown[], context: MiddlewareContext): unknown {
    const { res } = readCall(given);
    const response = (this.#response = res ? [res] : []);
    this.request = given[0];
    return this.run(use, context, () => view(this.request, ...response, context));
  }

  pass(): unknown {
    return this.divert(async () => toResponse(plainPage(404)));
  }

  protected callMiddleware(middleware: Callable, context: MiddlewareContext, onward: Onward<unknown>): unknown {
    const fail = (error: unknown): unknown =>
      this.divert(() => {
        throw error;
      });
    if (this.#response.length === 0) {
      const turn = fetchTurn(middleware, onward, fail, (response) => this.divert(() => response));
      return middleware(this.request, turn.next, context);
    }

    // `next()` returns the promise of an async view, but Node middleware often discards it. We save the promise in
    // `inner` and return it ourselves, so that the caller, a user's unit test, can await the view.
    let inner: unknown;
    const { next } = nodeTurn((leaving) => {
      const [res] = this.#response as [{ writableEnded?: boolean; statusCode: number }];
      const refusal = refusalIn(res.writableEnded, res.statusCode, this.#target);
      return (inner = refusal ? fail(refusal) : leaving ? this.pass() : onward());
    }, fail);
    const own = middleware(this.request, ...this.#response, next, context);
    return isPromise(own) ? own.then((value) => inner ?? value) : (inner ?? own);
  }
}
