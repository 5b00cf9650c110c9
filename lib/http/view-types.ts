// These types make the compiler check each view's parameters against its route. They also derive the type of the option
// `views`, which holds the functions that routes name by strings such as `'shop.item'`.
import type { AnyRoute, RouteType } from '../types/entries.js';
import type { Reverse, Router } from '../types/router.js';
import type { Context } from '../views/context.js';

/**
 * Describes the signature with which an HTTP handler calls a view: `(...before, context) => result`. For Fetch,
 * `before` is `[Request]`. `view` is set to the type of the view being checked, so that a subtype can derive `before`
 * from it.
 */
export interface CallShape {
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
 * Filters a union of view types down to those that do not suit the route, so that the compiler's error shows only
 * those. A view with one function for each HTTP method (`byMethod`) has such a union as its type.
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
 * The function types of a view, a middleware and an error handler. The Fetch handler and the Node handler each extend
 * this, using `this['context']` as the type of the context parameter. Intersecting with `{ context: X }` then sets that
 * type for a particular route.
 */
export interface Signatures {
  context: unknown;
  view: unknown;
  middleware: unknown;
  errorView: unknown;
}

/**
 * Describes one place where a route names a function by a dotted string, such as `'shop.item'`. `rest` is what remains
 * of the name while the nested type is built: `'shop.item'` for `views`, then `'item'` for `views.shop`.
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
 * Gives the parameter names in `Keys` that some route in `Each` does not inherit from an enclosing include. A view may
 * normally omit inherited parameters when it calls `reverse`. A view that several routes share must pass these ones.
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
 * Builds a nested object type from the view names in a router: `'shop.item'` gives `{ shop: { item: View } }`. If some
 * name is typed only as `string`, extra properties are allowed.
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
 * Makes it a compile error to give the Fetch handler a Node-style function in its option `views`, or the other way
 * round. A function is accepted if its first parameter is compatible with `Own`, this handler's request type, or with
 * `NotForeign`, a type that excludes the other handler's requests.
 */
export type ViewsForHandler<Routes, Own, NotForeign> = OptionalTree<
  Grouped<MentionsIn<Routes>>,
  Taking<object & NotForeign> | Taking<Own> | undefined
>;
