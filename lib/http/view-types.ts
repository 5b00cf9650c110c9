// How the compiler holds views to their routes.
import type { AnyRoute, RouteType } from '../types/entries.js';
import type { Reverse, Router } from '../types/router.js';
import type { Context } from '../views/context.js';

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

/** A `byMethod` is a union, and this keeps only its members that do not fit. */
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

/** Intersected with a router's type, it fails to compile unless every view fits its route, and names those that do not. */
export type ViewsMustFit<Routes extends AnyRoute, Shape extends CallShape> = [Misfits<Routes, Shape>] extends [never]
  ? unknown
  : { 'a view does not fit its route': Misfits<Routes, Shape> };

/** How a handler calls a view and middleware that have `this['context']`. */
export interface Signatures {
  context: unknown;
  view: unknown;
  middleware: unknown;
  errorView: unknown;
}

/** One use of a string in the table. `rest` is what remains of it below the member that is being typed. */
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

/** The keys that some mention's route does not have from its includes. */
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

/** The mentions by the first word of their name. As one table, it is worked out once for all members. */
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

/** A member for each string view and middleware of a router. Where the compiler cannot see them all, it may have more. */
export type ViewTree<Table, Calls extends Signatures> =
  Table extends Router<infer Routes>
    ? Tree<
        Grouped<MentionsIn<Routes>>,
        Routes,
        Calls,
        true extends HasUnseenNames<Routes> ? { readonly [key: string]: unknown } : unknown
      >
    : never;

/** Declared as a method, so that it fits any function whose first parameter is a subtype or a supertype of `Incoming`. */
type Taking<Incoming> = { view(request: Incoming, ...rest: never): unknown }['view'];

type OptionalTree<Groups, Leaf> = {
  readonly [Key in keyof Groups]?: [Deeper<Groups[Key]>] extends [never]
    ? Leaf
    : object & OptionalTree<Grouped<Deeper<Groups[Key]>>, Leaf>;
};

/**
 * Fits a handler's `views` unless the table names one that is written for the other handler. A member may take this
 * handler's request, `Own`, or anything that lacks the other request's members, which `NotForeign` lists.
 */
export type ViewsForHandler<Routes, Own, NotForeign> = OptionalTree<
  Grouped<MentionsIn<Routes>>,
  Taking<object & NotForeign> | Taking<Own> | undefined
>;
