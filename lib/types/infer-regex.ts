// Infers the types of the kwargs of a `url()` entry, by scanning its regex literal one character at a time.
import type { Scalar } from './elements.js';
import type { Flat, Loose, Signature } from './infer-routes.js';

/** Stands for an unnamed group, which only positional values can fill. */
type Unnamed = 0;
type Key = string | Unnamed;

/**
 * The scanner's state for one open bracket. `own` is its key if it captures, and `forks` is true once it has met a `|`.
 */
interface Bracket<
  Own extends Key = Key,
  Sure extends Key = Key,
  Maybe extends Key = Key,
  Parameters extends Key = Key,
  Forks = boolean,
> {
  own: Own;
  /** The groups inside that take part in every match, provided that the bracket has no `|`. */
  sure: Sure;
  maybe: Maybe;
  /** The outermost groups inside, which are the ones that `reverse` takes values for. */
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
 * Infers the values of a `url()` route from its regex. It is exported only so that the compiler can write your
 * declarations.
 */
export type RegexSignature<Source> = Source extends string
  ? // This detects `string` and templates with holes: only a literal gives the record a required key.
    {} extends Record<Source, true>
    ? Loose
    : Scan<Source, Open<never>, []> extends infer Top extends Bracket
      ? SignatureFrom<SureIn<Top>, Top['sure'] | Top['maybe'], Top['parameters']>
      : never
  : Loose;
