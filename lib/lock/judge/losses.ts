// Finds what an old URL has lost although it still reaches the same page: HTTP methods, middleware, or values that were
// passed to the view. It also finds changes to the route's `meta` option.
import { show } from '../../input/messages.js';
import { capturesWithHost } from '../../table/row.js';
import { restoreSlashes } from '../../url/decode.js';
import type { Known, Line } from '../file/line.js';
import { digestOf, type Setting } from '../file/settings.js';
import type { Member } from './pair.js';
import { variablesOf } from './variables.js';

type Texts = readonly (string | undefined)[];

export function lostMethods(before: Line, after: Line): string[] {
  if (after.methods.length === 0) return [];
  const lost = before.methods
    .map(({ method }) => method)
    .filter((method) => !after.methods.some((each) => each.method === method));
  return lost.includes('GET') ? lost.filter((method) => method !== 'HEAD') : lost;
}

/**
 * Returns the middleware that an old URL used to run but no longer runs. `before` is the URL's route in the lock file.
 * `way` lists the current routes that the request goes through: any redirects, and then the final page.
 */
export function lostMiddleware(before: Line, way: readonly Line[]): Known[] {
  const useOf = ({ use, methods }: Line, method: string): readonly Known[] => [
    ...use,
    ...(methods.find((each) => each.method === method)?.use ?? []),
  ];
  const last = way[way.length - 1];
  const gone = lostMethods(before, last);
  // A `byMethod()` view can have different middleware for each HTTP method, so the old and the current middleware are
  // compared for each method separately. For any other view, every method has the same middleware, so GET stands for
  // all.
  const served = (before.methods.length > 0 ? before : last).methods.map(({ method }) => method);
  const losses = (served.length > 0 ? served : ['GET'])
    .filter((method) => !gone.includes(method) && !(method === 'HEAD' && gone.includes('GET')))
    .map((method) => {
      const met = way.flatMap((line) => useOf(line, method));
      // Anonymous middleware cannot be compared by name, so we only count how many such functions the URL still runs.
      // If the URL is redirected, the routes on the way may share a function, so we take the largest count and not the
      // sum.
      let nameless = Math.max(...way.map((line) => useOf(line, method).filter((each) => each === null).length));
      return useOf(before, method).filter((each) => (each === null ? nameless-- <= 0 : !met.includes(each)));
    });
  return losses.find(({ length }) => length > 0) ?? [];
}

export interface MetaChange {
  readonly name: string;
  readonly before: Setting | undefined;
  readonly after: Setting | undefined;
}

export function changedMeta(old: Line, now: Line): MetaChange[] {
  const names = new Set([...old.meta, ...now.meta].map(({ name }) => name));
  return [...names].flatMap((name) => {
    const [before, after] = [old, now].map(({ meta }) => meta.find((each) => each.name === name));
    return before && after && before.text === after.text ? [] : { name, before, after };
  });
}

export function concernsBoolean({ before, after }: MetaChange): boolean {
  return [before, after].some((setting) => setting?.text === 'true' || setting?.text === 'false');
}

/** One argument that a view receives: a value captured from the URL, a default, or a fixed keyword argument. */
interface Value {
  /** How the value is described in a message to the user, such as `the default of page`. */
  readonly label: string;
  readonly name: string | undefined;
  /**
   * Hashes of the value's spellings. Two values count as equal if they share a hash. For example, an `int` captured
   * from `/007/` has two spellings, `007` and `7`. The list is empty if the value is not serialisable as JSON.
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
 * `id` to `pk`, does not lose its value. `oldTexts` holds the old regex's captures for the URL, and `texts` holds the
 * current regex's captures.
 */
export function lostValues(old: Member, oldTexts: Texts, now: Member, texts: Texts): string[] {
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
  return had
    .filter((value) => !claim(value, ({ name }) => name === value.name))
    .filter((value) => !claim(value, () => true))
    .map(({ label }) => label);
}
