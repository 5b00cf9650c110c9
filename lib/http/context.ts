// What views and error handlers are given, and how the compiler holds views to their routes.
import type { AnyRoute } from '../types/entries.js';
import type { Reverse, Route } from '../types/router.js';

/** The match, and `reverse` for this request. */
export interface Context<Kwargs = Record<string, unknown>> {
  readonly view: unknown;
  readonly kwargs: Kwargs;
  readonly args: (string | undefined)[];
  readonly name: string | undefined;
  readonly route: Route;
  /**
   * Bound to the request's namespace instance, language and mount point. Its names are checked at
   * run time only: the table's type depends on its views, so theirs cannot depend on the table's.
   */
  readonly reverse: Reverse;
}

/** Where no route matched, `route` is `undefined` and `kwargs` is empty. */
export interface ErrorContext extends Omit<Context, 'route'> {
  readonly route: Route | undefined;
  readonly status: number;
  /** What the view threw, or an `HttpError`. */
  readonly error: unknown;
}

export interface HandlerOptions<ErrorView, Incoming> {
  /** Also gets 414, and any other 4xx without a handler of its own. */
  readonly handler400?: ErrorView | string | undefined;
  readonly handler403?: ErrorView | string | undefined;
  readonly handler404?: ErrorView | string | undefined;
  /** Also gets any other 5xx. */
  readonly handler500?: ErrorView | string | undefined;
  /** Told of each throw or rejection but an `HttpError`. Default: writes it to standard error. */
  readonly onError?: ((error: unknown, request: Incoming) => unknown) | undefined;
  /** A tree of objects or modules, in which views that are strings are looked up. */
  readonly views?: object | undefined;
  /** What to do when only the path with its last slash added or removed matches. Default: `'redirect'`. */
  readonly trailingSlash?: 'redirect' | 'ignore' | 'strict' | undefined;
  /** Explains a miss on the default 404 page. It shows the table, so leave it off in production. */
  readonly debug?: boolean | undefined;
}

/** How a handler calls a view: the arguments before the context, which may depend on `this['view']`, and the result. */
export interface CallShape {
  view: unknown;
  before: unknown[];
  result: unknown;
}

/** Kwargs that the compiler cannot see are taken on trust. */
type Supplied<Kwargs> = string extends keyof Kwargs ? never : Kwargs;

type Fitting<Shape extends CallShape, Kwargs> =
  string | ((...given: [...Shape['before'], Context<Supplied<Kwargs>>]) => Shape['result']);

type Misfits<Routes extends AnyRoute, Shape extends CallShape> = Routes extends AnyRoute
  ? unknown extends Routes['view']
    ? never
    : Routes['view'] extends Fitting<Shape & { view: Routes['view'] }, Routes['kwargs']>
      ? never
      : { route: Routes['name']; supplies: Routes['kwargs']; view: Routes['view'] }
  : never;

/** Intersected with a router's type, it fails to compile unless every view fits its route, and names those that do not. */
export type ViewsMustFit<Routes extends AnyRoute, Shape extends CallShape> = [Misfits<Routes, Shape>] extends [never]
  ? unknown
  : { 'a view does not fit its route': Misfits<Routes, Shape> };
