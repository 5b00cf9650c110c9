// Builds the `NoReverseMatch` error for when `reverse` finds endpoints with the given name, but the values fit none of
// them.
import { NoReverseMatch } from '../input/errors.js';
import { listSome, show, showAll } from '../input/messages.js';
import { Builder, slotSetsOf } from './builder.js';
import { Call } from './call.js';
import { isAbsent, isEqual, KEYWORDS_MARK } from './values.js';

/** If very many endpoints share a name, the error message of `reverse` is based on only this many of them. */
const MOST_ASKED = 64;

/**
 * The property under which an error from `reverse` lists the keys that it did not recognise. It uses `Symbol.for` so
 * that `urlHelper` can read the list even if the error comes from another installed copy of this package.
 */
const UNKNOWN_KEYS = Symbol.for('urls-sugar.unknownKeys');

interface Cause {
  readonly text: string;
  /** The keys that were passed to `reverse` but that the endpoint has no slot for. */
  readonly unknownKeys?: readonly string[];
}

/**
 * Makes the error for a call that none of the builders in `all` took. `wanted` is already formatted for the message.
 */
export function failure(wanted: string, all: readonly Builder[], call: Call, language?: string): NoReverseMatch {
  const builders = all.filter((builder) => builder.speaks(language));
  const asked = (builders.length > 0 ? builders : all).slice(0, MOST_ASKED);
  const rows = asked.flatMap((each) =>
    builders.length > 0 ? each.formsIn(language).map(({ row }) => row) : each.endpoint.rows,
  );
  const { text, unknownKeys = [] }: Cause =
    builders.length > 0
      ? causeOf(asked, call, language)
      : { text: `it has no language ${show(language)}, only ${showAll(new Set(rows.map((row) => row.language)))}` };
  const patterns = listSome([...new Set(rows.map(({ host = '', pattern }) => host + pattern))]);
  const error = new NoReverseMatch(
    `no URL for ${wanted}: ${text}. Tried ${patterns}${all.length > MOST_ASKED ? ', among others' : ''}`,
  );
  return Object.defineProperty(error, UNKNOWN_KEYS, { value: unknownKeys });
}

/**
 * If `reverse` failed because it was given keys that the endpoint does not have, returns those keys. For any other
 * error, it returns an empty array.
 */
export function unknownKeysOf(
  error: NoReverseMatch & { readonly [UNKNOWN_KEYS]?: readonly string[] },
): readonly string[] {
  return error[UNKNOWN_KEYS] ?? [];
}

function causeOf(builders: readonly Builder[], call: Call, language: string | undefined): Cause {
  if (call.refusal) return { text: call.refusal.explain() };
  const cause = explainKeys(builders, call, language);
  return cause?.text ? cause : { text: 'no path can be written for its regex' };
}

/**
 * Explains a failure of `reverse` that was caused by missing or unknown keys, or by the wrong number of positional
 * values. If the failure has some other cause, the result is `undefined` or has an empty `text`.
 */
function explainKeys(builders: readonly Builder[], call: Call, language: string | undefined): Cause | undefined {
  const sets = builders.flatMap((builder) =>
    builder
      .formsIn(language)
      .flatMap((form) => (slotSetsOf(form) ?? [form.places]).map((places) => ({ builder, places }))),
  );
  const { args } = call;
  if (!args) {
    const faults = sets.map(({ builder, places }) => faultsOf(builder, places, call));
    return faults
      .toSorted((a, b) => a.distance - b.distance)
      .at(0)
      ?.explain();
  }
  const counts = [...new Set(sets.map(({ places }) => places.length))].toSorted((a, b) => a - b);
  if (args.some(isAbsent)) return { text: `positional value ${args.findIndex(isAbsent) + 1} is absent` };
  if (counts.length === 0 || counts.includes(args.length)) return undefined;
  return {
    text: `it takes ${counts.join(' or ')} positional ${counts.at(-1) === 1 ? 'value' : 'values'}, not ${args.length}`,
  };
}

/**
 * Scores how badly the keys given to `reverse` fit one combination of slots, so that the error message can describe the
 * one that came closest. Each missing value adds 1 to `distance`, and each unaccepted key adds 100.
 */
function faultsOf(
  { slots, endpoint, nested, extra }: Builder,
  places: readonly number[],
  { kwargs, visit }: Call,
): { distance: number; explain: () => Cause } {
  const keys = Object.keys(kwargs).filter((key) => key !== KEYWORDS_MARK && !isAbsent(kwargs[key]));
  const own = places.map((place) => slots[place]);
  const lacking = own.filter(
    (slot) => !(slot.depth < (visit?.sharedDepth(endpoint) ?? 0) && visit?.lend(slot, endpoint) !== undefined),
  );
  const missing = lacking.flatMap(({ name }) => (name === undefined || keys.includes(name) ? [] : name));
  const spare = keys.filter((key) => !own.some(({ name }) => name === key) && !nested.includes(key));
  const fixedFor = (key: string): unknown => extra[key] ?? slots.find(({ name }) => name === key)?.capture.fallback;
  const wrong = spare.filter((key) => !isEqual(fixedFor(key), kwargs[key]));
  const explain = (): Cause => {
    const unknown = wrong.filter((key) => fixedFor(key) === undefined);
    const unequal = wrong.filter((key) => fixedFor(key) !== undefined);
    const text = [
      lacking.some(({ name }) => name === undefined) && 'it has unnamed groups, so pass its values as an array',
      missing.length > 0 && `missing ${showAll(new Set(missing))}`,
      unknown.length > 0 && `unknown ${unknown.length > 1 ? 'keys' : 'key'} ${showAll(unknown)}`,
      ...unequal.map((key) => `${key} must be ${show(fixedFor(key))}, not ${show(kwargs[key])}`),
    ]
      .filter(Boolean)
      .join('; ');
    return { text, unknownKeys: unknown };
  };
  return { distance: missing.length + 100 * wrong.length, explain };
}
