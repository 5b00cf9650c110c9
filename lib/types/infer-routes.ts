// Computes the compile-time type of each route (its name, `kwargs` and so on), taking account of the includes and
// namespaces around it. The package exports some of these types, but only so that TypeScript can name them in the
// `.d.ts` files that it generates for users' code.
import type { AnyRoute, Entry, Include, RouteType } from './entries.js';

/**
 * The types of an entry's variables. `kwargs` is the object that the view gets, and `input` is the object that
 * `reverse` accepts. For example, for `<int:pk>` the view gets a number, but `reverse` also accepts `'3'`.
 */
export interface Signature<Kwargs = unknown, Input = unknown> {
  kwargs: Kwargs;
  input: Input;
}

/** The fallback types for a pattern whose variables are unknown at compile time, such as one typed as `string`. */
export type Loose = Signature<Record<string, unknown>, Record<string, unknown>>;

/**
 * Works like `NoInfer<Result>`, which is not available before TypeScript 5.4.
 *
 * `path()` and similar functions use it for their return type, so that their type parameters are inferred from the
 * arguments alone. Otherwise, putting a route in an `Entry[]` could widen the route's name from `'post'` to `string`.
 */
export type FromArguments<Parameter, Result> = [Result][Parameter extends unknown ? 0 : never];

export type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

type KnownKeys<Type> = keyof {
  [Key in keyof Type as string extends Key ? never : {} extends Pick<Type, Key> ? never : Key]: 0;
};

/**
 * The type of the object spread `{ ...weak, ...strong }`. If both objects have a key, `Strong` decides its type. But if
 * the key is optional in `Strong`, the value may come from either object, so the key gets the union of both types.
 */
type Over<Weak, Strong> = [keyof Weak] extends [never]
  ? Strong
  : [keyof Strong] extends [never]
    ? Weak
    : Flat<
        {
          [Key in keyof Weak as Key extends KnownKeys<Strong> ? never : Key]:
            | Weak[Key]
            | (Key extends keyof Strong
                ? string extends keyof Strong
                  ? never
                  : Exclude<Strong[Key], undefined>
                : never);
        } & {
          [
            Key in keyof Strong as Key extends KnownKeys<Strong> ? Key : Key extends KnownKeys<Weak> ? never : Key
          ]: Strong[Key];
        }
      >;

type Both<First, Second> = [First] extends [never]
  ? never
  : [Second] extends [never]
    ? never
    : [keyof First] extends [never]
      ? Second
      : Flat<First & Second>;

/**
 * Adds each extra kwarg (`Extra`) as an optional key to the values that `reverse` needs (`Input`). With
 * `kwargs: { format: 'rss' }`, a caller of `reverse` may pass `format`, but does not have to.
 */
type WithExtra<Input, Extra> = [Input] extends [never]
  ? never
  : [keyof Extra] extends [never]
    ? Input
    : Flat<
        Input & {
          -readonly [Key in keyof Extra as Key extends keyof Input ? never : Key]?: Extra[Key] | null | undefined;
        }
      >;

type Mutable<Type> = { -readonly [Key in keyof Type]: Type[Key] } & {};

type Qualified<Space, Name> = Name extends string
  ? Space extends string
    ? string extends Space | Name
      ? string
      : `${Space}:${Name}`
    : Name
  : undefined;

/** Prefixes route names with the namespace of their `include`: for example, `'post'` becomes `'blog:post'`. */
export type InNamespace<Route, Namespace, AppName> =
  Route extends RouteType<
    infer Name,
    infer Kwargs,
    infer Input,
    infer View,
    infer Alias,
    infer ViewName,
    infer Use,
    infer Outer
  >
    ? RouteType<
        Qualified<Namespace, Name>,
        Kwargs,
        Input,
        View,
        Qualified<Namespace | Exclude<AppName, undefined>, Alias>,
        ViewName,
        Use,
        Outer
      >
    : never;

/**
 * Gives the type of `Route` once it is placed inside an include or `host`. The other parameters describe that include
 * or `host`:
 * - `Own`: the variables in its pattern, such as `org` in `<org>/`;
 * - `Extra`: its extra kwargs;
 * - `OwnUse`: the functions that it refers to by a string, such as `'auth'` in `use: ['auth']`;
 * - `ErrorView`: its `errorView` option.
 */
export type Below<Own extends Signature, Extra, OwnUse extends string, Route, ErrorView = never> =
  Route extends RouteType<
    infer Name,
    infer Kwargs,
    infer Input,
    infer View,
    infer Alias,
    infer ViewName,
    infer Use,
    infer Outer
  >
    ? RouteType<
        Name,
        Over<Over<Own['kwargs'], Mutable<Extra>>, Kwargs>,
        WithExtra<Both<Own['input'], Input>, Extra>,
        View,
        Alias,
        ViewName,
        Use | OwnUse,
        // The marker `'/'` records that the route is inside an include or host, even if that has no variables.
        | Outer
        | '/'
        | Exclude<LiteralKeys<Own['input']>, Exclude<LiteralKeys<Input>, Outer>>
        | OnMiss<OwnUse, ErrorView, Outer>
      >
    : never;

/**
 * An include with an `errorView` answers misses, inside its own middleware and that of the entries around it. The
 * marker `'?'` records such an include, and `'?auth'` that the middleware `'auth'` runs for its misses.
 */
type OnMiss<OwnUse extends string, ErrorView, Outer> = [ErrorView | Extract<Outer, '?'>] extends [never]
  ? never
  : '?' | (string extends OwnUse ? never : `?${OwnUse}`);

type LiteralKeys<Input> = string extends keyof Input ? never : keyof Input & string;

/** Prefixes a view that is given as a string: for example, `Prefix<'blog', 'feed'>` is `'blog.feed'`. */
export type Prefix<Before extends string, ViewName extends string> = Before extends ''
  ? ViewName
  : string extends Before | ViewName
    ? [ViewName] extends [never]
      ? never
      : string
    : `${Before}.${ViewName}`;

/**
 * `patterns('blog', …)` adds a prefix to each view that is given as a string, so that `'feed'` becomes `'blog.feed'`.
 * This type makes the same change to a route's type. Like `patterns`, it does not rename a view inside an include.
 */
export type Prefixed<Before extends string, Route> =
  Route extends RouteType<
    infer Name,
    infer Kwargs,
    infer Input,
    infer View,
    infer Alias,
    infer ViewName,
    infer Use,
    infer Outer
  >
    ? RouteType<
        Name,
        Kwargs,
        Input,
        View extends string ? string : View,
        Alias,
        '/' extends Outer ? ViewName : Prefix<Before, ViewName>,
        Use,
        Outer
      >
    : never;

/**
 * A view or middleware may be given as a function, or as a name such as `'auth'`. This type gives the name if `Target`
 * is a string, and `never` otherwise.
 */
export type NameOf<Target> = 0 extends 1 & Target ? never : Target extends string ? Target : never;

/**
 * A route can refer to its middleware (`use`) and its error handler (`errorView`) by name. This type collects those
 * names, so that the compiler can check that the handler is given a function for each. The error handler's name is
 * tagged to tell it apart: for example, `{ use: ['auth'], errorView: 'oops' }` gives `'auth' | 'errorView:oops'`.
 */
export type Used<Use, ErrorView> =
  string extends NameOf<ErrorView> ? string : NameOf<Use> | `errorView:${NameOf<ErrorView>}`;

/**
 * Gives the function names that a `byMethod()` view refers to, so that the compiler can check that those functions
 * exist. For example, `byMethod({ POST: 'save' })` gives `'view:save'`. Any other kind of view gives `never`.
 */
type UsedBy<Target> = 0 extends 1 & Target
  ? never
  : Target extends { readonly 'urls-sugar.uses': infer Names extends string }
    ? Names
    : never;

/**
 * Gives the route types for a call such as `path(pattern, target)`. If `Target` is a view, that is one route. If it is
 * an include, it is the union of all the included routes.
 */
export type RoutesFor<
  Own extends Signature,
  Target,
  Name extends string | undefined,
  Extra,
  ViewName extends string,
  Use extends string,
  ErrorView = never,
> =
  // `0 extends 1 & Target` is true only if `Target` is `any`. An `any` would pass the test for `Include` that follows,
  // so it is caught first and treated as a view.
  (0 extends 1 & Target ? false : [Target] extends [Include] ? true : false) extends true
    ? Target extends Include<infer Routes>
      ? Below<Own, Extra, Use, Routes, ErrorView>
      : never
    : RouteType<
        Name,
        Over<Own['kwargs'], Mutable<Extra>>,
        WithExtra<Own['input'], Extra>,
        Target,
        Name,
        ViewName,
        Use | UsedBy<Target>
      >;

/**
 * Gives the union of the types of all the routes in an entry, or in nested lists of entries. If `Item` says nothing
 * about its routes, as with `any` or a plain `Entry[]`, the result is a loose route type that allows any name and any
 * values.
 */
export type RoutesOf<Item, Depth extends unknown[] = []> = 0 extends 1 & Item
  ? RouteType
  : Item extends Entry<infer Routes>
    ? AnyRoute extends Routes
      ? RouteType
      : Routes
    : Depth['length'] extends 6
      ? RouteType
      : Item extends readonly (infer Inner)[]
        ? RoutesOf<Inner, [...Depth, 0]>
        : never;
