import { isPlainObject } from '../input/predicates.js';

/**
 * A frozen copy of an array or plain object, `depth` levels deep, so that later changes to the
 * original do not reach a definition. Other values pass as they are: `createRouter` judges them,
 * because only there can an error name the entry.
 */
export function snapshot<Value>(value: Value, depth = 1): Value {
  if (Array.isArray(value)) {
    return Object.freeze(depth > 1 ? value.map((item) => snapshot(item, depth - 1)) : value.slice()) as Value;
  }
  if (!isPlainObject(value)) return value;
  // Frozen spreads each get a shape of their own, which makes them slow to read; but only a spread copies `__proto__` as a key.
  const copy: Record<string, unknown> = Object.hasOwn(value, '__proto__') ? { ...value } : Object.assign({}, value);
  if (depth > 1) for (const key of Object.keys(copy)) copy[key] = snapshot(copy[key], depth - 1);
  return Object.freeze(copy) as Value;
}
