// Finds each `redirectTo` that can never lead to a page.
import { messageOf, show, showAll } from '../input/messages.js';
import { Builder, takesKey } from '../reverse/builder.js';
import { numberIn } from '../reverse/forms.js';
import { Reverser } from '../reverse/reverser.js';
import { isAbsent, isEqual, spell } from '../reverse/values.js';
import type { Internals } from '../router.js';
import { Row, sharedDepthOf } from '../table/row.js';
import { methodsOf, redirectOf } from '../views/marks.js';
import { finding, titleOf, type Finding } from './finding.js';
import { follow } from './journey.js';
import { Prover } from './prover.js';

/**
 * Returns the reason why a row's `redirectTo` can never build the URL of its target, or `undefined` if it may succeed.
 * For example, no route has the target's name, or the target needs a variable that the redirect does not supply.
 */
export function redirectFault(row: Row, reverser: Reverser, method = 'GET'): string | undefined {
  const redirect = redirectOf(row.view, method);
  if (!redirect || redirect.isAbsolute) return undefined;
  const { target, kwargs, language } = redirect;
  let builders: readonly Builder[];
  try {
    builders = reverser.buildersFor(target, row.namespace).filter((builder) => builder.speaks(language));
  } catch (error) {
    return `${messageOf(error)}.`;
  }
  if (builders.length === 0) return `${show(target)} has no language ${show(language)}.`;
  if (typeof kwargs === 'function') return undefined;

  const { slots, nested, extra } = reverser.builderOf(row.endpoint);
  const own = slots.filter((slot) => numberIn(row, slot) >= 0 || slot.capture.fallback !== undefined);
  const set = { ...extra, ...kwargs } as Record<string, unknown>;
  const keysOf = (names: readonly (string | undefined)[]): string[] =>
    [...new Set([...names, ...Object.keys(set)])].filter(
      (key): key is string => key !== undefined && !(Object.hasOwn(set, key) && isAbsent(set[key])),
    );
  const sure = keysOf(own.filter(({ isRequired, isOptional }) => isRequired || isOptional).map(({ name }) => name));
  const possible = keysOf([...own.map(({ name }) => name), ...nested]);
  const argCount = own.filter(({ name }) => name === undefined).length;

  const faults = builders.map((builder) => {
    const depth = sharedDepthOf(row.endpoint.site, builder.endpoint.site);
    const lacking = builder.slots.filter(
      (slot) => slot.isRequired && slot.depth >= depth && !possible.includes(slot.name as string),
    );
    const unknown = sure.filter((key) => !takesKey(builder, key));
    const hasNoRoom =
      argCount > 0 &&
      possible.length === 0 &&
      own.every(({ isRequired }) => isRequired) &&
      argCount > builder.slots.length;
    return [
      lacking.length > argCount &&
        `needs ${lacking.map(({ name }) => (name === undefined ? 'a positional value' : show(name))).join(', ')}`,
      unknown.length > 0 && `does not take ${showAll(unknown)}`,
      hasNoRoom && `does not take ${argCount} positional values`,
    ]
      .filter(Boolean)
      .join(' and ');
  });
  if (faults.includes('')) return undefined;
  return `${show(target)} ${faults[0]}. Give its values with a function, as in kwargs: (old) => ({ pk: old.id }).`;
}

/**
 * Returns the reason why a value that a `redirectTo` always passes on fits none of the endpoints with the target's
 * name. The redirect must have no `redirectFault`.
 */
function fixedValueFault(row: Row, reverser: Reverser, method: string): string | undefined {
  const redirect = redirectOf(row.view, method);
  if (!redirect || redirect.isAbsolute || typeof redirect.kwargs === 'function') return undefined;
  const own = reverser.builderOf(row.endpoint);
  const extra = Object.entries(own.extra).filter(([key]) => !own.contested.includes(key));
  const fixed = Object.entries({ ...Object.fromEntries(extra), ...redirect.kwargs }).filter(
    ([, value]) => !isAbsent(value),
  );
  if (fixed.length === 0) return undefined;
  const faultsIn = (target: Builder): string[] =>
    fixed.flatMap(([key, value]) => {
      if (target.contested.includes(key)) return [];
      const slot = target.slots.find(({ name }) => name === key);
      if (slot) {
        const { refusal, mayBeLeftOut } = spell(slot.capture, value);
        return refusal && !mayBeLeftOut ? refusal.explain() : [];
      }
      if (!(key in target.extra)) return `it does not take ${show(key)}`;
      return isEqual(target.extra[key], value) ? [] : `${key} must be ${show(target.extra[key])}, not ${show(value)}`;
    });
  const faults = reverser.buildersFor(redirect.target, row.namespace).map(faultsIn);
  return faults.every(({ length }) => length > 0)
    ? `for ${show(redirect.target)}, ${faults[0][0]}. Give kwargs a value that fits.`
    : undefined;
}

/**
 * Reports a `redirectTo` that always fails, or that leads back to itself. Call this only for an endpoint's first row.
 */
export function deadRedirect(row: Row, table: Internals, prover: Prover): Finding | undefined {
  for (const method of new Set(['GET', ...methodsOf(row.view).map((chain) => chain.method)])) {
    const redirect = redirectOf(row.view, method);
    if (!redirect) continue;
    const title = method === 'GET' ? titleOf(row) : `${method} ${titleOf(row)}`;
    const variable = redirect.isAbsolute ? /<[^<>]+>/.exec(redirect.target)?.[0] : undefined;
    if (variable) {
      const message = `${title} redirects to ${show(redirect.target)}, where ${variable} is sent as text: an absolute URL takes no values. Write a view that builds the address, or redirect to a named route inside host().`;
      return finding('suspicious', row, message);
    }
    const faults = row.endpoint.rows.map(
      (each) => redirectFault(each, table.reverser, method) ?? fixedValueFault(each, table.reverser, method),
    );
    if (faults.every(Boolean)) {
      return finding('suspicious', row, `${title} can never redirect, so its visitors get a 404: ${faults[0]}`);
    }
  }
  if (!redirectOf(row.view)) return undefined;
  const text = prover.canJudge(row) ? prover.exampleOf([row], ({ route }) => route === row) : undefined;
  const url = text === undefined ? undefined : prover.subjects.urlOf(text);
  const { end, steps } = url === undefined ? { end: 'miss', steps: [] } : follow(table, url);
  if (end !== 'loop' || !steps.slice(1).some(({ route }) => route.endpoint === row.endpoint)) return undefined;
  const advice = redirectOf(row.view)?.isAbsolute
    ? "The table sees no scheme, so that URL is the table's own. Point it at a path that no redirect takes."
    : 'Give its target a name of its own, and a path that no redirect takes.';
  const message = `${titleOf(row)} redirects back to itself, so its visitors get a loop. ${advice}`;
  return finding('suspicious', row, message, row, url);
}
