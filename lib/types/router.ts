// Declares a router's public types, and the checks that the compiler makes on a call of `reverse`.
import type { AnyRoute, Meta } from './entries.js';
import type { Flat } from './infer-routes.js';

export type Dialect = 'javascript' | 'python';

export interface RouterOptions {
  /**
   * With `'python'`, regexes that are given as strings are read as Django reads them, so `\w` and `\d` match Unicode.
   * Default: `'javascript'`.
   */
  readonly dialect?: Dialect | undefined;
  /** A prefix that every path must have and that every link gets, such as `/app`. */
  readonly basePath?: string | undefined;
  /** The longest path that is matched or written, in characters as sent. Default: 8,192. */
  readonly maxPathLength?: number | undefined;
}

/** What `resolve` returns for a path that matches. Testing its `name` narrows the types of `kwargs` and `view`. */
export type Match<Routes extends AnyRoute = AnyRoute> = Routes extends AnyRoute
  ? {
      /** The route's view, as the table has it. */
      view: Routes['view'];
      /** The route's values by name. An absent variable has no key. */
      kwargs: Routes['kwargs'];
      /** The values of the unnamed groups of a `url()`. */
      args: (string | undefined)[];
      /** The route's name, with its namespaces. */
      name: Routes['name'];
      /** The row that matched. */
      route: Route<Routes['view']>;
    }
  : never;

type OuterKeys<Each> = Each extends { outer: infer Keys } ? keyof Keys : never;

/**
 * Maps each route name that the compiler can see to the values that it takes. The compiler computes this once, and
 * reuses it for every call.
 */
type Inputs<Routes extends AnyRoute> = {
  [Each in Routes as string extends Each['alias'] ? never : Each['alias'] & string]: [Each['input'], OuterKeys<Each>];
};

type Borrowing<Input, Keys> = [Keys] extends [never]
  ? Input
  : Flat<
      { [Key in keyof Input as Exclude<Key, Keys>]: Input[Key] } & {
        [Key in keyof Input as Extract<Key, Keys>]?: Input[Key] | null | undefined;
      }
    >;

type WithLent<Boxed, Lent> = Boxed extends [infer Input, infer Outer]
  ? [Borrowing<Input, Extract<Outer, Lent> & keyof Input>]
  : never;

/** Looks a name up in `Inputs`. It avoids `keyof Table`, which TypeScript 5 would compute again for each call. */
type InputFor<Table, Wanted, Lent> = Wanted extends string
  ? string extends Wanted
    ? never
    : Table extends { [Name in Wanted]: infer Boxed }
      ? WithLent<Boxed, Lent>
      : never
  : never;

/**
 * Requires `Input`, and refuses any other key of `Given`. The compiler's own check for extra keys covers only object
 * literals.
 */
type Exactly<Input, Given> = Input extends unknown
  ? object &
      Input & {
        [Key in keyof Given as Key extends keyof Input ? never : string extends Key ? never : Key]?: null | undefined;
      }
  : never;

/**
 * Allows an array of values only if the call gives one, so that the error message for a wrong key does not mention
 * arrays.
 */
type Positional<Given> = [readonly unknown[], never][Given extends readonly unknown[] ? 0 : 1];

type Values<Input, Given> = Given & (Exactly<Input, Given> | Positional<Given> | null | undefined);

type LooseArguments = [kwargsOrArgs?: object | null, options?: ReverseOptions];

type ArgumentsFor<Boxed extends [unknown], Given> = [Boxed] extends [never]
  ? LooseArguments
  : true extends (Boxed extends unknown ? ({} extends Boxed[0] ? true : false) : never)
    ? [kwargsOrArgs?: Values<Boxed[0], Given>, options?: ReverseOptions]
    : [kwargsOrArgs: Values<Boxed[0], Given> & {}, options?: ReverseOptions];

type Says<Words extends string, Key> = Key extends string ? `${Words} '${Key}'` : never;

type Unsupplied<Input, Given> = keyof {
  [Key in keyof Input as {} extends Pick<Input, Key> ? never : Key extends keyof Given ? never : Key]: 0;
};

type Fault<Input, Given> =
  | Says<'missing key', Unsupplied<Input, Given>>
  | {
      [Key in keyof Given]-?: Key extends keyof Input
        ? [Given[Key]] extends [Input[Key]]
          ? never
          : Says<'wrong type for key', Key>
        : [Given[Key]] extends [null | undefined]
          ? never
          : Says<'unknown key', Key>;
    }[keyof Given];

/**
 * Adds an argument list that no call can match. When a call fails anyway, the compiler prints this list, and so says
 * `fault: missing key 'pk'`.
 */
type Diagnosis<Boxed extends [unknown], Given> = [Boxed] extends [never]
  ? never
  : [Given] extends [readonly unknown[]]
    ? never
    : Fault<Boxed[0], NonNullable<Given>> extends infer Found
      ? [Found] extends [never]
        ? never
        : [fault: `${Found & string}`, _: never]
      : never;

/**
 * Checks the first argument of `reverse`. A string literal must be a route's name or look like a string view. Any other
 * type is accepted, and checked at run time.
 */
type Checked<Wanted, Names, Views> = Wanted extends string
  ? string extends Wanted
    ? Wanted
    : Wanted extends Names
      ? Wanted
      : Wanted extends Views
        ? Wanted
        : Names
  : Wanted;

/**
 * The compiler does not keep the text of a string view. So if the table has one, any literal with a dot in it is
 * accepted as a view.
 */
type StringViews<View> = View extends string ? `${string}.${string}` : never;

/**
 * Marks the type `RouteValues`, so that `reverse` accepts it even while its name is still a type parameter. The member
 * is never set.
 */
interface Marked<Mark> {
  readonly 'urls-sugar.values'?: Mark;
}

type ValuesByName<Routes extends AnyRoute> = {
  [Each in Routes as Each['alias'] & string]: Marked<true> &
    ([Each['input']] extends [never] ? readonly unknown[] : unknown extends Each['input'] ? object : Each['input']);
};

type RoutesIn<Table> = Table extends Router<infer Routes> ? Routes : never;

/** The route names that a router's `reverse` takes, as in `RouteName<typeof router>`. */
export type RouteName<Table> = RoutesIn<Table>['alias'] & string;

/** The values that a router's `reverse` takes for one name, as in `RouteValues<typeof router, 'page'>`. */
export type RouteValues<Table, Name extends RouteName<Table>> = ValuesByName<RoutesIn<Table>>[Name &
  keyof ValuesByName<RoutesIn<Table>>];

/**
 * Declares the call signature of `reverse`. The types that depend on all routes come in as parameters, so that the
 * compiler computes them once and not for each call.
 */
interface ReverseBy<Table, ByName, Names, Views, Lent> {
  /**
   * Writes the link to a route. It takes the route's name, then its values by name or in order, then options such as
   * `query`.
   *
   * @throws {NoReverseMatch} If the name is unknown, or no link would be read back as these values.
   */
  <const Wanted extends string | {}, Given = unknown, Mark = unknown>(
    nameOrView: [Mark] extends [true] ? Wanted : Checked<Wanted, Names, Views>,
    ...rest: [Mark] extends [true]
      ? [values: Marked<Mark> & ByName[Wanted & keyof ByName], options?: ReverseOptions]
      : Diagnosis<InputFor<Table, Wanted, Lent>, Given> | ArgumentsFor<InputFor<Table, Wanted, Lent>, Given>
  ): string;
}

/**
 * The type of `reverse` for a router with these routes. Plain `Reverse` takes any name, and is checked only at run
 * time. `Lent` are the keys that may be left out because the current request has them.
 */
export interface Reverse<Routes extends AnyRoute = AnyRoute, Lent extends string = never> extends ReverseBy<
  Inputs<Routes>,
  ValuesByName<Routes>,
  Routes['alias'] & string,
  StringViews<Routes['view']>,
  Lent
> {}

/** What `createRouter` returns. Plain `Router` fits any router. Its functions also work detached from it. */
export interface Router<Routes extends AnyRoute = AnyRoute> {
  /** The table's rows: every expansion of every entry, in the order in which they are tried. */
  readonly routes: readonly Route<Routes['view']>[];
  /**
   * Finds the first row that matches a path, a `req.url` or an absolute URL. Returns `null` if none does.
   *
   * @throws {TypeError} If `target` is not a string.
   * @example
   * const router = createRouter([path('item/<int:pk>/', 'shop.item')]);
   * router.resolve('/item/3/?tab=photos').kwargs; // => { pk: 3 }
   * router.resolve('/item/three/'); // => null
   */
  readonly resolve: (target: string) => Match<Routes> | null;
  /**
   * Writes the encoded link to a route, from its name and values.
   *
   * @throws {NoReverseMatch} If the name is unknown, or no link would be read back as these values.
   * @example
   * const router = createRouter([path('item/<int:pk>/', 'shop.item', { name: 'item' })]);
   * router.reverse('item', { pk: 3 }, { query: { tab: 'photos' } }); // => '/item/3/?tab=photos'
   */
  readonly reverse: Reverse<Routes>;
}

/** One row of `router.routes`, which is one expansion of one entry. */
export interface Route<View = unknown> {
  /** The row's regex. It matches the decoded path, without `basePath` and the leading slash. */
  readonly regex: RegExp;
  /** The row in readable form, for logs, such as `/page/<pk>/`. */
  readonly pattern: string;
  /** The route's view, as the table has it. */
  readonly view: View;
  /** The route's name with its namespaces, such as `blog:post`. */
  readonly name: string | undefined;
  /** The instance namespaces around the route, joined by `:`. */
  readonly namespace: string | undefined;
  /** The app names around the route, joined by `:`. */
  readonly appName: string | undefined;
  /** The row's language, if it is inside `i18nPatterns`. */
  readonly language: string | undefined;
  /** The pattern of the `host` entry around the route. */
  readonly host: string | undefined;
  /** All the middleware that applies to the row, outermost first. */
  readonly use: readonly unknown[];
  /** The route's own `meta`, merged with that of the entries around it. */
  readonly meta?: Readonly<Partial<Meta>> | undefined;
}

/** The options of `reverse`. */
export interface ReverseOptions {
  /**
   * The query string, as a `URLSearchParams` or an object. In an object, an array repeats its key and `null` is left
   * out.
   */
  readonly query?: object | undefined;
  /** Text for after the `#`. */
  readonly fragment?: string | undefined;
  /** Says which instance of an app to link to, if the app is included more than once. Give a row's `namespace`. */
  readonly currentApp?: string | undefined;
  /** The link's language, for a route inside `i18nPatterns`. Default: the first of its languages. */
  readonly language?: string | undefined;
  /**
   * Makes the link absolute, as in `'https://example.com'`. Any path in it is dropped. A route inside `host` takes only
   * its scheme and port.
   */
  readonly origin?: string | { readonly href: string; toString(): string } | undefined;
}
