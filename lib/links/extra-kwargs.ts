// A route can pass fixed kwargs to its view, such as `{ format: 'rss' }`. They may be secret, and the generated browser
// module is public. This file therefore picks out only the kwargs that `reverse` needs in order to choose between
// routes with the same name.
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
 * Returns true if the route `builder` requires a variable, such as `pk`, that the route `other` does not accept. In
 * that case, no object of values passed to `reverse` can fit both routes.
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
    // `reverse` takes the first route that accepts all the caller's keys and values. Passing `key` can therefore steer
    // it away from `other` in two cases: `other` comes first and lacks the key, or `other` has a different fixed value
    // for the key.
    return isAbsent(other.extra[key]) ? at < position : !isEqual(other.extra[key], builder.extra[key]);
  });
}

/**
 * Takes routes that share one name (`namesakes`). For each route, returns the fixed `kwargs` (constants passed to its
 * view) that the browser's `reverse` needs in order to choose between these routes.
 */
export function extraSlotsOf(namesakes: readonly Builder[]): SlotData[][] {
  const published = new Map<string, Set<unknown>>();
  for (const builder of namesakes) {
    for (const key of extraKeysOf(builder)) {
      if (choosesEntry(key, builder, namesakes)) remember(published, key, () => new Set()).add(builder.extra[key]);
    }
  }
  // `reverse` skips a route if the caller passes a key that the route does not list. Suppose that one route has the URL
  // variable `format`, so callers may pass that key, and another has `format` as a fixed kwarg. The second route must
  // list the key too, or the browser would skip a route that the server might choose.
  const isAccepted = (key: string): boolean => published.has(key) || namesakes.some((each) => captures(each, key));
  return namesakes.map((builder) =>
    extraKeysOf(builder)
      .filter(isAccepted)
      .map((name) => {
        const value = builder.extra[name];
        // The browser module is public, so a value that may be secret is left out. The browser then has nothing to
        // compare a caller's value with, so the key is marked `unsure`, which makes `reverse` throw if a caller passes
        // it.
        return isScalar(value) && published.get(name)?.has(value)
          ? { name, fallback: value }
          : { name, unsure: 'always' };
      }),
  );
}
