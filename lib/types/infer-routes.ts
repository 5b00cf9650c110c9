// What the compiler knows of each route, and how includes and namespaces change it.
import type { AnyRoute, Entry, Include, RouteType } from './entries.js';

export interface Signature<Kwargs = unknown, Input = unknown> {
  kwargs: Kwargs;
  input: Input;
}

/** The signature of a pattern that the compiler cannot read. */
export type Loose = Signature<Record<string, unknown>, Record<string, unknown>>;

/**
 * `Result`, hidden until `Parameter` is known, so that the list a call stands in cannot widen what is
 * inferred from its arguments. `NoInfer` would do, but TypeScript has it only since 5.4.
 */
export type FromArguments<Parameter, Result> = [Result][Parameter extends unknown ? 0 : never];

export type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

type KnownKeys<Type> = keyof {
  [Key in keyof Type as string extends Key ? never : {} extends Pick<Type, Key> ? never : Key]: 0;
};

/** `Strong` over `Weak`. Where a strong key may be absent, the weak value may show through. */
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

/** An extra kwarg may be passed to `reverse`, unless a capture of that name already must be. */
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

/** A route inside an entry that has this signature, these extra kwargs and this middleware. */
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

export type Prefix<Before extends string, ViewName extends string> = Before extends ''
  ? ViewName
  : string extends Before | ViewName
    ? [ViewName] extends [never]
      ? never
      : string
    : `${Before}.${ViewName}`;

/** A route that stands in `patterns`, whose prefix does not reach into includes. */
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

/** What a view or middleware is called, if it is a string. */
export type NameOf<Target> = 0 extends 1 & Target ? never : Target extends string ? Target : never;

/** The strings that an entry's options name, for a route's `use`. */
export type Used<Use, ErrorView> =
  string extends NameOf<ErrorView> ? string : NameOf<Use> | `errorView:${NameOf<ErrorView>}`;

/** The strings in a `byMethod`, for a route's `use`. Those that name views come after `view:`. */
type UsedBy<Target> = 0 extends 1 & Target
  ? never
  : Target extends { readonly 'urls-sugar.uses': infer Names extends string }
    ? Names
    : never;

/** The routes of an entry with this signature, target, name and extra kwargs. */
export type RoutesFor<
  Own extends Signature,
  Target,
  Name extends string | undefined,
  Extra,
  ViewName extends string,
  Use extends string,
> =
  // `0 extends 1 & Target` holds for an untyped view alone.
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

/** The routes of an entry, or of lists of entries. What the compiler cannot follow is loosely typed. */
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
