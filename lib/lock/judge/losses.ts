// Finds the middleware and the values that a URL has lost, although it still reaches its page.
import { show } from '../../input/messages.js';
import { capturesOf } from '../../table/row.js';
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
 * Returns the middleware that a request used to pass through and, for some method, no longer does. Nameless middleware
 * can only be counted.
 */
export function lostMiddleware(before: Line, way: readonly Line[]): Known[] {
  const useOf = ({ use, methods }: Line, method: string): readonly Known[] => [
    ...use,
    ...(methods.find((each) => each.method === method)?.use ?? []),
  ];
  const last = way[way.length - 1];
  const gone = lostMethods(before, last);
  // A view that is no `byMethod` answers any method.
  const served = (before.methods.length > 0 ? before : last).methods.map(({ method }) => method);
  const losses = (served.length > 0 ? served : ['GET'])
    .filter((method) => !gone.includes(method) && !(method === 'HEAD' && gone.includes('GET')))
    .map((method) => {
      const met = way.flatMap((line) => useOf(line, method));
      // A redirect and its page are separate requests, so the larger of their counts of nameless middleware is used,
      // and not the sum.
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

/** One value that a view gets. */
interface Value {
  /** Names the value in a message. */
  readonly label: string;
  readonly name: string | undefined;
  /** The digests of the value's spellings, such as `007` and `7`. A value that is not JSON has none. */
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

/** Drops each value that a later one of the same name overrides, as a route's variable does an include's. */
function withoutHidden(values: readonly Value[]): Value[] {
  return values.filter(
    ({ name }, at) => name === undefined || values.findLastIndex((each) => each.name === name) === at,
  );
}

/**
 * Names the values that the locked row gave its view for one URL, and that today's row does not give. Keys do not count,
 * so a renamed variable is no loss. `oldTexts` and `texts` are what the groups of the two rows have captured.
 */
export function lostValues(old: Member, oldTexts: Texts, now: Member, texts: Texts): string[] {
  const { host } = now.row.endpoint.site;
  const captures = [...(host ? capturesOf(host) : []), ...capturesOf(now.row)];
  const given = withoutHidden([
    ...captures.flatMap(({ name, positional, isNumber }, at) =>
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
  // Each of today's values can match only one old value. Otherwise the loss of one of two `true` flags would go
  // unnoticed.
  const claim = (value: Value, isFit: (other: Value) => boolean): boolean => {
    const at = given.findIndex((other) => isFit(other) && standsFor(value, other));
    return at >= 0 && given.splice(at, 1).length > 0;
  };
  return had
    .filter((value) => !claim(value, ({ name }) => name === value.name))
    .filter((value) => !claim(value, () => true))
    .map(({ label }) => label);
}
