// How the compiler sees a `byMethod`.
import type { Context } from './context.js';

export type AnyView = (...given: never) => unknown;

type NodeNext = (error?: unknown) => void;

/** Middleware of either handler that needs no kwargs. Its third parameter is Node's `next`, or Fetch's context. */
type AnyMiddleware = (request: never, second: never, third: NodeNext & Context<{}>, fourth: Context<{}>) => unknown;

/** The middleware that can run before a view. A view that names fewer parameters does not tell which handler it is for. */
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

/** The usual methods are spelled out, because only then does a declared view give its type to the inline ones after it. */
interface Methods<Each, Middleware> {
  readonly GET?: Each | readonly [...Middleware[], Each] | undefined;
  readonly POST?: Each | readonly [...Middleware[], Each] | undefined;
  readonly PUT?: Each | readonly [...Middleware[], Each] | undefined;
  readonly PATCH?: Each | readonly [...Middleware[], Each] | undefined;
  readonly DELETE?: Each | readonly [...Middleware[], Each] | undefined;
  readonly [method: string]: Each | readonly [...Middleware[], Each] | undefined;
}

/** Views of one type, with middleware that needs no more than they do. */
export type TypedMethods<Each> = Methods<Each, MiddlewareFor<Each>>;

/** Any functions and strings. `Each` only gives inline functions their parameter types. */
export type MixedMethods<Each> = Methods<
  Each | CallableFunction | string,
  MiddlewareFor<Each> | CallableFunction | string
>;

/**
 * Stands in for one middleware among the views of a method. It asks for the middleware's kwargs, so the `byMethod` fits
 * only a route that has them. `neededBy` is there to be read in the compiler's message.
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

/** Stands in for a string. It fits any route, and carries the string to the route's type, in the form of `Used`. */
type Naming<Member, Role extends string> = Member extends string
  ? { (...given: unknown[]): never; readonly 'urls-sugar.uses': string extends Member ? string : `${Role}${Member}` }
  : never;

type ViewPart<Member> = Member extends string ? Naming<Member, 'view:'> : NonNullable<Member>;

type PartsOf<Given, Method> = Given extends readonly [...infer Use, infer Last]
  ? ViewPart<Last> | Naming<Use[number], ''> | NeedsOf<Use[number], Method>
  : ViewPart<Given>;

/**
 * The type of a `byMethod` is a union of functions, so it fits a route only if each of them does. The first branch is
 * never taken: it lets the compiler infer `Each` from the type that the result is assigned to.
 */
export type ViewOfMethods<Views, Each> = [Views] extends [never]
  ? Each
  : { [Method in keyof Views]-?: PartsOf<Views[Method], Method> }[keyof Views];
