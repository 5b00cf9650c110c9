import { isPlainObject } from '../input/predicates.js';

/**
 * Makes a frozen copy of an array or a plain object, `depth` levels deep. This protects an entry from later changes to
 * the arguments that it was defined with.
 *
 * Any other value is returned unchanged, even an invalid one. Validation is left to `createRouter`, whose errors can
 * say which entry is at fault.
 */
export function snapshot<Value>(value: Value, depth = 1): Value {
  if (Array.isArray(value)) {
    return Object.freeze(depth > 1 ? value.map((item) => snapshot(item, depth - 1)) : value.slice()) as Value;
  }
  if (!isPlainObject(value)) return value;
  // `Object.assign` is preferred, because in V8 a frozen copy made with `{ ...value }` is slow to read. But
  // `Object.assign` would treat a key named `__proto__` as setting the prototype, so that case uses the spread.
  const copy: Record<string, unknown> = Object.hasOwn(value, '__proto__') ? { ...value } : Object.assign({}, value);
  if (depth > 1) for (const key of Object.keys(copy)) copy[key] = snapshot(copy[key], depth - 1);
  return Object.freeze(copy) as Value;
}
