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
 * Returns true if the route's fixed kwarg `key` can decide which of several routes with the same name `reverse` picks.
 * For example, `{ format: 'rss' }` picks `feed.rss` rather than `feed.atom`. Another route that lacks the key counts as
 * an alternative only if `reverse` would try it before this one.
 */
function choosesEntry(key: string, builder: Builder, namesakes: readonly Builder[]): boolean {
  const position = namesakes.indexOf(builder);
  return namesakes.some((other, at) => {
    if (needsOtherKeys(builder, other) || needsOtherKeys(other, builder)) return false;
    if (captures(other, key)) return true;
    return isAbsent(other.extra[key]) ? at < position : !isEqual(other.extra[key], builder.extra[key]);
  });
}

/**
 * Takes routes that share a name. Returns, for each route, those of its fixed `kwargs` that the browser module must
 * know about.
 */
export function extraSlotsOf(namesakes: readonly Builder[]): SlotData[][] {
  const published = new Map<string, Set<unknown>>();
  for (const builder of namesakes) {
    for (const key of extraKeysOf(builder)) {
      if (choosesEntry(key, builder, namesakes)) remember(published, key, () => new Set()).add(builder.extra[key]);
    }
  }
  // If any route with this name accepts a key, then every route that has the key as a fixed kwarg must list it too.
  // Otherwise the browser would reject the key and skip a route that the server might choose. Only the key is listed:
  // its value stays private, unless that value is already published.
  const isAccepted = (key: string): boolean => published.has(key) || namesakes.some((each) => captures(each, key));
  return namesakes.map((builder) =>
    extraKeysOf(builder)
      .filter(isAccepted)
      .map((name) => {
        const value = builder.extra[name];
        return isScalar(value) && published.get(name)?.has(value)
          ? { name, fallback: value }
          : { name, unsure: 'always' };
      }),
  );
}
