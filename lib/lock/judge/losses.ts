// Finds what a locked URL has lost although it still reaches the same page: methods, middleware, or values for the
// view. It also finds changes to `meta`.
import { show } from '../../input/messages.js';
import { capturesWithHost } from '../../table/row.js';
import { restoreSlashes } from '../../url/decode.js';
import type { Known, Line } from '../file/line.js';
import { digestOf, type RecordedValue } from '../file/recorded-values.js';
import { handlingOf } from './methods.js';
import type { Member } from './pair.js';
import { variablesOf } from './variables.js';

type Texts = readonly (string | undefined)[];

/** Returns those of `methods` that one of the rows on a request's way does not serve. HEAD goes unsaid beside GET. */
export function lostMethods(methods: readonly string[], way: readonly Line[]): string[] {
  const lost = methods.filter((method) => way.some((line) => !handlingOf(line, method)));
  return lost.includes('GET') ? lost.filter((method) => method !== 'HEAD') : lost;
}

/**
 * Returns the middleware of `had` that none of the lists in `met` has. Functions are counted, because several can share
 * a name or have none, as `role('member')` and `role('admin')` do. One of the `strings` is the same however often it
 * stands. The lists may share a function, so the highest count stands, and not their sum.
 */
export function missingMiddleware(
  had: readonly Known[],
  met: readonly (readonly Known[])[],
  strings: ReadonlySet<Known>,
): Known[] {
  const countIn = (use: readonly Known[], name: Known): number => use.filter((each) => each === name).length;
  return had.filter((name, at) => {
    const needed = countIn(had.slice(0, at + 1), name);
    return (needed === 1 || !strings.has(name)) && met.every((use) => countIn(use, name) < needed);
  });
}

/**
 * Returns the middleware that a locked line ran for one of `methods`, and that a request now goes without. `way` has
 * today's redirects, and then the page. A redirect's middleware does not guard that page, which has a URL of its own.
 */
export function lostMiddleware(
  before: Line,
  way: readonly Line[],
  methods: readonly string[],
  strings: ReadonlySet<Known>,
): Known[] {
  for (const method of methods) {
    const had = handlingOf(before, method);
    const met = way.map((line) => handlingOf(line, method));
    const page = met.at(-1);
    // A page that is now a redirect to another site has nothing left to guard here.
    if (!had || !page || (had.redirect === undefined && page.redirect !== undefined)) continue;
    const guarding = had.redirect === undefined ? [page] : met;
    const lost = missingMiddleware(
      had.use,
      guarding.map((each) => each?.use ?? []),
      strings,
    );
    if (lost.length > 0) return lost;
  }
  return [];
}

export interface MetaChange {
  readonly name: string;
  readonly before: RecordedValue | undefined;
  readonly after: RecordedValue | undefined;
}

export function changedMeta(old: Line, now: Line): MetaChange[] {
  const names = new Set([...old.meta, ...now.meta].map(({ name }) => name));
  return [...names].flatMap((name) => {
    const [before, after] = [old, now].map(({ meta }) => meta.find((each) => each.name === name));
    return before && after && before.text === after.text ? [] : { name, before, after };
  });
}

export function concernsBoolean({ before, after }: MetaChange): boolean {
  return [before, after].some((value) => value?.text === 'true' || value?.text === 'false');
}

/** A value that a view no longer gets. `isChanged` is true for an extra kwarg whose key now has another value. */
export interface LostValue {
  readonly label: string;
  readonly isChanged: boolean;
}

/** One value that a view gets: a captured text, a default or an extra kwarg. */
interface Value {
  /** How the value is described in a message to the user, such as `the default of page`. */
  readonly label: string;
  readonly name: string | undefined;
  /**
   * Digests of the value's spellings. Two values count as equal if they share one. For example, an `int` captured from
   * `/007/` has two spellings, `007` and `7`. The list is empty if the value is not serialisable as JSON.
   */
  readonly digests: readonly string[];
}

function capturedValue(name: string | undefined, captured: string | undefined, isInt: boolean): Value[] {
  if (!captured) return [];
  const text = restoreSlashes(captured).normalize();
  const spellings = isInt ? [text, String(Number(text))] : [text];
  return [
    { label: name === undefined ? show(text) : `${name} = ${show(text)}`, name, digests: spellings.map(digestOf) },
  ];
}

function fixedValuesOf({ defaults, kwargs }: Line): Value[] {
  return [
    ...defaults.map(({ name, text }) => ({
      label: `the default of ${name}${text === undefined ? '' : `, ${show(text)}`}`,
      name,
      digests: text === undefined ? [] : [digestOf(text)],
    })),
    ...kwargs.map(({ name, text }) => ({
      label: `the kwarg ${name}`,
      name,
      digests: text === undefined ? [] : [text],
    })),
  ];
}

/**
 * If several values have the same name, keeps only the last, which is the one that the view receives. For example, a
 * route's variable overrides a variable of the same name in the prefix that it is included under.
 */
function withoutHidden(values: readonly Value[]): Value[] {
  return values.filter(
    ({ name }, at) => name === undefined || values.findLastIndex((each) => each.name === name) === at,
  );
}

/**
 * Lists the values that the view used to receive for one URL, but no longer receives. Renaming a variable, say from
 * `id` to `pk`, does not lose its value. `oldTexts` holds what the locked row captures from the URL, and `texts` what
 * today's row does.
 */
export function lostValues(old: Member, oldTexts: Texts, now: Member, texts: Texts): LostValue[] {
  const given = withoutHidden([
    ...capturesWithHost(now.row).flatMap(({ name, positional, isNumber }, at) =>
      name !== undefined || positional ? capturedValue(name, texts[at], isNumber) : [],
    ),
    ...fixedValuesOf(now.line),
  ]);
  const had = withoutHidden([
    ...variablesOf(old).flatMap(({ name, place, reader }) => capturedValue(name, oldTexts[place], reader === 'int')),
    ...fixedValuesOf(old.line),
  ]);
  const standsFor = (value: Value, other: Value): boolean =>
    value.digests.length === 0
      ? other.digests.length === 0 || other.name === value.name
      : value.digests.some((digest) => other.digests.includes(digest));
  // Returns true if the view still receives this old value. The current value that matches is removed from `given`, so
  // that it cannot also match a second old value. For example, if the view used to get two `true` flags and now gets
  // one, one flag must be reported as lost.
  const claim = (value: Value, isFit: (other: Value) => boolean): boolean => {
    const at = given.findIndex((other) => isFit(other) && standsFor(value, other));
    return at >= 0 && given.splice(at, 1).length > 0;
  };
  const isKwarg = (name: string | undefined): boolean => old.line.kwargs.some((each) => each.name === name);
  return had
    .filter((value) => !claim(value, ({ name }) => name === value.name))
    .filter((value) => !claim(value, () => true))
    .map(({ label, name }) => ({ label, isChanged: isKwarg(name) && given.some((other) => other.name === name) }));
}
