// Runs middleware around a view. The Node handler, the Fetch handler and the test helper `contextFor` all use this
// code, so middleware behaves the same in a unit test as on a server.
import { isError } from '../input/predicates.js';
import type { MiddlewareContext } from '../views/context.js';
import type { Callable } from '../views/marks.js';
import { isRequest } from '../protocol/page.js';

/**
 * Calls the next middleware, or the view if none is left. If `request` is given, it replaces the request object for the
 * remaining middleware and the view.
 */
export type Onward<Answer> = (request?: unknown) => Answer;

/**
 * Calls a list of middleware in order. A subclass decides which arguments each one gets, and how errors are handled.
 */
export abstract class Chain<Answer> {
  /** The request that the next middleware or view will get. */
  protected request: unknown;
  /**
   * Set when the remaining middleware must be skipped, because of an error or because the request falls through to the
   * next route. `answer` then holds the error page, or the next route's response.
   */
  #diversion: { answer?: Answer } | undefined;

  protected abstract callMiddleware(middleware: Callable, context: MiddlewareContext, onward: Onward<Answer>): Answer;

  /** Calls the middleware in `use` in order, starting at index `at`. After the final one it calls `last`. */
  protected run(use: readonly Callable[], context: MiddlewareContext, last: () => Answer, at = 0): Answer {
    if (at === use.length) return last();
    const onward = this.once((request) => {
      this.request = request ?? this.request;
      return this.run(use, context, last, at + 1);
    });
    return this.callMiddleware(use[at], context, onward);
  }

  /**
   * Abandons the remaining middleware and the view, and returns the response of `action` instead. For example, when a
   * middleware calls `next(error)`, `action` makes the error page. If that middleware then calls `next()` as well, the
   * view still does not run.
   */
  protected divert(action: () => Answer): Answer {
    const diversion: { answer?: Answer } = (this.#diversion = {});
    return (diversion.answer = action());
  }

  /**
   * Wraps `action`, which continues the request, so that middleware can safely call `next()` twice or too late.
   * - A second call does not run `action` again. It returns the same response as the first call.
   * - A call is too late if the request has already failed or fallen through to another route, as when middleware calls
   *   `context.pass()` and then `next()`. Such a call skips `action`, and returns the error page or the other route's
   *   response.
   */
  protected once(action: Onward<Answer>): Onward<Answer> {
    // Each time the request fails or falls through to another route, `#diversion` is set to a new object. So if
    // `#diversion` still equals `before` when the function below is called, neither has happened, and `action` may run.
    const before = this.#diversion;
    let answer: Answer;
    let isTaken = false;
    return (request) => {
      if (isTaken) return answer;
      isTaken = true;
      return (answer = this.#diversion === before ? action(request) : (this.#diversion?.answer as Answer));
    };
  }
}

/** Holds the `next` function for one call of a Fetch middleware. */
export interface FetchTurn<Answer> {
  readonly next: (given?: unknown) => Promise<Awaited<Answer>>;
  /**
   * The error page, if the middleware has called `next(error)`. It is kept so that it can still be sent if the
   * middleware returns nothing.
   */
  refusal: Promise<Awaited<Answer>> | undefined;
}

/**
 * Makes the `next` function for a Fetch middleware. `next(error)` fails the request, `next(request)` continues with a
 * different request, and any other argument is ignored.
 */
export function fetchTurn<Answer>(onward: Onward<Answer>, fail: (error: unknown) => Answer): FetchTurn<Answer> {
  const turn: FetchTurn<Answer> = {
    refusal: undefined,
    next: (given) => {
      if (isError(given)) turn.refusal ??= Promise.resolve(fail(given));
      return turn.refusal ?? Promise.resolve(onward(isRequest(given) ? given : undefined));
    },
  };
  return turn;
}

/** Holds the `next` function for one call of a Node middleware. */
export interface NodeTurn {
  readonly next: (given?: unknown) => unknown;
  isCalled: boolean;
}

/**
 * Makes the `next` function for a Node middleware. As in Express, `next('route')` skips to the next route,
 * `next('router')` skips all routes, and any other truthy argument is an error. A second call of `next` is ignored
 * unless it passes an error.
 */
export function nodeTurn(
  go: (leaving: 'route' | 'router' | undefined) => unknown,
  fail: (error: unknown) => unknown,
): NodeTurn {
  const turn: NodeTurn = {
    isCalled: false,
    next: (given) => {
      const wasCalled = turn.isCalled;
      turn.isCalled = true;
      const leaving = given === 'route' || given === 'router' ? given : undefined;
      if (given && !leaving) return fail(given);
      return wasCalled ? undefined : go(leaving);
    },
  };
  return turn;
}
