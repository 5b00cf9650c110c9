// These types let the compiler check the views and middleware of a `byMethod` against its route.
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
 * The argument of `byMethod` when all its views have the same type, `Each`. Any middleware gets the same context type
 * as those views.
 */
export type TypedMethods<Each> = Methods<Each, MiddlewareFor<Each>>;

/**
 * The argument of `byMethod` when its views differ in type, or are given as names such as `'books.show'`. Any function
 * or string is accepted. The view type `Each` serves only to give inline functions their parameter types.
 */
export type MixedMethods<Each> = Methods<
  Each | CallableFunction | string,
  MiddlewareFor<Each> | CallableFunction | string
>;

/**
 * Turns a middleware's type into a view type that requires the same `kwargs`. The compiler checks that a route supplies
 * the `kwargs` of its view, so this makes it check the middleware in a `byMethod` too. The `neededBy` property only
 * puts a hint such as "middleware for POST" into the compiler's error message.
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
 * The type that stands in for a view or middleware given as a name, such as `'books.show'`. It is a function type that
 * fits any route. Its `urls-sugar.uses` property records the name, so that the compiler can check that the HTTP
 * handler's `views` option has a `books.show` function.
 */
type Naming<Member, Role extends string> = Member extends string
  ? { (...given: unknown[]): never; readonly 'urls-sugar.uses': string extends Member ? string : `${Role}${Member}` }
  : never;

type ViewPart<Member> = Member extends string ? Naming<Member, 'view:'> : NonNullable<Member>;

type PartsOf<Given, Method> = Given extends readonly [...infer Use, infer Last]
  ? ViewPart<Last> | Naming<Use[number], ''> | NeedsOf<Use[number], Method>
  : ViewPart<Given>;

// In `ViewOfMethods` below, the branch that gives `Each` is never taken. It is there for inference: in
// `const view: NodeView = byMethod(…)`, it lets the compiler infer `Each` as `NodeView`.
/**
 * The type that `byMethod` returns. It is a union of all the views and middleware given to `byMethod`, so that the
 * compiler checks each of them against the route. It is exported only so that your `.d.ts` files can refer to it.
 */
export type ViewOfMethods<Views, Each> = [Views] extends [never]
  ? Each
  : { [Method in keyof Views]-?: PartsOf<Views[Method], Method> }[keyof Views];
