// Declares a router's public types, and the checks that the compiler makes on a call of `reverse`.
import type { AnyRoute, Meta } from './entries.js';
import type { Flat, FromArguments } from './infer-routes.js';

export type Dialect = 'javascript' | 'python';

export interface RouterOptions {
  /**
   * With `'python'`, regexes that are given as strings are read as Django reads them, so `\w` and `\d` match Unicode.
   * Default: `'javascript'`.
   */
  readonly dialect?: Dialect | undefined;
  /** A prefix that every path must have and that every link gets, such as `/app`. */
  readonly basePath?: string | undefined;
  /** The longest path that `resolve` matches or `reverse` writes, measured while percent-encoded. Default: 8,192. */
  readonly maxPathLength?: number | undefined;
}

/** What `resolve` returns for a path that matches. Testing its `name` narrows the types of `kwargs` and `view`. */
export type Match<Routes extends AnyRoute = AnyRoute> = Routes extends AnyRoute
  ? {
      /** The view that the matching route was defined with. */
      view: Routes['view'];
      /**
       * The route's values by name, such as `{ pk: 3 }`. An optional variable that the URL omits has no key here,
       * unless it has a default.
       */
      kwargs: Routes['kwargs'];
      /**
       * The captured values by position, for a `url()` regex that has only unnamed groups. For example, `^page/(\d+)/$`
       * gives `['3']` for `/page/3/`.
       */
      args: (string | undefined)[];
      /** The route's name with its namespaces, such as `blog:post`. */
      name: Routes['name'];
      /** The row that matched, as it appears in `router.routes`. */
      route: Route<Routes['view']>;
    }
  : never;

type OuterKeys<Each> = Each extends { outer: infer Keys } ? keyof Keys : never;

/** What `reverse` needs to know of a route. `Outer` has the keys that come from an enclosing include or host. */
interface Linkable<Alias = unknown, Input = unknown, Outer = unknown> {
  alias: Alias;
  input: Input;
  outer: Outer;
}

/**
 * At each call, the compiler walks every type that the signature was made from, unless it knows that the type holds no
 * type parameter. It does not know that of a function view. So the tables below are made without the views, and a call
 * costs the same in a table of any size. Only routes with `kwargs` or a list of numbers are still walked.
 */
type LinkablesOf<Each extends AnyRoute> = Each extends unknown
  ? [Each['alias'], Each['input'], OuterKeys<Each>] extends [infer Alias, infer Input, infer Outer]
    ? Linkable<Alias, Input, Outer>
    : never
  : never;

/** Maps each name to its values and outer keys, as in `{ item: [{ org, pk }, 'org'] }`. */
type Inputs<All extends Linkable> = {
  [Each in All as string extends Each['alias'] ? never : Each['alias'] & string]: [Each['input'], Each['outer']];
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

/**
 * Looks up the route name `Wanted` in `Table`, and gives the type of the values that `reverse` accepts for that route.
 * The obvious test, `Wanted extends keyof Table`, is slow: TypeScript 5 would list all the route names again for each
 * call of `reverse`. So the lookup uses `infer` instead.
 */
type InputFor<Table, Wanted, Lent> = Wanted extends string
  ? string extends Wanted
    ? never
    : Table extends { [Name in Wanted]: infer Boxed }
      ? WithLent<Boxed, Lent>
      : never
  : never;

/**
 * Rejects unknown keys in the values passed to `reverse`. For example, if the route expects `{ pk }` (`Input`) and the
 * caller passes `{ pk, typo }` (`Given`), this type allows only `null` or `undefined` for `typo`. TypeScript's own
 * excess property check is not enough, because it applies only to object literals.
 */
type Exactly<Input, Given> = Input extends unknown
  ? object &
      Input & {
        [Key in keyof Given as Key extends keyof Input ? never : string extends Key ? never : Key]?: null | undefined;
      }
  : never;

/**
 * `reverse` accepts its values as an object or as an array. This type offers the array form only when the caller passed
 * an array, so that the compiler's error for an object with a wrong key does not mention arrays.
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
 * Makes the compiler's error readable when `reverse` is called with wrong values. For example, if `pk` is missing, this
 * type gives the dummy parameter list `[fault: "missing key 'pk'", _: never]`. No call can satisfy that list. But the
 * compiler prints the expected parameters in its error, so the user sees the words `missing key 'pk'`.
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
 * Checks the first argument of `reverse` at compile time. A string literal must be a known route name, or a string view
 * with a dot, such as `'blog.feed'`. An argument that is not a literal, such as a `string` variable or a view function,
 * is always accepted.
 */
type Checked<Wanted, Names, Views> = Wanted extends string
  ? string extends Wanted
    ? Wanted
    : Wanted extends Names
      ? Wanted
      : Wanted extends Dotted
        ? IsView<Wanted, Views> extends true
          ? Wanted
          : Names
        : Names
  : Wanted;

type Dotted = `${string}.${string}`;

/** A view in a namespace is written `blog:views.feed`. A template such as `blog.${string}` may be any of the views. */
type IsView<Wanted extends string, Views> = [Views] extends [never]
  ? false
  : {} extends Record<Wanted, 0>
    ? true
    : Wanted extends Views
      ? true
      : Wanted extends `${string}:${infer Inner}`
        ? IsView<Inner, Views>
        : false;

/** The string views of a table. It is `string` if the compiler does not know them all. */
type StringViews<Each> = Each extends { view: infer View }
  ? 0 extends 1 & View
    ? string
    : Each extends { viewName: infer Known }
      ? Exclude<keyof Known, ''> & string
      : Extract<View, string>
  : never;

/**
 * Marks a value whose declared type is `RouteValues<…>`. `reverse` accepts such a value without its usual checks.
 *
 * That lets a user wrap `reverse` in a generic function, such as
 * `link(name: Name, values: RouteValues<typeof router, Name>)`. The usual checks would fail there, because the compiler
 * does not yet know which route `Name` is. It is no interface, since a user's declarations could not name one.
 */
type Marked<Mark> = { readonly 'urls-sugar.values'?: Mark };

type ValuesByName<All extends Omit<Linkable, 'outer'>> = {
  [Each in All as Each['alias'] & string]: Marked<true> &
    ([Each['input']] extends [never] ? readonly unknown[] : unknown extends Each['input'] ? object : Each['input']);
};

type RoutesIn<Table> = Table extends Router<infer Routes> ? Routes : never;

/** The route names that a router's `reverse` takes, as in `RouteName<typeof router>`. */
export type RouteName<Table> = RoutesIn<Table>['alias'] & string;

/** The values that a router's `reverse` takes for one name, as in `RouteValues<typeof router, 'page'>`. */
export type RouteValues<Table, Name extends RouteName<Table>> = ValuesByName<RoutesIn<Table>>[Name &
  keyof ValuesByName<RoutesIn<Table>>];

/**
 * Declares the call signature of `reverse`. Types that are derived from the whole table, such as the union of route
 * names, are passed in as type parameters. The compiler then computes them once for a router, not once for each call.
 * `FromArguments` keeps it from comparing the call's values with those of every name in `ByName`.
 */
interface ReverseBy<Table, ByName, Names, Views, Lent> {
  /**
   * Writes the link to a route, as in `reverse('item', { pk: 3 })`. The values may also be an array, in the order of
   * the route's variables. A third argument takes options such as `query`.
   *
   * @throws {NoReverseMatch} If the name is unknown, or the route has no URL that resolves back to these values.
   */
  <const Wanted extends string | {}, Given = unknown, Mark = unknown>(
    nameOrView: [Mark] extends [true] ? Wanted : Checked<Wanted, Names, Views>,
    ...rest: [Mark] extends [true]
      ? [values: Marked<Mark> & FromArguments<Mark, ByName[Wanted & keyof ByName]>, options?: ReverseOptions]
      : Diagnosis<InputFor<Table, Wanted, Lent>, Given> | ArgumentsFor<InputFor<Table, Wanted, Lent>, Given>
  ): string;
}

/**
 * The type of a router's `reverse` function. Plain `Reverse`, without type arguments, accepts any route name.
 *
 * Inside a view, `reverse` can fill in values from the current request. For example, a view on the host
 * `<tenant>.example.com` can link to another page of that host without passing `tenant`. `Lent` is the union of the
 * keys that may be left out in this way, such as `'tenant'`.
 */
export interface Reverse<Routes extends AnyRoute = AnyRoute, Lent extends string = never> extends ReverseBy<
  Inputs<LinkablesOf<Routes>>,
  ValuesByName<LinkablesOf<Routes>>,
  Routes['alias'] & string,
  StringViews<Routes>,
  Lent
> {}

/**
 * What `createRouter` returns. Without a type argument, `Router` accepts any router. Its functions do not use `this`,
 * so you can write `const { reverse } = router`.
 */
export interface Router<Routes extends AnyRoute = AnyRoute> {
  /**
   * The table's rows, in the order in which they are tried. A route with optional elements, aliases or languages has
   * one row for each combination.
   */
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
   * @throws {NoReverseMatch} If the name is unknown, or the route has no URL that resolves back to these values.
   * @example
   * const router = createRouter([path('item/<int:pk>/', 'shop.item', { name: 'item' })]);
   * router.reverse('item', { pk: 3 }, { query: { tab: 'photos' } }); // => '/item/3/?tab=photos'
   */
  readonly reverse: Reverse<Routes>;
}

/**
 * One row of `router.routes`. A route with optional elements, aliases or languages has one row for each combination.
 */
export interface Route<View = unknown> {
  /** The row's regex. It matches the decoded path, without `basePath` and the leading slash. */
  readonly regex: RegExp;
  /** The row in readable form, for logs, such as `/page/<pk>/`. */
  readonly pattern: string;
  /** The view that the route was defined with. */
  readonly view: View;
  /** The route's name with its namespaces, such as `blog:post`. */
  readonly name: string | undefined;
  /** The `namespace` of each include around the route, outermost first and joined by `:`, as in `shop:admin`. */
  readonly namespace: string | undefined;
  /** The `appName` options of the includes around the route, outermost first and joined by `:`. */
  readonly appName: string | undefined;
  /** The row's language, if its route is inside `i18nPatterns`. */
  readonly language: string | undefined;
  /** The pattern of the `host` entry around the route. */
  readonly host: string | undefined;
  /** All the middleware that applies to the route, outermost first. */
  readonly use: readonly unknown[];
  /** The route's own `meta`, merged with that of the entries around it. */
  readonly meta?: Readonly<Partial<Meta>> | undefined;
}

/** The options of `reverse`. */
export interface ReverseOptions {
  /**
   * The query string, as a `URLSearchParams` or an object. For example, `{ tag: ['a', 'b'], page: null }` gives
   * `?tag=a&tag=b`: an array repeats its key, and `null` is left out.
   */
  readonly query?: object | undefined;
  /** The text that follows `#` in the link. */
  readonly fragment?: string | undefined;
  /**
   * Chooses which instance of an app to link to. For example, the app `polls` may have the instances `staff` and
   * `public`. With `currentApp: 'staff'`, the name `polls:index` then means `staff:index`. To stay in the current
   * page's namespace, pass `match.route.namespace`.
   */
  readonly currentApp?: string | undefined;
  /** The link's language, for a route inside `i18nPatterns`. Default: the first language given to `i18nPatterns`. */
  readonly language?: string | undefined;
  /**
   * An origin such as `'https://example.com'`, which makes the link absolute. If it has a path, the path is ignored. A
   * route inside `host()` keeps its own host name, and uses only the origin's scheme and port.
   */
  readonly origin?: string | { readonly href: string; toString(): string } | undefined;
}
