// This file's types make the compiler check each view's parameters against its route. They also derive the type of the
// option `views`, which holds the functions that routes name by strings such as `'shop.item'`.
import type { AnyRoute, RouteType } from '../types/entries.js';
import type { Reverse, Router } from '../types/router.js';
import type { Context, MiddlewareContext } from '../views/context.js';

/**
 * Describes how an HTTP handler calls a view: `(...before, context) => result`. For example, `before` is `[Request]`
 * for the Fetch handler.
 */
export interface CallShape {
  /**
   * A placeholder, which `Misfits` fills with the type of each view that it checks. The Node version of this interface
   * reads it, to allow a view that expects Express's `req` and `res`.
   */
  view: unknown;
  before: unknown[];
  result: unknown;
}

/**
 * Turns off the type check of a view's `kwargs` if the route's kwargs are unknown (`Record<string, …>`). It does so by
 * giving `never`, which is assignable to whatever type of `kwargs` the view declares.
 */
type Supplied<Kwargs> = string extends keyof Kwargs ? never : Kwargs;

type Fitting<Shape extends CallShape, Kwargs> =
  string | ((...given: [...Shape['before'], Context<Supplied<Kwargs>>]) => Shape['result']);

/**
 * Picks out the views that do not suit their route, so that a compile error can point at them. `View` is a union if the
 * route has several views, as with `byMethod({ GET: a, POST: b })`. If only `b` has the wrong signature, the result is
 * `typeof b`.
 */
type Unfit<View, Shape extends CallShape, Kwargs> = View extends Fitting<Shape, Kwargs> ? never : View;

type Misfits<Routes extends AnyRoute, Shape extends CallShape> = Routes extends AnyRoute
  ? unknown extends Routes['view']
    ? never
    : Routes['view'] extends Fitting<Shape & { view: Routes['view'] }, Routes['kwargs']>
      ? never
      : {
          route: Routes['name'];
          supplies: Routes['kwargs'];
          view: Unfit<Routes['view'], Shape & { view: Routes['view'] }, Routes['kwargs']>;
        }
  : never;

/**
 * Intersect this with a router's type to get a compile error when a view's signature does not suit its route, for
 * example when it needs a kwarg that the route lacks. The error names each such route.
 */
export type ViewsMustFit<Routes extends AnyRoute, Shape extends CallShape> = [Misfits<Routes, Shape>] extends [never]
  ? unknown
  : { 'a view does not fit its route': Misfits<Routes, Shape> };

/**
 * Holds three function types: those of a view, a middleware and an error handler. The Node handler and the Fetch
 * handler each fill them in, with `this['context']` as the type of the context parameter. Intersecting the result with
 * `{ context: X }` then gives functions that take an `X`.
 */
export interface Signatures {
  context: unknown;
  view: unknown;
  middleware: unknown;
  errorView: unknown;
}

/**
 * Describes one place where a route names a function by a string, such as `'shop.item'`. From these names we build the
 * type of the user's object of functions, `{ shop: { item: … } }`, one level at a time. `rest` is what remains of the
 * name at the current level: `'shop.item'` at the top, and `'item'` inside `shop`.
 */
interface Mention {
  rest: string;
  role: 'view' | 'middleware' | 'errorView';
  kwargs: unknown;
  outer: unknown;
  /** True for middleware that also runs for a miss, where the context has no `route`. */
  onMiss: boolean;
}

type Mentions<Name, Role, Kwargs, Outer> = Name extends string
  ? string extends Name
    ? never
    : { rest: Name; role: Role; kwargs: Kwargs; outer: Outer; onMiss: `?${Name}` extends Outer ? true : false }
  : never;

type MentionsIn<Route> =
  Route extends RouteType<
    infer _Name,
    infer Kwargs,
    infer _Input,
    infer _View,
    infer _Alias,
    infer ViewName,
    infer Use,
    infer Outer
  >
    ? | Mentions<ViewName, 'view', Kwargs, Outer>
      | (Use extends `errorView:${infer Name}`
          ? Mentions<Name, 'errorView', never, Outer>
          : Use extends `view:${infer Name}`
            ? Mentions<Name, 'view', Kwargs, Outer>
            : Mentions<Use, 'middleware', Kwargs, Outer>)
    : never;

type HasUnseenNames<Route> =
  Route extends RouteType<
    infer _Name,
    infer _Kwargs,
    infer _Input,
    infer _View,
    infer _Alias,
    infer ViewName,
    infer Use,
    infer _Outer
  >
    ? string extends ViewName | Use
      ? true
      : never
    : true;

/**
 * Gives the variables in `Keys` that at least one of the routes in `Each` does not inherit from an include or host. For
 * example, if one route is inside an include at `<org>/` and another is not, the result is `'org'`.
 */
type Lacking<Each, Keys> = Each extends Mention ? Exclude<Keys, Each['outer']> : never;

/**
 * The type of one function in the `views` option. Its calls of `context.reverse` may omit a variable that the current
 * request supplies, such as `org` from an include at `<org>/`. Every route that uses the function must then inherit
 * `org`.
 */
type Member<Each extends Mention, Routes extends AnyRoute, Calls extends Signatures> = (Calls & {
  context: ContextOf<Each, Reverse<Routes, Exclude<Each['outer'], Lacking<Each, Each['outer']>> & string>>;
})[Each['role']];

type ContextOf<Each extends Mention, Links> = true extends Each['onMiss']
  ? MiddlewareContext<Each['kwargs'], Links> & Pick<Context, 'pass'>
  : Context<Each['kwargs'], Links>;

type Deeper<Each> = Each extends Mention
  ? Each['rest'] extends `${string}.${infer Rest}`
    ? { rest: Rest; role: Each['role']; kwargs: Each['kwargs']; outer: Each['outer']; onMiss: Each['onMiss'] }
    : never
  : never;

type Head<Name> = Name extends `${infer First}.${string}` ? First : Name;

/**
 * Groups dotted view names by their first segment: `'shop.item'` and `'shop.cart'` both go under the key `shop`. One
 * mapped type compiles faster than filtering all the names again for each key.
 */
type Grouped<Each extends Mention> = { [One in Each as Head<One['rest']>]: One };

type Subtree<Each, Key, Routes extends AnyRoute, Calls extends Signatures, Others> = [Deeper<Each>] extends [never]
  ? Member<Each & Mention, Routes, Calls>
  : Tree<Grouped<Deeper<Each>>, Routes, Calls, Others> &
      ([Extract<Each, { rest: Key }>] extends [never]
        ? unknown
        : Member<Extract<Each, { rest: Key }> & Mention, Routes, Calls>);

type Tree<Groups, Routes extends AnyRoute, Calls extends Signatures, Others> = {
  readonly [Key in keyof Groups]: Subtree<Groups[Key], Key, Routes, Calls, Others>;
} & Others;

/**
 * Builds a nested object type from the view names in a router: `'shop.item'` gives `{ shop: { item: View } }`. If some
 * view's name is typed only as `string`, the compiler cannot tell which key it needs, so extra keys are allowed.
 */
export type ViewTree<Table, Calls extends Signatures> =
  Table extends Router<infer Routes>
    ? Tree<
        Grouped<MentionsIn<Routes>>,
        Routes,
        Calls,
        true extends HasUnseenNames<Routes> ? { readonly [key: string]: unknown } : unknown
      >
    : never;

/**
 * Accepts any function whose first parameter is a supertype or a subtype of `Incoming`. A subtype is needed for a view
 * that takes Express's request, which extends Node's. TypeScript allows the subtype only for a method's parameter, so
 * the function is declared as a method.
 */
type Taking<Incoming> = { view(request: Incoming, ...rest: never): unknown }['view'];

type OptionalTree<Groups, Leaf> = Open<{
  readonly [Key in keyof Groups]?: [Deeper<Groups[Key]>] extends [never]
    ? Leaf
    : object & OptionalTree<Grouped<Deeper<Groups[Key]>>, Leaf>;
}>;

/**
 * Lets an object literal have members that the table does not name, such as an error handler's. The index signature
 * cannot stand alone, because a class instance does not fit one.
 */
type Open<Known> = Known | (Known & { readonly [key: string]: unknown });

/**
 * Makes it a compile error to give the Fetch handler a view that was written for Node, or the other way round. It tests
 * each view's first parameter, the request.
 *
 * `Own` is the right request type, such as `Request`. `NotForeign` also lets through a view that declares only what it
 * needs, such as `{ url: string }`.
 */
export type ViewsForHandler<Routes, Own, NotForeign> = OptionalTree<
  Grouped<MentionsIn<Routes>>,
  Taking<object & NotForeign> | Taking<Own> | undefined
>;
