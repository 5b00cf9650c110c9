// Infers the types of a view's values from a `urlSugar()` call. For example, `[variable('pk', int)]` gives
// `{ pk: number }`.
import type { Optional, Scalar, Variable } from './elements.js';
import type { Flat, FromArguments, Loose, Signature } from './infer-routes.js';

/**
 * The compiler takes `${number}` for a possible type parameter, which defeats `LinkablesOf`, unless it stands in a union
 * with a name. A wider union loses that name, so `Writable` gives this one alone where it can.
 */
type NumberInput = number | bigint | `${number}`;

type Writable<Value> = string extends Value
  ? Value | Scalar
  : number extends Value
    ? [Value] extends [number]
      ? NumberInput
      : Value | NumberInput
    : Value;

type ListOr<Options, List, Item> = Options extends { separator: string }
  ? List
  : 'separator' extends keyof Options
    ? Options['separator'] extends undefined
      ? Item
      : List | Item
    : Item;

type FallbackOf<Options> = 'default' extends keyof Options ? Options['default'] : undefined;

/**
 * The type that `variable` returns. It is exported only so that TypeScript can name it in the `.d.ts` files that it
 * generates for your code.
 */
export type VariableOf<Name extends string, Value, Input, Options> = FromArguments<
  Name,
  Variable<
    Name,
    ListOr<Options, Value[], Value>,
    ListOr<Options, readonly Writable<Input>[] | Writable<Input>, Writable<Input>>,
    FallbackOf<Options>
  >
>;

interface Found {
  name: string;
  value: unknown;
  input: unknown;
  always: boolean;
  needed: boolean;
}

/**
 * Finds the variables in one element of a `urlSugar` route, looking inside `optional()` too. The result is a union with
 * one object type for each variable, which gives the variable's name, its types and whether it is required.
 */
type VariablesIn<Element, Needed extends boolean> =
  Element extends Variable<infer Name, infer Value, infer Input, infer Fallback>
    ? Needed extends true
      ? { name: Name; value: Value; input: Input; always: true; needed: true }
      : {
          name: Name;
          value: Value | Exclude<Fallback, undefined>;
          input: Input;
          always: undefined extends Fallback ? false : true;
          needed: false;
        }
    : Element extends Optional<infer Elements>
      ? number extends Elements['length']
        ? UnknownVariable
        : VariablesIn<Elements[number], false>
      : never;

/**
 * Stands in for variables that the compiler cannot see, such as those in `optional(...someArray)`. Its `name` is plain
 * `string`, which makes the route's values fall back to `Record<string, unknown>`.
 */
interface UnknownVariable {
  name: string;
  value: unknown;
  input: unknown;
  always: false;
  needed: false;
}

type SignatureFrom<Each extends Found> = string extends Each['name']
  ? Loose
  : Signature<
      Flat<
        { [One in Each as One['always'] extends true ? One['name'] : never]: One['value'] } & {
          [One in Each as One['always'] extends true ? never : One['name']]?: One['value'];
        }
      >,
      Flat<
        { [One in Each as One['needed'] extends true ? One['name'] : never]: One['input'] } & {
          [One in Each as One['needed'] extends true ? never : One['name']]?: One['input'] | null | undefined;
        }
      >
    >;

/**
 * Infers the types of a `urlSugar` route's values from its elements: `[variable('pk', int)]` gives `{ pk: number }`. It
 * is exported only so that TypeScript can name it in the `.d.ts` files that it generates for your code.
 */
export type SugarSignature<Elements extends readonly unknown[]> =
  VariablesIn<Elements[number], true> extends infer Each extends Found ? SignatureFrom<Each> : never;
