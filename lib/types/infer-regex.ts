// Infers the types of the kwargs of a `url()` entry, by scanning its regex literal one character at a time.
import type { Scalar } from './elements.js';
import type { Flat, Loose, Signature } from './infer-routes.js';

/**
 * The types in this file collect the names of a regex's groups. An unnamed group, such as `(\d+)`, is collected as `0`,
 * which cannot clash with a real name because names are strings.
 */
type Unnamed = 0;
type Key = string | Unnamed;

/**
 * The types in this file scan a regex from left to right, keeping a stack of the groups that are still open. A
 * `Bracket` is one item of that stack:
 * - `own` is the group's name, or `never` for a non-capturing group;
 * - `forks` is true if the group has alternatives, as in `(a|b)`.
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
   * The names of this group's nested groups, leaving out the optional ones. For example, if this group is
   * `((?<a>x)(?<b>y)?)`, then `a` is listed, but `b` is not, because a `?` follows it.
   */
  sure: Sure;
  maybe: Maybe;
  /**
   * The names of the groups that `reverse` takes values for. A group nested in another capturing group is left out: for
   * example, scanning `(?<date>(?<year>\d+)-\d+)` gives `date`, but not `year`.
   */
  parameters: Parameters;
  forks: Forks;
}

type Open<Own extends Key> = Bracket<Own, never, never, never, false>;
/**
 * Given a regex group, `Inner`, gives the names of its nested groups that are sure to capture a value. If `Inner` has
 * alternatives, no nested group counts as sure: for example, `((?<a>x)|y)` can match `y` and leave `a` unset.
 */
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
  // This is the type of the object of values that `reverse` accepts. An object can supply only named groups. So if the
  // regex requires an unnamed group, as `^page/(\d+)/$` does, the type is `never` and the caller must pass an array, as
  // in `reverse('page', [3])`.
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
  ? // The next line tests whether `Source` is a wide type, such as `string` or `${string}/edit/`, and not a literal.
    {} extends Record<Source, true>
    ? Loose
    : Scan<Source, Open<never>, []> extends infer Top extends Bracket
      ? SignatureFrom<SureIn<Top>, Top['sure'] | Top['maybe'], Top['parameters']>
      : never
  : Loose;
