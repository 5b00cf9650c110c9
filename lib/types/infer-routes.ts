// Computes each route's type from its entry, and from the includes and namespaces around it. The types here that the
// package exports are there only so that the compiler can write users' declarations.
import type { AnyRoute, Entry, Include, RouteType } from './entries.js';

/**
 * A signature holds the types of one pattern's values: `kwargs` as the view gets them, and `input` as `reverse` takes
 * them.
 */
export interface Signature<Kwargs = unknown, Input = unknown> {
  kwargs: Kwargs;
  input: Input;
}

/** The signature of a pattern that the compiler cannot read. */
export type Loose = Signature<Record<string, unknown>, Record<string, unknown>>;

/**
 * Gives `Result`, but hides it until `Parameter` is known. Otherwise the list in which a call stands could widen what
 * is inferred from the call's arguments. `NoInfer` does the same, but needs TypeScript 5.4.
 */
export type FromArguments<Parameter, Result> = [Result][Parameter extends unknown ? 0 : never];

export type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

type KnownKeys<Type> = keyof {
  [Key in keyof Type as string extends Key ? never : {} extends Pick<Type, Key> ? never : Key]: 0;
};

/** The type of `{ ...weak, ...strong }`. Where a key of `Strong` is optional, the value may come from either. */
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

/** Adds the extra kwargs to what `reverse` takes, as optional keys. A variable of the same name keeps its own type. */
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

/** Puts a namespace before the names of routes, as an `include` does. */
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

/** Gives the type of a route inside an include or `host`, which adds its own variables, extra kwargs and middleware. */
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

/** Puts a prefix and a dot before the name of a string view. */
export type Prefix<Before extends string, ViewName extends string> = Before extends ''
  ? ViewName
  : string extends Before | ViewName
    ? [ViewName] extends [never]
      ? never
      : string
    : `${Before}.${ViewName}`;

/** Gives the type of a route inside `patterns`, which prefixes its string view unless it is inside an include. */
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

/** Gives the text of a view or middleware that is a string, and `never` for anything else. */
export type NameOf<Target> = 0 extends 1 & Target ? never : Target extends string ? Target : never;

/** Collects the strings in an entry's `use` and `errorView`, in the form of `RouteType`'s `use`. */
export type Used<Use, ErrorView> =
  string extends NameOf<ErrorView> ? string : NameOf<Use> | `errorView:${NameOf<ErrorView>}`;

/** Collects the strings in a `byMethod`, in the form of `RouteType`'s `use`. */
type UsedBy<Target> = 0 extends 1 & Target
  ? never
  : Target extends { readonly 'urls-sugar.uses': infer Names extends string }
    ? Names
    : never;

/** Gives the routes of an entry: one if its target is a view, and all those inside if it is an include. */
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
 * Gives the routes of an entry, or of nested lists of entries. Whatever the compiler cannot follow becomes a loosely
 * typed route.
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
