// Runs middleware around a view. The Node handler, the Fetch handler and the test helper `contextFor` all use this
// code, so middleware behaves the same in a unit test as on a server.
import { show } from '../input/messages.js';
import { isError } from '../input/predicates.js';
import type { MiddlewareContext } from '../views/context.js';
import type { Callable } from '../views/marks.js';
import { meaningOf } from '../protocol/http-error.js';
import { isRequest, isResponse } from '../protocol/page.js';
import { unbound } from './look-up.js';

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
   * Set when the remaining middleware must be skipped, because of an error or a pass. `answer` then holds the error
   * page, or the answer that followed the pass.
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
   * - A call is too late if the request has already failed or a pass has happened, as when middleware calls
   *   `context.pass()` and then `next()`. Such a call skips `action`, and returns the error page or the answer that
   *   followed the pass.
   */
  protected once(action: Onward<Answer>): Onward<Answer> {
    // Each failure and each pass sets `#diversion` to a new object. So if `#diversion` still equals `before` when the
    // function below is called, neither has happened, and `action` may run.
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
  /** The answer, if the middleware has refused through `next`. It is sent even if the middleware returns nothing. */
  refusal: Promise<Awaited<Answer>> | undefined;
}

/**
 * Makes the `next` function for a Fetch middleware. An error, or an object with an error's status, goes to `fail`. A
 * `Response` that is not `ok` goes to `answer`. Anything else lets the request go on, so that `load().then(next)`
 * works.
 */
export function fetchTurn<Answer>(
  middleware: Callable,
  onward: Onward<Answer>,
  fail: (error: unknown) => Answer,
  answer: (response: Response) => Answer,
): FetchTurn<Answer> {
  const turn: FetchTurn<Answer> = {
    refusal: undefined,
    next: (given) => {
      if (turn.refusal) return turn.refusal;
      if (!given || isRequest(given)) return Promise.resolve(onward(given || undefined));
      if (isResponse(given) && !given.ok) return (turn.refusal = Promise.resolve(answer(given)));
      if (isError(given) || meaningOf(given, true)) return (turn.refusal = Promise.resolve(fail(given)));
      warnOfNoRefusal(middleware, given);
      return Promise.resolve(onward());
    },
  };
  return turn;
}

/** The middleware that has had its warning. The set is bounded by the middleware that the program keeps. */
const warned = new WeakSet<Callable>();

function warnOfNoRefusal(middleware: Callable, given: unknown): void {
  if (warned.has(middleware)) return;
  warned.add(middleware);
  const { name } = unbound(middleware);
  // The value may be a visitor's secret, so only its type is shown.
  const kind = typeof given === 'object' ? 'an object' : `a ${typeof given}`;
  console.warn(
    `urls-sugar: ${name ? `the middleware ${name}` : 'a middleware'} called next() with ${kind}. That did not refuse the request, which went on. To refuse, throw an error such as new HttpError(403). To go on, call next() with nothing.`,
  );
}

/** Holds the `next` function for one call of a Node middleware. */
export interface NodeTurn {
  readonly next: (given?: unknown) => unknown;
  isCalled: boolean;
}

/**
 * Makes the `next` function for a Node middleware. As in Express, `next('route')` passes, `next('router')` makes the
 * request a miss, and any other truthy argument is an error. A second call of `next` is ignored unless it is given an
 * error.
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

/**
 * Returns an error if a Node request must go no further, because its answer has ended with a status of 300 or more. A
 * guard that sends a 401 and forgets to return would otherwise let the view do its work.
 */
export function refusalIn(isEnded: boolean | undefined, status: number, target: string): Error | undefined {
  if (!isEnded || !(status >= 300)) return undefined;
  return new Error(
    `a view or middleware answered ${show(target)} with ${status} and then went on, so nothing further ran; return after sending an answer`,
  );
}
