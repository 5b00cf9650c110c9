// Leaves the keys of the option `ignoreMeta` out of a lock. A key covers all below it, so `seo` covers `seo.title`.
import { isPlainObject, isRecord } from '../../input/predicates.js';
import { show } from '../../input/messages.js';
import type { RecordedValue } from './recorded-values.js';

/** The options of `lockOf` and `changesSince`. */
export interface LockOptions {
  /** Keys of `meta` that are neither written nor judged, with all below them. A nested key has dots: `seo.title`. */
  readonly ignoreMeta?: readonly string[] | undefined;
}

export function readIgnoredKeys(options: unknown): string[] {
  // `routers.map(lockOf)` passes an index here.
  if (options === undefined || options === null || typeof options === 'number') return [];
  if (!isRecord(options) || Object.keys(options).some((key) => key !== 'ignoreMeta' && options[key] !== undefined)) {
    throw new TypeError(`the only option of a lock is ignoreMeta, as in { ignoreMeta: ['title'] }`);
  }
  const { ignoreMeta = [] } = options;
  if (!Array.isArray(ignoreMeta)) {
    throw new TypeError(`ignoreMeta must be a list such as ['title'], not ${show(ignoreMeta)}`);
  }
  return Array.from(ignoreMeta, (key: unknown) => {
    if (typeof key === 'string' && key !== '') return key.normalize();
    throw new TypeError(`a key of meta to ignore must be a string that is not empty, not ${show(key)}`);
  });
}

function isBelow(name: string, key: string): boolean {
  return name.startsWith(`${key}.`);
}

/** Removes the ignored keys from a `meta` before it is written, so that they reach no digest of a large value. */
export function metaWithout(meta: object | undefined, ignored: readonly string[], lead = ''): object | undefined {
  if (!meta || ignored.length === 0) return meta;
  return Object.fromEntries(
    Object.entries(meta).flatMap(([key, value]: [string, unknown]) => {
      const name = (lead + key).normalize();
      if (ignored.includes(name)) return [];
      const holdsIgnored = isPlainObject(value) && ignored.some((each) => isBelow(each, name));
      return [[key, holdsIgnored ? metaWithout(value, ignored, `${name}.`) : value]];
    }),
  );
}

/** Removes the ignored keys from a line's `meta`, and any empty object that could hold one. */
export function recordedWithout(
  values: readonly RecordedValue[],
  ignored: readonly string[],
): readonly RecordedValue[] {
  const covers = (key: string, { name, text }: RecordedValue): boolean =>
    name === key || isBelow(name, key) || (text === '{}' && isBelow(key, name));
  return ignored.length === 0 ? values : values.filter((value) => !ignored.some((key) => covers(key, value)));
}
