// These types let the compiler check the views and middleware of a `byMethod` against its route.
import type { Context } from './context.js';

/** Any function that could be a view. It is exported only so that the compiler can name it in your `.d.ts` files. */
export type AnyView = (...given: never) => unknown;

type NodeNext = (error?: unknown) => void;

/**
 * A type that accepts both Node and Fetch middleware, provided that it needs no values from the route. The third
 * parameter is an intersection because it is `next` in Node middleware, but the context in Fetch middleware.
 */
type AnyMiddleware = (request: never, second: never, third: NodeNext & Context<{}>, fourth: Context<{}>) => unknown;

/**
 * Derives the middleware type from the view type `Each`: Node middleware for a `(req, res, context)` view, and Fetch
 * middleware for a `(request, context)` view. If the view declares too few parameters to tell, both kinds are accepted.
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
 * The common HTTP methods are listed as well as the index signature, for the sake of type inference. Without them, in
 * `{ GET: typedView, POST: (req, res) => … }`, the inline function would not get its parameter types from `typedView`.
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
 * The argument of `byMethod` in the simple case: every view has the type `Each`, and the middleware needs no route
 * values (`kwargs`) beyond those that the views declare.
 */
export type TypedMethods<Each> = Methods<Each, MiddlewareFor<Each>>;

/**
 * The argument of `byMethod` in the general case: each view or middleware is any function, or a string that names one.
 * `Each` is a view type, used only to infer the parameter types of inline functions.
 */
export type MixedMethods<Each> = Methods<
  Each | CallableFunction | string,
  MiddlewareFor<Each> | CallableFunction | string
>;

/**
 * Makes the compiler check that a route supplies the `kwargs` that a middleware in `byMethod` needs. Only views are
 * checked against routes, so this builds a view type that needs the same `kwargs`. The `neededBy` property exists only
 * to make the compiler's error message point to the middleware.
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
 * Represents a view or middleware that is named with a string, such as `'books.show'`, as a function type that any
 * route accepts. The `urls-sugar.uses` property carries the name, so that the compiler can require a function of that
 * name in the handler's `views` option.
 */
type Naming<Member, Role extends string> = Member extends string
  ? { (...given: unknown[]): never; readonly 'urls-sugar.uses': string extends Member ? string : `${Role}${Member}` }
  : never;

type ViewPart<Member> = Member extends string ? Naming<Member, 'view:'> : NonNullable<Member>;

type PartsOf<Given, Method> = Given extends readonly [...infer Use, infer Last]
  ? ViewPart<Last> | Naming<Use[number], ''> | NeedsOf<Use[number], Method>
  : ViewPart<Given>;

/**
 * The type that `byMethod` returns: a union of the types of its views and middleware, so that a route accepts it only
 * if it accepts each of them. It is exported only so that the compiler can name it in your `.d.ts` files.
 *
 * The `[Views] extends [never]` branch is never taken. It only lets the compiler infer `Each` from the type that the
 * result is assigned to.
 */
export type ViewOfMethods<Views, Each> = [Views] extends [never]
  ? Each
  : { [Method in keyof Views]-?: PartsOf<Views[Method], Method> }[keyof Views];
