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
 * Returns true if `reverse` needs `key` to choose between routes with the same name. For example, two routes are named
 * `feed`: `/rss/` is defined with `kwargs: { format: 'rss' }`, and `/atom/` with `kwargs: { format: 'atom' }`. Only the
 * key `format` tells `reverse` which of them the caller wants.
 */
function choosesEntry(key: string, builder: Builder, namesakes: readonly Builder[]): boolean {
  const position = namesakes.indexOf(builder);
  return namesakes.some((other, at) => {
    if (needsOtherKeys(builder, other) || needsOtherKeys(other, builder)) return false;
    if (captures(other, key)) return true;
    // Does passing this kwarg to `reverse` steer it away from the route `other`?
    // - If `other` has no such kwarg, `reverse` skips it. That makes a difference only if `other` would be tried first.
    // - If `other` has the kwarg too, `reverse` skips it only if its value is different.
    return isAbsent(other.extra[key]) ? at < position : !isEqual(other.extra[key], builder.extra[key]);
  });
}

/**
 * Chooses which of the routes' fixed `kwargs` to put in the module that generates links in the browser. `namesakes` are
 * routes with the same name, and the result has one list for each. A kwarg is included if it selects a route, as
 * `{ format: 'rss' }` selects `feed.rss` rather than `feed.atom`.
 */
export function extraSlotsOf(namesakes: readonly Builder[]): SlotData[][] {
  const published = new Map<string, Set<unknown>>();
  for (const builder of namesakes) {
    for (const key of extraKeysOf(builder)) {
      if (choosesEntry(key, builder, namesakes)) remember(published, key, () => new Set()).add(builder.extra[key]);
    }
  }
  // The browser must also know about a fixed kwarg if another route with the same name has a variable for that key. For
  // example, `feed/` has the fixed kwarg `format: 'rss'`, and `feed/<format>/` has the variable. On the server,
  // `reverse('feed', { format: 'rss' })` can pick `feed/`. A browser that did not know of the kwarg would always pick
  // `feed/<format>/`.
  const isAccepted = (key: string): boolean => published.has(key) || namesakes.some((each) => captures(each, key));
  return namesakes.map((builder) =>
    extraKeysOf(builder)
      .filter(isAccepted)
      .map((name) => {
        const value = builder.extra[name];
        // A fixed value may be secret, so the browser gets only the values in `published`. Without the value, the
        // browser cannot check what a caller passes for this key, so `unsure` tells it to throw.
        return isScalar(value) && published.get(name)?.has(value)
          ? { name, fallback: value }
          : { name, unsure: 'always' };
      }),
  );
}
