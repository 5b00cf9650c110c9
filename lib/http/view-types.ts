// These types make the compiler check each view against its route, and derive the type of `views` from the strings in a
// table.
import type { AnyRoute, RouteType } from '../types/entries.js';
import type { Reverse, Router } from '../types/router.js';
import type { Context } from '../views/context.js';

/**
 * Describes how a handler calls a view. `before` lists the arguments before the context. A subtype may compute it from
 * `this['view']`.
 */
export interface CallShape {
  view: unknown;
  before: unknown[];
  result: unknown;
}

/** If the compiler cannot see a route's kwargs, this gives `never`, which lets any view fit. */
type Supplied<Kwargs> = string extends keyof Kwargs ? never : Kwargs;

type Fitting<Shape extends CallShape, Kwargs> =
  string | ((...given: [...Shape['before'], Context<Supplied<Kwargs>>]) => Shape['result']);

/**
 * The type of a `byMethod` is a union of views. This keeps only those that do not fit the route, for the error message.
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
 * Intersect this with a router's type to make the compiler refuse a view that does not fit its route. The error message
 * names each such route.
 */
export type ViewsMustFit<Routes extends AnyRoute, Shape extends CallShape> = [Misfits<Routes, Shape>] extends [never]
  ? unknown
  : { 'a view does not fit its route': Misfits<Routes, Shape> };

/**
 * Holds one handler's function types. A subtype writes them in terms of `this['context']`, which is later filled in for
 * each route.
 */
export interface Signatures {
  context: unknown;
  view: unknown;
  middleware: unknown;
  errorView: unknown;
}

/**
 * A mention is one use of a string, such as `'shop.item'`, in the table. While the type of `views.shop` is built,
 * `rest` is `'item'`.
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
 * Gives those of `Keys` that at least one mention's route does not get from its includes. A link from a shared view
 * must supply these.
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
 * Groups mentions by the first word of their name. The compiler computes this mapped type once, instead of filtering
 * for each member.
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
 * Builds an object type with a member for each string in a router's table. If the compiler cannot see all the strings,
 * other members are allowed.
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
 * This is declared as a method, so that it fits any function whose first parameter is a subtype or a supertype of
 * `Incoming`.
 */
type Taking<Incoming> = { view(request: Incoming, ...rest: never): unknown }['view'];

type OptionalTree<Groups, Leaf> = {
  readonly [Key in keyof Groups]?: [Deeper<Groups[Key]>] extends [never]
    ? Leaf
    : object & OptionalTree<Grouped<Deeper<Groups[Key]>>, Leaf>;
};

/**
 * Refuses a `views` object in which a function that the table names is written for the other handler. A function fits
 * if it takes this handler's request, `Own`, or a type that `NotForeign` shows is not the other handler's request.
 */
export type ViewsForHandler<Routes, Own, NotForeign> = OptionalTree<
  Grouped<MentionsIn<Routes>>,
  Taking<object & NotForeign> | Taking<Own> | undefined
>;
