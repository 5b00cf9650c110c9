// Types for `byMethod()`, which picks a view by HTTP method. They let the compiler check that the route supplies the
// `kwargs` that each of those views and their middleware need.
import type { Context } from './context.js';

/** Any function that could be a view. It is exported only so that the compiler can name it in your `.d.ts` files. */
export type AnyView = (...given: never) => unknown;

type NodeNext = (error?: unknown) => void;

/**
 * A type that accepts any Node or Fetch middleware that requires no particular `kwargs` from its route. The third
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
 * Maps each HTTP method to a view, or to a list of middleware and then a view. The index signature alone would accept
 * every method, but the common ones are also listed to help type inference. For example, in
 * `{ GET: typedView, POST: (req, res) => … }`, `req` and `res` then get their types from `typedView`.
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
 * The argument of `byMethod` when all its views have the same type, `Each`. Any middleware gets the same context type
 * as those views.
 */
export type TypedMethods<Each> = Methods<Each, MiddlewareFor<Each>>;

/**
 * The argument of `byMethod` when it mixes functions and names, as in `byMethod({ GET: show, PUT: 'books.save' })`.
 * `Each` is the type of the views. It supplies the parameter types for any view that is written inline.
 */
export type MixedMethods<Each> = Methods<
  Each | CallableFunction | string,
  MiddlewareFor<Each> | CallableFunction | string
>;

/**
 * Turns a middleware's type into the type of a view that needs the same `kwargs`. The compiler already checks that a
 * route supplies its view's `kwargs`, so this gets the middleware checked too. `neededBy` only adds a hint such as
 * "middleware for POST" to the error message.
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
 * `byMethod({ GET: 'books.show' })` refers to a view by its name. This type stores that name in a property of the
 * result's type. Other types read the property, to check that the handler's `views` option has such a function.
 */
type Naming<Member, Role extends string> = Member extends string
  ? { (...given: unknown[]): never; readonly 'urls-sugar.uses': string extends Member ? string : `${Role}${Member}` }
  : never;

type ViewPart<Member> = Member extends string ? Naming<Member, 'view:'> : NonNullable<Member>;

type PartsOf<Given, Method> = Given extends readonly [...infer Use, infer Last]
  ? ViewPart<Last> | Naming<Use[number], ''> | NeedsOf<Use[number], Method>
  : ViewPart<Given>;

/**
 * The type that `byMethod` returns. It is exported only so that your `.d.ts` files can refer to it.
 *
 * At run time the result is one function. The type pretends that it is a union of all the views and middleware, so that
 * the compiler checks each of them against the route. For example, middleware that needs `kwargs.org` is a compile
 * error on a route that has no `<org>`.
 */
export type ViewOfMethods<Views, Each> = [Views] extends [never]
  ? // Ordinary calls never take this branch. It exists only to mention `Each` in the return type, which lets the
    // compiler infer `Each` as `NodeView` from `const view: NodeView = byMethod({ … })`.
    Each
  : { [Method in keyof Views]-?: PartsOf<Views[Method], Method> }[keyof Views];
