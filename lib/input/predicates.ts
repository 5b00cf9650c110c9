// Tells what kind of value a caller has passed.

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isScalar(value: unknown): value is string | number | bigint | boolean {
  return (
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint'
  );
}

/**
 * Tells whether a value is an error of any realm. `instanceof` alone misses an error from `node:vm`, and under Jest
 * every error that Node itself makes.
 */
export function isError(value: unknown): value is Error {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Error || Object.prototype.toString.call(value) === '[object Error]') return true;
  // A `DOMException`, or an error class from before ES6, shows what it is only by its prototypes.
  for (let above = Object.getPrototypeOf(value); above !== null; above = Object.getPrototypeOf(above)) {
    if (Object.hasOwn(above, 'constructor') && above.constructor?.name === 'Error') return true;
  }
  return false;
}

/** Tells whether a value is a native promise of any realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && value !== null && (value as Promise<unknown>)[Symbol.toStringTag] === 'Promise';
}

/**
 * Returns a value from users' code that nothing will wait for. If the value is a promise, its rejection is ignored,
 * because a rejection that nobody handles would end the program.
 */
export function handled<Value>(value: Value): Value {
  if (isPromise(value)) value.catch(() => {});
  return value;
}
