// What a router looks like to the compiler.
import type { AnyRoute, Meta } from './entries.js';
import type { Flat } from './infer-routes.js';

export type Dialect = 'javascript' | 'python';

export interface RouterOptions {
  /** How regexes that are given as strings read `\w`, `\d`, `\s`, `\b` and `.`. Default: `'javascript'`. */
  readonly dialect?: Dialect | undefined;
  /** Where the table is mounted, such as `/app`. */
  readonly basePath?: string | undefined;
  /** The longest path, as sent, that is matched or written. Default: 8,192. */
  readonly maxPathLength?: number | undefined;
}

/** What `resolve` returns. Checking `name` narrows `kwargs` and `view`. */
export type Match<Routes extends AnyRoute = AnyRoute> = Routes extends AnyRoute
  ? {
      view: Routes['view'];
      kwargs: Routes['kwargs'];
      args: (string | undefined)[];
      name: Routes['name'];
      route: Route<Routes['view']>;
    }
  : never;

type OuterKeys<Each> = Each extends { outer: infer Keys } ? keyof Keys : never;

/** The input for each name that the compiler can see. As one table, it is worked out once for all calls. */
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

/** Not by `keyof Table`, which TypeScript 5 works out anew for each call. */
type InputFor<Table, Wanted, Lent> = Wanted extends string
  ? string extends Wanted
    ? never
    : Table extends { [Name in Wanted]: infer Boxed }
      ? WithLent<Boxed, Lent>
      : never
  : never;

/** The input, and none of the other keys that were given: the compiler's own check covers only object literals. */
type Exactly<Input, Given> = Input extends unknown
  ? object &
      Input & {
        [Key in keyof Given as Key extends keyof Input ? never : string extends Key ? never : Key]?: null | undefined;
      }
  : never;

/** Arrays come up only for a call that gives one, so that the message about a wrong key does not speak of them. */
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

/** Arguments that no call has. They are there for the compiler's message about a call that fails anyway. */
type Diagnosis<Boxed extends [unknown], Given> = [Boxed] extends [never]
  ? never
  : [Given] extends [readonly unknown[]]
    ? never
    : Fault<Boxed[0], NonNullable<Given>> extends infer Found
      ? [Found] extends [never]
        ? never
        : [fault: `${Found & string}`, _: never]
      : never;

/** A literal must be a route's name, or a view that is that string; a `string`, or another view, is taken on trust. */
type Checked<Wanted, Names, Views> = Wanted extends string
  ? string extends Wanted
    ? Wanted
    : Wanted extends Names
      ? Wanted
      : Wanted extends Views
        ? Wanted
        : Names
  : Wanted;

/** A view that is a string is not known by its text, so any dotted one may be it. */
type StringViews<View> = View extends string ? `${string}.${string}` : never;

/** For the compiler only; never set. By it `reverse` knows a `RouteValues`, also one whose name is still a type parameter. */
interface Marked<Mark> {
  readonly 'urls-sugar.values'?: Mark;
}

type ValuesByName<Routes extends AnyRoute> = {
  [Each in Routes as Each['alias'] & string]: Marked<true> &
    ([Each['input']] extends [never] ? readonly unknown[] : unknown extends Each['input'] ? object : Each['input']);
};

type RoutesIn<Table> = Table extends Router<infer Routes> ? Routes : never;

/** The names that a router's `reverse` takes: `RouteName<typeof router>`. */
export type RouteName<Table> = RoutesIn<Table>['alias'] & string;

/** The values that it takes with one of them. */
export type RouteValues<Table, Name extends RouteName<Table>> = ValuesByName<RoutesIn<Table>>[Name &
  keyof ValuesByName<RoutesIn<Table>>];

/** What depends on all the routes comes in as parameters, so that it is worked out once and not for each call. */
interface ReverseBy<Table, ByName, Names, Views, Lent> {
  <const Wanted extends string | {}, Given = unknown, Mark = unknown>(
    nameOrView: [Mark] extends [true] ? Wanted : Checked<Wanted, Names, Views>,
    ...rest: [Mark] extends [true]
      ? [values: Marked<Mark> & ByName[Wanted & keyof ByName], options?: ReverseOptions]
      : Diagnosis<InputFor<Table, Wanted, Lent>, Given> | ArgumentsFor<InputFor<Table, Wanted, Lent>, Given>
  ): string;
}

/** The `reverse` of a router with these routes. Plain `Reverse` is checked at run time only. `Lent` are the keys that a request has. */
export interface Reverse<Routes extends AnyRoute = AnyRoute, Lent extends string = never> extends ReverseBy<
  Inputs<Routes>,
  ValuesByName<Routes>,
  Routes['alias'] & string,
  StringViews<Routes['view']>,
  Lent
> {}

export interface Router<Routes extends AnyRoute = AnyRoute> {
  /** The table: every expansion of every entry, in order. */
  readonly routes: readonly Route<Routes['view']>[];
  /** The first row that matches a path, `req.url` or absolute URL. */
  readonly resolve: (target: string) => Match<Routes> | null;
  /** The encoded path for a name or a view. Throws `NoReverseMatch` rather than return a link that reads back differently. */
  readonly reverse: Reverse<Routes>;
}

/** A row of the table, as users see it. */
export interface Route<View = unknown> {
  /** Matches the decoded path, without `basePath` and the leading slash. */
  readonly regex: RegExp;
  /** Readable, and fit for logs: `/page/<pk>/`. */
  readonly pattern: string;
  readonly view: View;
  /** With its namespaces: `blog:post`. */
  readonly name: string | undefined;
  readonly namespace: string | undefined;
  readonly appName: string | undefined;
  readonly language: string | undefined;
  /** The pattern of the `host` that it is in. */
  readonly host: string | undefined;
  /** All the middleware that applies to it, outermost first. */
  readonly use: readonly unknown[];
  /** That of the entries around it and its own, merged. */
  readonly meta?: Readonly<Partial<Meta>> | undefined;
}

export interface ReverseOptions {
  /** A `URLSearchParams`, or an object in which an array repeats its key and `null` is left out. */
  readonly query?: object | undefined;
  readonly fragment?: string | undefined;
  /** A row's `namespace`. It chooses among the instances of an app. */
  readonly currentApp?: string | undefined;
  /** For routes inside `i18nPatterns`. Default: its first language. */
  readonly language?: string | undefined;
  /** Makes the link absolute. Any path in it is dropped, and a route inside `host` takes only its scheme and port. */
  readonly origin?: string | { readonly href: string; toString(): string } | undefined;
}
