// Extra kwargs may be secret, and the generated browser module is public. This file therefore picks out only those that
// `reverse` needs in order to choose between endpoints with the same name.
import { isScalar } from '../input/predicates.js';
import { remember } from '../maps.js';
import { Builder, capturesKey } from '../reverse/builder.js';
import { isAbsent, isEqual } from '../reverse/values.js';
import type { SlotData } from './data.js';

/** Lists the keys of an endpoint's extra kwargs, except keys that it also captures from the URL. */
function extraKeysOf(builder: Builder): string[] {
  return Object.keys(builder.extra).filter((key) => !isAbsent(builder.extra[key]) && !capturesKey(builder, key));
}

/**
 * Returns true if `builder` requires a variable, such as `pk`, that `other` does not accept. In that case, no object of
 * values passed to `reverse` can fit both.
 */
function needsOtherKeys(builder: Builder, other: Builder): boolean {
  const isRefused = (key: string | undefined): boolean =>
    key === undefined || (!capturesKey(other, key) && isAbsent(other.extra[key]));
  return builder.slots.some(({ name, isRequired }) => isRequired && isRefused(name));
}

/**
 * Returns true if `reverse` needs `key` to choose between endpoints with the same name. For example, two routes are
 * named `feed`: `/rss/` is defined with `kwargs: { format: 'rss' }`, and `/atom/` with `kwargs: { format: 'atom' }`.
 * Only the key `format` tells `reverse` which of them the caller wants.
 */
function choosesEntry(key: string, builder: Builder, namesakes: readonly Builder[]): boolean {
  const position = namesakes.indexOf(builder);
  return namesakes.some((other, at) => {
    if (needsOtherKeys(builder, other) || needsOtherKeys(other, builder)) return false;
    if (capturesKey(other, key)) return true;
    // `reverse` skips any endpoint that lacks a key that it was given. So if `other` lacks this key and is tried first,
    // the key is what lets a caller get past it.
    if (isAbsent(other.extra[key])) return at < position;
    // Both have an extra kwarg with this key, so the key tells them apart only if the values differ.
    return !isEqual(other.extra[key], builder.extra[key]);
  });
}

/**
 * Decides what the browser is told about the extra kwargs of each builder in `namesakes`, which all have the same name.
 * A value is included only if `reverse` needs it to choose between them.
 */
export function extraSlotsOf(namesakes: readonly Builder[]): SlotData[][] {
  const published = new Map<string, Set<unknown>>();
  for (const builder of namesakes) {
    for (const key of extraKeysOf(builder)) {
      if (choosesEntry(key, builder, namesakes)) remember(published, key, () => new Set()).add(builder.extra[key]);
    }
  }
  // The browser must be told an extra kwarg's key, such as `format`, in two cases: the kwarg tells two endpoints apart
  // (`published`), or one of them has a variable of that name, as `feed/<format>/` does. Without the key, the browser
  // would always pick that endpoint, where the server may not.
  const isAccepted = (key: string): boolean => published.has(key) || namesakes.some((each) => capturesKey(each, key));
  return namesakes.map((builder) =>
    extraKeysOf(builder)
      .filter(isAccepted)
      .map((name) => {
        const value = builder.extra[name];
        // `value` may be secret, so it is sent to the browser only if it is in `published`. Otherwise the key is marked
        // `unsure`, and the browser's `reverse` throws if a caller passes that key.
        return isScalar(value) && published.get(name)?.has(value)
          ? { name, fallback: value }
          : { name, unsure: 'always' };
      }),
  );
}
