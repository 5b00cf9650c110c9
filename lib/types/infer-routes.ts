// Computes the compile-time type of each route (its name, `kwargs` and so on), taking account of the includes and
// namespaces around it. The package exports some of these types, but only so that TypeScript can name them in the
// `.d.ts` files that it generates for users' code.
import type { AnyRoute, Entry, Include, RouteType } from './entries.js';

/**
 * The types of a URL pattern's variables. `kwargs` is the object that the view gets, and `input` is the object that
 * `reverse` accepts. For example, for `<int:pk>` the view gets a number, but `reverse` also accepts `'3'`.
 */
export interface Signature<Kwargs = unknown, Input = unknown> {
  kwargs: Kwargs;
  input: Input;
}

/** The fallback types for a pattern whose variables are unknown at compile time, such as one typed as `string`. */
export type Loose = Signature<Record<string, unknown>, Record<string, unknown>>;

/**
 * Evaluates to `Result`, but stops TypeScript from inferring type arguments from it. It wraps the return type of
 * functions such as `path()`, whose type arguments could otherwise be widened by the type of the array that holds the
 * call. The built-in `NoInfer` does the same, but needs TypeScript 5.4.
 */
export type FromArguments<Parameter, Result> = [Result][Parameter extends unknown ? 0 : never];

export type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

type KnownKeys<Type> = keyof {
  [Key in keyof Type as string extends Key ? never : {} extends Pick<Type, Key> ? never : Key]: 0;
};

/**
 * The type of `{ ...weak, ...strong }`. If a key is in both and is optional in `Strong`, its type is the union of the
 * two.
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
 * Adds the keys of a route's `kwargs` option (`Extra`) to the values that `reverse` accepts (`Input`), as optional
 * keys. If a key is also a variable in the URL, the variable's type is kept.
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
 * Adds to a route's type what it inherits from an enclosing include or `host`: the variables in that entry's pattern
 * (`Own`), its `kwargs` option (`Extra`) and the names of its middleware (`OwnUse`).
 */
export type Below<Own extends Signature, Extra, OwnUse extends string, Route> =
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
        Outer | '/' | Exclude<LiteralKeys<Own['input']>, Exclude<LiteralKeys<Input>, Outer>>
      >
    : never;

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
 * Gives a route's type after `patterns('blog', …)` has turned a view such as `'feed'` into `'blog.feed'`. As at run
 * time, a route inside an include gets no prefix.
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

/** A view or middleware may be given as a function or by name. This gives the name's string type, or else `never`. */
export type NameOf<Target> = 0 extends 1 & Target ? never : Target extends string ? Target : never;

/**
 * Gives the union of the names in an entry's `use` and `errorView` options. For example,
 * `{ use: ['auth'], errorView: 'oops' }` gives `'auth' | 'errorView:oops'`.
 */
export type Used<Use, ErrorView> =
  string extends NameOf<ErrorView> ? string : NameOf<Use> | `errorView:${NameOf<ErrorView>}`;

/**
 * If the view was made by `byMethod()`, gives the names of the functions that it refers to, such as `'view:save'` for
 * `byMethod({ POST: 'save' })`. For any other view it gives `never`.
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
> =
  // `0 extends 1 & Target` is true only if `Target` is `any`. Such a target is treated as a view.
  (0 extends 1 & Target ? false : [Target] extends [Include] ? true : false) extends true
    ? Target extends Include<infer Routes>
      ? Below<Own, Extra, Use, Routes>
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
 * Gives the union of the route types in an entry, or in nested lists of entries. Where they cannot be inferred, as for
 * `any` or a plain `Entry[]`, it gives a route that allows any name and any values.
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
