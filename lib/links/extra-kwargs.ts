// Decides which extra kwargs a generated module may hold. They can be secrets, so it holds only those that it needs.
import { isScalar } from '../input/predicates.js';
import { remember } from '../maps.js';
import { Builder } from '../reverse/builder.js';
import { isAbsent, isEqual } from '../reverse/values.js';
import type { SlotData } from './data.js';

function captures({ slots, nested }: Builder, key: string): boolean {
  return slots.some(({ name }) => name === key) || nested.includes(key);
}

/** Lists the keys of an entry's extra kwargs, except those that are also the name of one of its variables. */
function extraKeysOf(builder: Builder): string[] {
  return Object.keys(builder.extra).filter((key) => !isAbsent(builder.extra[key]) && !captures(builder, key));
}

/** Tells whether every link of `builder` needs a key that `other` would refuse, so that no call can mean both. */
function needsOtherKeys(builder: Builder, other: Builder): boolean {
  const isRefused = (key: string | undefined): boolean =>
    key === undefined || (!captures(other, key) && isAbsent(other.extra[key]));
  return builder.slots.some(({ name, isRequired }) => isRequired && isRefused(name));
}

/**
 * Returns true if a caller needs this extra kwarg to choose between entries of one name, as `format` chooses between
 * `feed.rss` and `feed.atom`. An entry that lacks the key competes only if it is tried first.
 */
function choosesEntry(key: string, builder: Builder, namesakes: readonly Builder[]): boolean {
  const position = namesakes.indexOf(builder);
  return namesakes.some((other, at) => {
    if (needsOtherKeys(builder, other) || needsOtherKeys(other, builder)) return false;
    if (captures(other, key)) return true;
    return isAbsent(other.extra[key]) ? at < position : !isEqual(other.extra[key], builder.extra[key]);
  });
}

/** Lists the extra kwargs that the module holds for each of the entries that share a name. */
export function extraSlotsOf(namesakes: readonly Builder[]): SlotData[][] {
  const published = new Map<string, Set<unknown>>();
  for (const builder of namesakes) {
    for (const key of extraKeysOf(builder)) {
      if (choosesEntry(key, builder, namesakes)) remember(published, key, () => new Set()).add(builder.extra[key]);
    }
  }
  // If one entry of this name accepts a key, every entry that has that extra kwarg must list the key too. Otherwise the
  // module would skip an entry that the router might choose. The kwarg's value is still left out, unless the module
  // holds it anyway.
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
