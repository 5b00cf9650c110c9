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
 * The `${…}` holes of a template may hide more variables than the compiler sees. So other keys are allowed, and links
 * are checked only at run time.
 */
type Shown<Own> =
  Own extends Signature<infer Kwargs>
    ? [keyof Kwargs] extends [never]
      ? Loose
      : Signature<Flat<Kwargs & Loose['kwargs']>, Loose['input']>
    : never;

/**
 * Infers the values of a `path()` route from its text. It is exported only so that the compiler can write your
 * declarations.
 */
export type PathSignature<Route extends string, Own> = Route extends string
  ? // This detects `string` and templates with holes: only a literal gives the record a required key.
    {} extends Record<Route, true>
    ? Shown<SugarSignature<VariablesOf<Route, Own>>>
    : SugarSignature<VariablesOf<Route, Own>>
  : never;
