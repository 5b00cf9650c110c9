// Generates a `redirectTo()` call that would send a moved page's old URLs to its new route. The redirect is tested on
// sample URLs before it is suggested to the user.
import { follow } from '../../check/journey.js';
import { NoReverseMatch } from '../../input/errors.js';
import { show, showAll } from '../../input/messages.js';
import { parseCapture } from '../../resolve/kwargs.js';
import { capturesKey, type Builder } from '../../reverse/builder.js';
import { WITH_KWARGS } from '../../reverse/call.js';
import { capturesOf, type Row } from '../../table/row.js';
import { restoreSlashes } from '../../url/decode.js';
import { digestOf, valueTextOf } from '../file/recorded-values.js';
import type { Judge } from '../judge/judge.js';
import type { Member } from '../judge/pair.js';
import { meansOtherThing, pairVariables, variablesOf, type Variable } from '../judge/variables.js';
import { withGroupBodies } from '../judge/variants.js';
import { memberAccess, propertyKey, stringLiteral } from './snippets.js';

/**
 * Either the source code of a `redirectTo()` call that works for the old URLs, or the reason why the values in those
 * URLs do not fit the new route.
 */
export type RedirectAdvice = { readonly code: string } | { readonly obstacle: string };

/**
 * Suggests a redirect from the locked row `old` to `place`, today's row for the same page.
 *
 * @param example One of the locked URLs, as a subject.
 */
export function redirectFor(old: Member, example: string, place: Member, judge: Judge): RedirectAdvice {
  const route = place.route as Row;
  const builder = judge.table.reverser.builderOf(route.endpoint);
  const sources = variablesOf(old);
  const pairs = pairVariables(sources, variablesOf(place));
  const { missing, extra } = keysAtOdds(old, sources, builder);
  const target = stringLiteral(route.name ?? 'name');
  const trial = new Trial(old, example, pairs, route, judge);

  if (missing.length === 0 && extra.length === 0) {
    // In a regex without named groups, every group gives a positional value, even a nested one. For example,
    // `^((a|b)\d+)/$` gives two values for `/a1/`: `a1` and `a`. A redirect would pass both to `reverse` to build the
    // target's URL. But the target expects only the outer value, so the redirect would fail.
    const hasInnerArgs = sources.some(({ name }) => name === undefined) && capturesOf(old.row).length > sources.length;
    const unfit = hasInnerArgs ? example : trial.unfitText(sources.map((source) => [source, source.name]));
    return unfit === undefined
      ? { code: `redirectTo(${target}, { status: 308 })` }
      : { obstacle: `the values of ${judge.pair.prover.subjects.urlOf(unfit)} do not fit the target` };
  }
  const faults = [
    missing.length > 0 && `needs ${missing.join(', ')}`,
    extra.length > 0 && `does not take ${showAll(extra)}`,
  ];
  const obstacle = `the target ${faults.filter(Boolean).join(' and ')}`;
  // If the variables have only been renamed, the advice can include a function that maps the old names to the new ones,
  // such as `(old) => ({ pk: old.id })`.
  const renames = pairs.flatMap(([from, to]) => (from.name && to.name ? [[from, to.name] as const] : []));
  if (renames.length < sources.length || pairs.some(meansOtherThing) || trial.unfitText(renames) !== undefined) {
    return { obstacle };
  }
  const members = renames.map(([from, name]) => `${propertyKey(name)}: ${memberAccess('old', from.name as string)}`);
  const kwargs = members.length > 0 ? `(old) => ({ ${members.join(', ')} })` : '() => ({})';
  return { code: `redirectTo(${target}, { status: 308, kwargs: ${kwargs} }), since ${obstacle}` };
}

/**
 * Checks whether a redirect could pass a locked row's values on to the target's builder. In the result, `missing` lists
 * the variables that the target requires but would not get. `extra` lists the old values that the target does not
 * accept.
 */
function keysAtOdds(
  { line }: Member,
  sources: readonly Variable[],
  target: Builder,
): { missing: string[]; extra: string[] } {
  const { slots, extra } = target;
  const keys = [...sources.flatMap(({ name }) => name ?? []), ...line.defaults.map(({ name }) => name)];
  // If the old route becomes a redirect, it passes its extra kwargs, such as `{ format: 'rss' }`, to `reverse`. That
  // throws unless the target has the same ones. They are compared by digest, as the lock file stores them.
  const foreignKwargs = line.kwargs.filter(({ name, text }) => {
    const own = valueTextOf(extra[name]);
    return !(name in extra) || text !== (own === undefined ? undefined : digestOf(own));
  });
  const unfilled = slots.filter(({ name, isRequired }) => isRequired && (name === undefined || !keys.includes(name)));
  const argCount = sources.filter(({ name }) => name === undefined).length;
  return {
    missing: unfilled.slice(argCount).map(({ name }) => (name === undefined ? 'a positional value' : show(name))),
    extra: [...keys.filter((key) => !capturesKey(target, key)), ...foreignKwargs.map(({ name }) => name)],
  };
}

/**
 * Tests a redirect before it is suggested to the user. It takes the values from some old URLs, and checks that
 * `reverse` can build a link to the target from them. It also looks for URLs that are likely to fail, such as
 * `/old/abc/` if the target is `new/<int:pk>/`.
 */
class Trial {
  readonly #texts: readonly string[];

  constructor(
    readonly old: Member,
    example: string,
    pairs: readonly (readonly [Variable, Variable])[],
    readonly route: Row,
    readonly judge: Judge,
  ) {
    const { prover, locked } = judge.pair;
    const outside = ([from, to]: readonly [Variable, Variable]): string | undefined => {
      const narrowed = withGroupBodies(old.row, new Map([[from.group.id, to.group.body]]));
      if (from.group.source === to.group.source || !old.isCheckable || !prover.canJudge(narrowed)) return undefined;
      return prover.attempt(0, () => prover.search(judge.ordinary.rowsOf(old), () => false, [narrowed]));
    };
    const others = [
      ...pairs.flatMap((pair) => outside(pair) ?? []),
      ...(pairs.length > 0 ? judge.ordinary.samplesOf(old) : []),
    ];
    this.#texts = [
      example,
      ...others.filter((text) => judge.pair.winnerIn(locked, text, (each) => each === old) === old),
    ];
  }

  /**
   * Returns an old URL for which the redirect would fail, if there is one. `keys` says how the redirect passes each old
   * variable to `reverse`. For example, `[id, 'pk']` passes the variable `id` under the name `pk`, and
   * `[id, undefined]` passes it by position.
   */
  unfitText(keys: readonly (readonly [Variable, string | undefined])[]): string | undefined {
    return this.#texts.find((text) => !this.#leadsToTarget(text, keys));
  }

  #leadsToTarget(text: string, keys: readonly (readonly [Variable, string | undefined])[]): boolean {
    const { old, route } = this;
    const { table, pair } = this.judge;
    const { slots } = table.reverser.builderOf(route.endpoint);
    const texts = pair.prover.subjects.textsOf(old.row, text);
    const args: unknown[] = [];
    const kwargs: Record<string, unknown> = {};
    for (const { name, text: value } of old.line.defaults) {
      if (slots.some((slot) => slot.name === name)) kwargs[name] = value;
    }
    for (const [{ place, reader }, key] of keys) {
      const captured = texts[place];
      const capture = key === undefined ? undefined : slots.find(({ name }) => name === key)?.capture;
      // A converter turns the captured text into a value, such as a `Date` for `2024-05-01`. The lock file does not
      // store the locked row's converter, so the target's is used in its place.
      const isParsed = capture && captured !== undefined && (reader === 'parse' || capture.list);
      const value = isParsed ? parseCapture(capture, captured, true) : captured && restoreSlashes(captured);
      if (key === undefined) args.push(value);
      else kwargs[key] = value;
    }
    try {
      const values = args.length > 0 ? Object.assign(args, { [WITH_KWARGS]: kwargs }) : kwargs;
      const link = table.reverser.reverse(route.name ?? route, values, { language: route.language });
      return follow(table, link, () => true).steps.at(0)?.route.endpoint === route.endpoint;
    } catch (error) {
      if (error instanceof NoReverseMatch) return false;
      throw error;
    }
  }
}
