// Asks the real `urlHelper` and `reverse` whether a call in a template can work for any request and any data. Nothing here
// has rules for names or keys. It only lists the ways in which the call may run, and lets unknown values fit.
import type { Capture } from '../define/part.js';
import { NoReverseMatch } from '../input/errors.js';
import { isPlainObject, isRecord } from '../input/predicates.js';
import { groupBy, remember } from '../maps.js';
import { takesKey, type Builder } from '../reverse/builder.js';
import { Call, type Visit } from '../reverse/call.js';
import { REVERSE_OPTIONS, Reverser } from '../reverse/reverser.js';
import { urlHelper } from '../reverse/url-helper.js';
import { Borrowed, isAbsent, KEYWORDS_MARK, type Spelled } from '../reverse/values.js';
import type { Internals } from '../router.js';
import type { Namespace } from '../table/row.js';
import type { ReverseOptions } from '../types/router.js';
import { OPEN, UNKNOWN, type HelperCall } from './calls.js';

const FITS: Spelled = { spellings: [''], length: 0, refusal: undefined, mayBeLeftOut: true };

/** `urlHelper` copies only the string keys of an object, so an open one has this key while it goes through there. */
const OPEN_KEY = '\0open';

function holdsUnknown(value: unknown): boolean {
  if (value === UNKNOWN || value instanceof Borrowed) return true;
  return (Array.isArray(value) || isPlainObject(value)) && (OPEN in value || Object.values(value).some(holdsUnknown));
}

/** A call of `reverse` in which an unknown value fits every variable, and so does one that the request would lend. */
class TrialCall extends Call {
  override get mayUseShortcut(): boolean {
    return false;
  }

  override mayBeAbsent(value: unknown): boolean {
    return value === UNKNOWN;
  }

  override canReadBack(values: readonly unknown[]): boolean {
    return !values.some(holdsUnknown) && !holdsUnknown(this.kwargs);
  }

  override spell(capture: Capture, value: unknown): Spelled {
    if (!holdsUnknown(value)) return super.spell(capture, value);
    const { list, converter } = capture;
    if (list && Array.isArray(value)) {
      const known = value.filter((item) => !holdsUnknown(item));
      const spelled = known.length > 0 ? super.spell({ ...capture, list: { ...list, min: 1 } }, known) : FITS;
      return spelled.refusal ? spelled : FITS;
    }
    // Without a `format`, no object or list can be a value, whatever it holds.
    return value === UNKNOWN || value instanceof Borrowed || converter?.format ? FITS : super.spell(capture, value);
  }
}

class TrialReverser extends Reverser {
  protected override callOf(values: object, visit: Visit | undefined): Call {
    return new TrialCall(values, visit);
  }
}

/** Any request that shares `depth` includes with the link's route. An infinite depth lends the route's own values too. */
function anyVisit(currentApp: string | undefined, language: string | undefined, depth: number): Visit {
  return {
    currentApp,
    language,
    mount: '',
    rank: (builders) => [builders],
    sharedDepth: ({ site }) => (depth === Infinity ? depth : Math.min(depth, site.depth)),
    lend: () => '',
    leadTo: () => '',
  };
}

/** Returns the first failure, if every attempt fails. */
function failureOfAll(attempts: Iterable<() => unknown>): NoReverseMatch | undefined {
  let first: NoReverseMatch | undefined;
  for (const attempt of attempts) {
    try {
      attempt();
      return undefined;
    } catch (error) {
      if (!(error instanceof NoReverseMatch)) throw error;
      first ??= error;
    }
  }
  return first;
}

function namespacesIn({ children }: Namespace): Namespace[] {
  return children?.all.flatMap((child) => [child, ...namespacesIn(child)]) ?? [];
}

/** The endpoints that a name means for the requests in one instance of an app. */
interface Meaning {
  readonly app: string | undefined;
  readonly builders: readonly Builder[];
}

export class Trial {
  readonly #root: Namespace;
  readonly #reverser: Reverser;
  /** Finding the nearest name reads the whole table. The names in the templates of one run bound this cache. */
  readonly #meanings = new Map<string, Meaning[] | NoReverseMatch>();
  readonly #helper = urlHelper({
    reverse: (name: string, values: object, options?: ReverseOptions) => this.#reverse(name, values, options),
  });

  constructor({ root, resolver }: Internals) {
    this.#root = root;
    this.#reverser = new TrialReverser(root, resolver);
  }

  /** Returns the reason why a call with a literal name must throw, or `undefined` if it may work. */
  faultIn({ given: [name, ...values], keywords, isSpread }: HelperCall): string | undefined {
    const readings = isSpread ? [[{ [OPEN]: true }]] : readingsOf(values);
    const last = keywords ? [keywords] : [];
    const attempts = readings.map(
      (reading) => () => this.#helper(name as string, ...reading.map(withOpenKey), ...last),
    );
    return failureOfAll(attempts)?.message;
  }

  /** Stands in for `reverse` behind the helper. It throws only if the real one would, for every request. */
  #reverse(name: string, values: object, given: ReverseOptions | undefined): string {
    const mayBeRight = (key: string, value: unknown): boolean =>
      key === OPEN_KEY || value === UNKNOWN || (REVERSE_OPTIONS.includes(key) && holdsUnknown(value));
    const options = Object.fromEntries(Object.entries(given ?? {}).filter(([key, value]) => !mayBeRight(key, value)));
    const failure = failureOfAll(this.#attempts(name, values, options));
    if (failure) throw failure;
    return '';
  }

  *#attempts(name: string, values: object, options: ReverseOptions): Generator<() => unknown> {
    const reverser = this.#reverser;
    const currentApp = typeof options.currentApp === 'string' ? options.currentApp : undefined;
    const meanings = remember(this.#meanings, JSON.stringify([name, currentApp]), () =>
      this.#meaningsOf(name, currentApp),
    );
    if (!Array.isArray(meanings)) throw meanings;
    const all = meanings.flatMap(({ builders }) => builders);
    for (const { app, builders } of meanings) {
      const languages = new Set(builders.flatMap(({ endpoint }) => endpoint.rows.map(({ language }) => language)));
      const deepest = builders.reduce((most, { endpoint }) => Math.max(most, endpoint.site.depth), 0);
      for (const [tried, depth] of Array.isArray(values)
        ? positionalTries(values, deepest)
        : [keyedTry(values, all, deepest)]) {
        for (const language of languages) {
          yield () => reverser.reverse(name, tried, options, anyVisit(app, language, depth));
        }
      }
    }
  }

  /** Lists what a name can mean. An app that is included twice gives it one meaning for each instance. */
  #meaningsOf(name: string, currentApp: string | undefined): Meaning[] | NoReverseMatch {
    const steps = name.split(':').slice(0, -1);
    const instanceFor = (app: string | undefined) => this.#root.children?.find(steps, app?.split(':') ?? []);
    const mayVary = !currentApp && steps.length > 0 && instanceFor(undefined)?.dependsOnApp;
    const apps = mayVary ? [undefined, ...namespacesIn(this.#root).map(({ path }) => path)] : [currentApp];
    const meanings: Meaning[] = [];
    const failures = Array.from(
      groupBy(apps, (app) => (mayVary && instanceFor(app)?.namespace) ?? null).values(),
      ([app]) => failureOfAll([() => meanings.push({ app, builders: this.#reverser.buildersFor(name, app) })]),
    );
    return meanings.length > 0 ? meanings : (failures[0] as NoReverseMatch);
  }
}

/** An unknown first argument may be the object of all the values, and an unknown second one the options. */
function readingsOf(values: readonly unknown[]): (readonly unknown[])[] {
  const [first, second] = values;
  if (values.length > 2 || (first !== UNKNOWN && second !== UNKNOWN)) return [values];
  const asObjects = values.map((value) => (value === UNKNOWN ? { [OPEN]: true } : value));
  const mayHaveOptions = values.length < 2 || second === UNKNOWN || isAbsent(second) || isRecord(second);
  const mayHaveKwargs = first === UNKNOWN || isAbsent(first) || typeof first === 'object';
  return mayHaveOptions && mayHaveKwargs ? [asObjects, values] : [values];
}

function withOpenKey(value: unknown): unknown {
  return isPlainObject(value) && OPEN in value ? { ...value, [OPEN_KEY]: true } : value;
}

/** The request may share any number of includes, and the unknown values at the end may be absent. */
function* positionalTries(values: readonly unknown[], deepest: number): Generator<[object, number]> {
  for (let count = values.length; count >= 0; count--) {
    for (let depth = 0; depth <= deepest; depth++) yield [values.slice(0, count), depth];
    if (values[count - 1] !== UNKNOWN && !isAbsent(values[count - 1])) return;
  }
}

/** A key that no route takes is a slip even if its value may be absent, so it is given a value that `reverse` refuses. */
function keyedTry(values: object, builders: readonly Builder[], deepest: number): [object, number] {
  const isTaken = (key: string): boolean => key === KEYWORDS_MARK || builders.some((builder) => takesKey(builder, key));
  const members = Object.entries(values)
    .filter(([key]) => key !== OPEN_KEY)
    .map(([key, value]) => [key, isTaken(key) ? value : true]);
  return [Object.fromEntries(members) as object, OPEN_KEY in values ? Infinity : deepest];
}
