// These types make the compiler check each view's parameters against its route. They also derive the type of the option
// `views`, which holds the functions that routes name by strings such as `'shop.item'`.
import type { AnyRoute, RouteType } from '../types/entries.js';
import type { Reverse, Router } from '../types/router.js';
import type { Context } from '../views/context.js';

/**
 * Describes how an HTTP handler calls a view: `(...before, context) => result`. For example, `before` is `[Request]`
 * for the Fetch handler.
 */
export interface CallShape {
  /** The type of the view being checked. The Node handler reads the view's own `req` and `res` types from it. */
  view: unknown;
  before: unknown[];
  result: unknown;
}

/**
 * The URL parameters (kwargs) that a route passes to its view. If their names are not known at compile time, this is
 * `never`, so that any view is accepted.
 */
type Supplied<Kwargs> = string extends keyof Kwargs ? never : Kwargs;

type Fitting<Shape extends CallShape, Kwargs> =
  string | ((...given: [...Shape['before'], Context<Supplied<Kwargs>>]) => Shape['result']);

/**
 * Given a union of view types, keeps only those whose signature does not suit the route. For example,
 * `byMethod({ GET: a, POST: b })` is checked as `typeof a | typeof b`. If only `b` is wrong, the error shows only `b`.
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
 * example when it needs a URL parameter that the route lacks. The error names each such route.
 */
export type ViewsMustFit<Routes extends AnyRoute, Shape extends CallShape> = [Misfits<Routes, Shape>] extends [never]
  ? unknown
  : { 'a view does not fit its route': Misfits<Routes, Shape> };

/**
 * A template for the function types of a view, a middleware and an error handler. `context` acts as a type parameter:
 * an interface that extends this one writes `view: (request: Request, context: this['context']) => …`. Intersecting
 * that interface with `{ context: X }` then gives a view whose `context` is an `X`.
 */
export interface Signatures {
  context: unknown;
  view: unknown;
  middleware: unknown;
  errorView: unknown;
}

/**
 * Describes one place where a route names a function by a string, such as `'shop.item'`. Such names are turned into a
 * nested type, `{ shop: { item: … } }`, one level at a time. `rest` is the part of the name that is still to be
 * handled: first `'shop.item'`, then `'item'`.
 */
interface Mention {
  rest: string;
  role: 'view' | 'middleware' | 'errorView';
  kwargs: unknown;
  outer: unknown;
}

type Mentions<Name, Role, Kwargs, Outer> = Name extends string
  ? string extends Name
    ? never
    : { rest: Name; role: Role; kwargs: Kwargs; outer: Outer }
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
 * Gives the parameter names in `Keys` that at least one route in `Each` does not inherit from an include.
 *
 * For example, a view inside an include at `<org>/` may omit `org` when it calls `reverse`. But if a route outside that
 * include uses the same view, the view must pass `org`. This type finds such names.
 */
type Lacking<Each, Keys> = Each extends Mention ? Exclude<Keys, Each['outer']> : never;

type Member<Each extends Mention, Routes extends AnyRoute, Calls extends Signatures> = (Calls & {
  context: Context<Each['kwargs'], Reverse<Routes, Exclude<Each['outer'], Lacking<Each, Each['outer']>> & string>>;
})[Each['role']];

type Deeper<Each> = Each extends Mention
  ? Each['rest'] extends `${string}.${infer Rest}`
    ? { rest: Rest; role: Each['role']; kwargs: Each['kwargs']; outer: Each['outer'] }
    : never
  : never;

type Head<Name> = Name extends `${infer First}.${string}` ? First : Name;

/**
 * Groups dotted view names by their first segment: `'shop.item'` and `'shop.cart'` both go under the key `shop`. One
 * mapped type compiles faster than filtering all the names again for each key.
 */
type Grouped<Each extends Mention> = { [One in Each as Head<One['rest']>]: One };

type Branch<Each, Key, Routes extends AnyRoute, Calls extends Signatures, Others> = [Deeper<Each>] extends [never]
  ? Member<Each & Mention, Routes, Calls>
  : Tree<Grouped<Deeper<Each>>, Routes, Calls, Others> &
      ([Extract<Each, { rest: Key }>] extends [never]
        ? unknown
        : Member<Extract<Each, { rest: Key }> & Mention, Routes, Calls>);

type Tree<Groups, Routes extends AnyRoute, Calls extends Signatures, Others> = {
  readonly [Key in keyof Groups]: Branch<Groups[Key], Key, Routes, Calls, Others>;
} & Others;

/**
 * Builds a nested object type from the view names in a router: `'shop.item'` gives `{ shop: { item: View } }`. If a
 * name has the type `string` rather than a literal type, its key is unknown, so the object may have any extra keys.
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
 * Accepts any function whose first parameter is a subtype or a supertype of `Incoming`. The method syntax is what makes
 * the parameter bivariant.
 */
type Taking<Incoming> = { view(request: Incoming, ...rest: never): unknown }['view'];

type OptionalTree<Groups, Leaf> = {
  readonly [Key in keyof Groups]?: [Deeper<Groups[Key]>] extends [never]
    ? Leaf
    : object & OptionalTree<Grouped<Deeper<Groups[Key]>>, Leaf>;
};

/**
 * Makes it a compile error to put a Node-style function in the Fetch handler's option `views`, or the other way round.
 * Each function's first parameter must be compatible with either `Own` or `NotForeign`. For the Fetch handler, `Own` is
 * `Request`, and `NotForeign` means "any object that is not a Node request".
 */
export type ViewsForHandler<Routes, Own, NotForeign> = OptionalTree<
  Grouped<MentionsIn<Routes>>,
  Taking<object & NotForeign> | Taking<Own> | undefined
>;
