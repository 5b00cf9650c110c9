// These types let the compiler check the views and middleware of a `byMethod` against its route.
import type { Context } from './context.js';

/** Any function that could be a view. It is exported only so that the compiler can write your declarations. */
export type AnyView = (...given: never) => unknown;

type NodeNext = (error?: unknown) => void;

/**
 * Fits middleware of either handler that needs no kwargs. The third parameter is `next` on Node, and the context under
 * Fetch.
 */
type AnyMiddleware = (request: never, second: never, third: NodeNext & Context<{}>, fourth: Context<{}>) => unknown;

/**
 * Gives the type of middleware that can run before the view `Each`. If the view declares too few parameters to tell its
 * handler, middleware of either handler fits.
 */
type MiddlewareFor<Each> = Each extends (...given: infer Given) => unknown
  ? Given extends [infer Req, infer Res, infer Own]
    ? (req: Req, res: Res, next: NodeNext, context: Own) => unknown
    : Given extends [Request, infer Own]
      ? (
          request: Request,
          next: (requestOrError?: unknown) => Promise<Response>,
          context: Own,
        ) => Response | Promise<Response>
      : AnyMiddleware
  : never;

/**
 * The usual methods are listed by name. With the index signature alone, a typed view would not pass its type on to the
 * inline views after it.
 */
interface Methods<Each, Middleware> {
  readonly GET?: Each | readonly [...Middleware[], Each] | undefined;
  readonly POST?: Each | readonly [...Middleware[], Each] | undefined;
  readonly PUT?: Each | readonly [...Middleware[], Each] | undefined;
  readonly PATCH?: Each | readonly [...Middleware[], Each] | undefined;
  readonly DELETE?: Each | readonly [...Middleware[], Each] | undefined;
  readonly [method: string]: Each | readonly [...Middleware[], Each] | undefined;
}

/**
 * The argument of a `byMethod` whose views all have one type, and whose middleware needs no more kwargs than they do.
 */
export type TypedMethods<Each> = Methods<Each, MiddlewareFor<Each>>;

/**
 * The argument of a `byMethod` with any mix of functions and strings. `Each` serves only to type the parameters of
 * inline functions.
 */
export type MixedMethods<Each> = Methods<
  Each | CallableFunction | string,
  MiddlewareFor<Each> | CallableFunction | string
>;

/**
 * Turns a middleware's type into that of a view with the same kwargs, so that the `byMethod` fits only a route that has
 * them. `neededBy` makes the compiler's message name the middleware as the cause.
 */
type NeedsOf<Middleware, Method> = Middleware extends (...given: infer Given) => unknown
  ? Required<Given> extends [unknown, unknown, unknown, { readonly kwargs: infer Kwargs }]
    ? {} extends Kwargs
      ? never
      : (
          req: unknown,
          res: unknown,
          context: { neededBy?: `middleware for ${Method & string}`; kwargs: Kwargs },
        ) => never
    : Required<Given> extends [unknown, unknown, { readonly kwargs: infer Kwargs }]
      ? {} extends Kwargs
        ? never
        : (request: unknown, context: { neededBy?: `middleware for ${Method & string}`; kwargs: Kwargs }) => never
      : never
  : never;

/**
 * Turns a string into a function type that fits any route. Its marker property lets the route's type list the string
 * among the names that `views` must have.
 */
type Naming<Member, Role extends string> = Member extends string
  ? { (...given: unknown[]): never; readonly 'urls-sugar.uses': string extends Member ? string : `${Role}${Member}` }
  : never;

type ViewPart<Member> = Member extends string ? Naming<Member, 'view:'> : NonNullable<Member>;

type PartsOf<Given, Method> = Given extends readonly [...infer Use, infer Last]
  ? ViewPart<Last> | Naming<Use[number], ''> | NeedsOf<Use[number], Method>
  : ViewPart<Given>;

/**
 * The type that `byMethod` returns: a union of functions, which fits a route only if each of them does. It is exported
 * only so that the compiler can write your declarations.
 *
 * The first branch is never taken. It lets the compiler infer `Each` from the type that the result is assigned to.
 */
export type ViewOfMethods<Views, Each> = [Views] extends [never]
  ? Each
  : { [Method in keyof Views]-?: PartsOf<Views[Method], Method> }[keyof Views];
