import { isPlainObject } from '../input/predicates.js';

/**
 * Makes a frozen copy of an array or a plain object, `depth` levels deep, so that changing the original later does not
 * change a definition. Any other value is returned as it is: `createRouter` refuses bad ones, because only there can
 * the error name the entry.
 */
export function snapshot<Value>(value: Value, depth = 1): Value {
  if (Array.isArray(value)) {
    return Object.freeze(depth > 1 ? value.map((item) => snapshot(item, depth - 1)) : value.slice()) as Value;
  }
  if (!isPlainObject(value)) return value;
  // `Object.assign` is preferred, because V8 reads frozen spread copies slowly. But it would treat an own `__proto__`
  // key as the prototype, so that case needs the spread.
  const copy: Record<string, unknown> = Object.hasOwn(value, '__proto__') ? { ...value } : Object.assign({}, value);
  if (depth > 1) for (const key of Object.keys(copy)) copy[key] = snapshot(copy[key], depth - 1);
  return Object.freeze(copy) as Value;
}
