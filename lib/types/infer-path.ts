// Infers the types of the kwargs of a `path()` or `host()` entry from its string literal.
import type { Flat, Loose, Signature } from './infer-routes.js';
import type { SugarSignature, VariableOf } from './infer-sugar.js';

type VariableWith<Name extends string, Given> = Given extends string | RegExp
  ? VariableOf<Name, string, string, {}>
  : Given extends { pattern: unknown; parse?: (text: string) => infer Parsed }
    ? (unknown extends Parsed ? string : Exclude<Parsed, undefined>) extends infer Value
      ? VariableOf<
          Name,
          Value,
          Given extends { pattern: unknown; format?: (value: infer Input) => string }
            ? unknown extends Input
              ? Value
              : Input
            : Value,
          {}
        >
      : never
    : never;

type VariableFor<Token extends string, Own> = Token extends `${infer Kind}:${infer Name}`
  ? Kind extends keyof Own
    ? VariableWith<Name, Own[Kind]>
    : Kind extends 'int'
      ? VariableOf<Name, number, number, {}>
      : VariableOf<Name, string, string, {}>
  : VariableFor<`str:${Token}`, Own>;

type VariablesOf<Route, Own, Found extends unknown[] = []> = Route extends `${string}<${infer Token}>${infer Rest}`
  ? VariablesOf<Rest, Own, [...Found, VariableFor<Token, Own>]>
  : Found;

/**
 * Loosens the inferred types when a route's pattern is only partly known at compile time, as in `${prefix}/<int:pk>/`.
 * The compiler can see the variable `pk`, but `prefix` might contain more variables. So the view's `kwargs` has `pk`
 * and allows any other key, and `reverse` accepts any object.
 */
type Shown<Own> =
  Own extends Signature<infer Kwargs>
    ? [keyof Kwargs] extends [never]
      ? Loose
      : Signature<Flat<Kwargs & Loose['kwargs']>, Loose['input']>
    : never;

/**
 * Infers the types of a `path()` route's values from its pattern: `'<int:pk>/'` gives `{ pk: number }`. It is exported
 * only so that TypeScript can name it in the `.d.ts` files that it generates for your code.
 */
export type PathSignature<Route extends string, Own> = Route extends string
  ? // The next line tests whether `Route` is a wide type, such as `string` or `${string}/edit/`, and not a literal.
    {} extends Record<Route, true>
    ? Shown<SugarSignature<VariablesOf<Route, Own>>>
    : SugarSignature<VariablesOf<Route, Own>>
  : never;
