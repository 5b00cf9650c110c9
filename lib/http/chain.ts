// Runs middleware around a view. Both handlers and `contextFor` use this code, so that a test sees what a server does.
import { isError } from '../input/predicates.js';
import type { MiddlewareContext } from '../views/context.js';
import type { Callable } from '../views/marks.js';
import { isRequest } from '../protocol/page.js';

/** Goes on to the next middleware, or to the view. If it is given a request, all the later ones get that request. */
export type Onward<Answer> = (request?: unknown) => Answer;

/** Calls middleware in order. A subclass decides how one function is called, and what becomes of a failure. */
export abstract class Chain<Answer> {
  /** The request that the next middleware or view will get. */
  protected request: unknown;
  /**
   * Each pass or failure puts a new object here, holding its answer. `once` compares these objects to notice that one
   * has happened.
   */
  #diversion: { answer?: Answer } | undefined;

  protected abstract callMiddleware(middleware: Callable, context: MiddlewareContext, onward: Onward<Answer>): Answer;

  /** Calls the middleware from position `at` on, and then `last`. */
  protected run(use: readonly Callable[], context: MiddlewareContext, last: () => Answer, at = 0): Answer {
    if (at === use.length) return last();
    const onward = this.once((request) => {
      this.request = request ?? this.request;
      return this.run(use, context, last, at + 1);
    });
    return this.callMiddleware(use[at], context, onward);
  }

  /**
   * Runs `action`, which answers a pass or a failure in place of the view. Any `next` that was handed out earlier no
   * longer starts anything.
   */
  protected divert(action: () => Answer): Answer {
    const diversion: { answer?: Answer } = (this.#diversion = {});
    return (diversion.answer = action());
  }

  /**
   * Wraps the action of a `next` or a `pass`. A second call gives the first call's answer. If the request has been
   * diverted since the wrapper was made, the action is skipped and the diversion's answer is given.
   */
  protected once(action: Onward<Answer>): Onward<Answer> {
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
  /** Holds the error page once the middleware has called `next(error)`. */
  refusal: Promise<Awaited<Answer>> | undefined;
}

/** Makes the `next` of a Fetch middleware, which takes an error or a request, and ignores any other argument. */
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
 * Makes the `next` of a Node middleware. As in Express, the word `'route'` leaves the current route, `'router'` leaves
 * all routes, and any other truthy argument is an error. After the first call only an error still counts.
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
