// What a router looks like to the compiler.
import type { AnyRoute, RouteType } from './define/infer-routes.js';
import type { ReverseOptions } from './reverse/reverser.js';
import type { Route } from './table/row.js';

export interface RouterOptions {
  /** Where the table is mounted, such as `/app`. */
  readonly basePath?: string | undefined;
  /** The longest path, as sent, that is matched or written. Default: 8,192. */
  readonly maxPathLength?: number | undefined;
}

/** What `resolve` returns. Checking `name` narrows `kwargs` and `view`. */
export type Match<Routes extends AnyRoute = RouteType> = Routes extends AnyRoute
  ? { view: Routes['view']; kwargs: Routes['kwargs']; args: (string | undefined)[]; name: Routes['name']; route: Route<Routes['view']> }
  : never;

type Values = Readonly<Record<string, unknown>> | readonly unknown[];

/** `reverse`, checked at run time only. */
export type Reverse = (nameOrView: unknown, kwargsOrArgs?: Values | object | null, options?: ReverseOptions) => string;

type NameIn<Routes extends AnyRoute> = Routes['alias'] & string;

/** The input of each route of that name. Only if there is none may it be a route that the compiler cannot see. */
type InputOf<Routes extends AnyRoute, Name> = Routes extends AnyRoute
  ? string extends Routes['alias'] ? never : Name extends Routes['alias'] ? [Routes['input']] : never
  : never;

/** `{}` would take any key. */
type Exactly<Input> = Input extends unknown ? ([keyof Input] extends [never] ? Record<string, never> : Input) : never;

type LooseArguments = [kwargsOrArgs?: Values | object | null, options?: ReverseOptions];

type ArgumentsFor<Inputs extends [unknown]> = [Inputs] extends [never] ? LooseArguments
  : true extends (Inputs extends unknown ? ({} extends Inputs[0] ? true : false) : never)
    ? [kwargsOrArgs?: Exactly<Inputs[0]> | readonly unknown[] | null, options?: ReverseOptions]
    : [kwargsOrArgs: Exactly<Inputs[0]> | readonly unknown[], options?: ReverseOptions];

/** A literal must be a route's name, or a view that is that string; a `string`, or another view, is taken on trust. */
type Reversible<Routes extends AnyRoute, Wanted> = Wanted extends string
  ? string extends Wanted ? Wanted : Wanted extends NameIn<Routes> | StringViews<Routes, Wanted> ? Wanted : NameIn<Routes>
  : Wanted;

/** A view that `patterns` has prefixed is known only as a string with a dot in it. */
type StringViews<Routes extends AnyRoute, Wanted> = Routes extends { view: infer View extends string }
  ? string extends View ? Wanted & `${string}.${string}` : View
  : never;

export interface Router<Routes extends AnyRoute = RouteType> {
  /** The table: every expansion of every entry, in order. */
  readonly routes: readonly Route<Routes['view']>[];
  /** The first row that matches a path, `req.url` or absolute URL. */
  readonly resolve: (target: string) => Match<Routes> | null;
  /** The encoded path for a name or a view. Throws `NoReverseMatch` rather than return a link that reads back differently. */
  reverse<const Wanted extends string | {}>(
    this: void,
    nameOrView: Reversible<Routes, Wanted>,
    ...rest: ArgumentsFor<Wanted extends string ? (string extends Wanted ? never : InputOf<Routes, Wanted>) : never>
  ): string;
}
