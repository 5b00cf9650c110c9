// Infers the types of the kwargs of a `url()` entry, by scanning its regex literal one character at a time.
import type { Scalar } from './elements.js';
import type { Flat, Loose, Signature } from './infer-routes.js';

/**
 * The key that stands in for the name of an unnamed regex group. `reverse` can fill such a group only from an array.
 */
type Unnamed = 0;
type Key = string | Unnamed;

/**
 * The state of the type-level regex scanner for one `(` that is not yet closed. `own` is the group's name, or `never`
 * if it does not capture. `forks` becomes true once a `|` is found directly inside it.
 */
interface Bracket<
  Own extends Key = Key,
  Sure extends Key = Key,
  Maybe extends Key = Key,
  Parameters extends Key = Key,
  Forks = boolean,
> {
  own: Own;
  /**
   * The names of the nested groups that always capture a value: in `((?<a>x)(?<b>y)?)`, `a` but not `b`. This is
   * ignored if the enclosing group turns out to contain a `|`.
   */
  sure: Sure;
  maybe: Maybe;
  /** The names of the nested groups that `reverse` takes values for: those not inside another of the nested groups. */
  parameters: Parameters;
  forks: Forks;
}

type Open<Own extends Key> = Bracket<Own, never, never, never, false>;
type SureIn<Inner extends Bracket> = Inner['forks'] extends true ? never : Inner['sure'];
type MaySkip = `${'?' | '*' | '{0'}${string}`;

type Close<Inner extends Bracket, Outer extends Bracket, Rest> = Bracket<
  Outer['own'],
  Outer['sure'] | (Rest extends MaySkip ? never : Inner['own'] | SureIn<Inner>),
  Outer['maybe'] | Inner['own'] | Inner['sure'] | Inner['maybe'],
  Outer['parameters'] | ([Inner['own']] extends [never] ? Inner['parameters'] : Inner['own']),
  Outer['forks']
>;

type AfterClass<Source> = Source extends `${infer Members}]${infer Rest}`
  ? Members extends `${string}\\\\`
    ? Rest
    : Members extends `${string}\\`
      ? AfterClass<Rest>
      : Rest
  : '';

type Plain = `${string}${'(' | ')' | '[' | '\\' | '|'}${string}`;

type Scan<Source, Top extends Bracket, Below extends Bracket[]> = Source extends Plain
  ? Source extends `${infer Char}${infer Rest}`
    ? Char extends '('
      ? ScanOpening<Rest, [Top, ...Below]>
      : Char extends ')'
        ? Below extends [infer Outer extends Bracket, ...infer Others extends Bracket[]]
          ? Scan<Rest, Close<Top, Outer, Rest>, Others>
          : Top
        : Char extends '['
          ? Scan<AfterClass<Rest>, Top, Below>
          : Char extends '\\'
            ? Scan<Rest extends `${infer _}${infer After}` ? After : '', Top, Below>
            : Char extends '|'
              ? Scan<Rest, Bracket<Top['own'], Top['sure'], Top['maybe'], Top['parameters'], true>, Below>
              : Scan<Rest, Top, Below>
    : Top
  : Top;

type ScanOpening<Source, Below extends Bracket[]> = Source extends `?<${'=' | '!'}${infer Rest}`
  ? Scan<Rest, Open<never>, Below>
  : Source extends `?P<${infer Name}>${infer Rest}`
    ? Scan<Rest, Open<Name>, Below>
    : Source extends `?<${infer Name}>${infer Rest}`
      ? Scan<Rest, Open<Name>, Below>
      : Source extends `?${string}`
        ? Scan<Source, Open<never>, Below>
        : Scan<Source, Open<Unnamed>, Below>;

type SignatureFrom<Sure extends Key, All extends Key, Parameters extends Key> = Signature<
  Flat<{ [Name in Sure & string]: string } & { [Name in Exclude<All, Sure> & string]?: string }>,
  Unnamed extends Parameters & Sure
    ? never
    : Flat<
        { [Name in Parameters & Sure & string]: Scalar } & {
          [Name in Exclude<Parameters, Sure> & string]?: Scalar | null | undefined;
        }
      >
>;

/**
 * Infers the types of a `url()` route's values from its regex: `'^(?<id>[0-9]+)$'` gives `{ id: string }`. It is
 * exported only so that TypeScript can name it in the `.d.ts` files that it generates for your code.
 */
export type RegexSignature<Source> = Source extends string
  ? // This tests whether `Source` is a non-literal type, such as `string` or `${string}/edit/`. Only a string literal
    // would give the `Record` a required key, which `{}` lacks.
    {} extends Record<Source, true>
    ? Loose
    : Scan<Source, Open<never>, []> extends infer Top extends Bracket
      ? SignatureFrom<SureIn<Top>, Top['sure'] | Top['maybe'], Top['parameters']>
      : never
  : Loose;
