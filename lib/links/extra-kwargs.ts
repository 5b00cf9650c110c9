// Decides which extra kwargs go into the generated browser module. An extra kwarg is a fixed value that a route passes
// to its view. It may be secret, so it is published only if `reverse` needs it to choose between routes.
import { isScalar } from '../input/predicates.js';
import { remember } from '../maps.js';
import { Builder } from '../reverse/builder.js';
import { isAbsent, isEqual } from '../reverse/values.js';
import type { SlotData } from './data.js';

function captures({ slots, nested }: Builder, key: string): boolean {
  return slots.some(({ name }) => name === key) || nested.includes(key);
}

/**
 * Lists the keys of the fixed `kwargs` that a route passes to its view, except keys that it also captures from the URL.
 */
function extraKeysOf(builder: Builder): string[] {
  return Object.keys(builder.extra).filter((key) => !isAbsent(builder.extra[key]) && !captures(builder, key));
}

/**
 * Returns true if the first route requires a variable that the `other` route does not accept. In that case, no call of
 * `reverse` can fit both routes.
 */
function needsOtherKeys(builder: Builder, other: Builder): boolean {
  const isRefused = (key: string | undefined): boolean =>
    key === undefined || (!captures(other, key) && isAbsent(other.extra[key]));
  return builder.slots.some(({ name, isRequired }) => isRequired && isRefused(name));
}

/**
 * Returns true if `reverse` needs the route's fixed kwarg `key` to choose between routes with the same name. For
 * example, `feed.rss` and `feed.atom` may both be named `feed`, and differ only in their fixed kwarg `format`. Then
 * `reverse('feed', { format: 'rss' })` needs that kwarg to pick `feed.rss`.
 */
function choosesEntry(key: string, builder: Builder, namesakes: readonly Builder[]): boolean {
  const position = namesakes.indexOf(builder);
  return namesakes.some((other, at) => {
    if (needsOtherKeys(builder, other) || needsOtherKeys(other, builder)) return false;
    if (captures(other, key)) return true;
    // If `other` lacks the key, a call that passes the key skips `other`. This changes the result only if `other` comes
    // earlier, because `reverse` takes the first route that fits.
    return isAbsent(other.extra[key]) ? at < position : !isEqual(other.extra[key], builder.extra[key]);
  });
}

/**
 * Returns the fixed `kwargs` that the browser module must know about, as one list for each route in `namesakes`. These
 * routes all have the same name.
 */
export function extraSlotsOf(namesakes: readonly Builder[]): SlotData[][] {
  const published = new Map<string, Set<unknown>>();
  for (const builder of namesakes) {
    for (const key of extraKeysOf(builder)) {
      if (choosesEntry(key, builder, namesakes)) remember(published, key, () => new Set()).add(builder.extra[key]);
    }
  }
  // Suppose that one of these routes captures `format` from the URL, and another has `format` as a fixed kwarg. The
  // browser must know that the second route has this key too, or it would skip a route that the server might choose.
  const isAccepted = (key: string): boolean => published.has(key) || namesakes.some((each) => captures(each, key));
  return namesakes.map((builder) =>
    extraKeysOf(builder)
      .filter(isAccepted)
      .map((name) => {
        const value = builder.extra[name];
        // If the value must stay private, only the key is listed, and the browser throws when a caller passes that key.
        return isScalar(value) && published.get(name)?.has(value)
          ? { name, fallback: value }
          : { name, unsure: 'always' };
      }),
  );
}
