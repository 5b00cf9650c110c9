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
    // Suppose that `builder` has the fixed kwarg `format: 'rss'`. Passing that kwarg to `reverse` rules out `other` if
    // `other` has a different `format`, or has none. If it has none, the kwarg is needed only when `other` is tried
    // first, because `builder` would otherwise be chosen anyway.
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
  // Suppose that two routes are named `feed`: one has the URL variable `format`, and the other has the fixed kwarg
  // `format: 'rss'`. On the server, `reverse('feed', { format: 'rss' })` can match either route. The browser skips a
  // route that does not list a key that was passed, so the second route must list `format` too.
  const isAccepted = (key: string): boolean => published.has(key) || namesakes.some((each) => captures(each, key));
  return namesakes.map((builder) =>
    extraKeysOf(builder)
      .filter(isAccepted)
      .map((name) => {
        const value = builder.extra[name];
        // `reverse` compares a caller's value with the route's fixed value. But a fixed value may be secret, so the
        // browser gets it only if it is needed to choose a route (`published`). Without the value the browser cannot
        // compare, so `unsure` makes its `reverse` throw if a caller passes this key.
        return isScalar(value) && published.get(name)?.has(value)
          ? { name, fallback: value }
          : { name, unsure: 'always' };
      }),
  );
}
