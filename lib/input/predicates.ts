// Type guards for the values that users pass in.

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
 * Tells whether a value is an `Error`, even one from another JavaScript realm, which `instanceof` would miss. For
 * example, Jest runs tests in a `node:vm` context, where the errors that Node itself throws are not `instanceof Error`.
 */
export function isError(value: unknown): value is Error {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Error || Object.prototype.toString.call(value) === '[object Error]') return true;
  // Both tests above miss a `DOMException` or an ES5-style error from another realm, such as a `node:vm` context. Such
  // an error still inherits from a class named `Error`.
  for (let above = Object.getPrototypeOf(value); above !== null; above = Object.getPrototypeOf(above)) {
    if (Object.hasOwn(above, 'constructor') && above.constructor?.name === 'Error') return true;
  }
  return false;
}

/** Tells whether a value is a native promise, even one from another JavaScript realm, such as a `node:vm` context. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && value !== null && (value as Promise<unknown>)[Symbol.toStringTag] === 'Promise';
}

/**
 * Wrap this around the result of a user's callback that should be synchronous. It returns the value unchanged. If the
 * value is a promise after all, its rejection is swallowed, because an unhandled rejection would end the program.
 */
export function handled<Value>(value: Value): Value {
  if (isPromise(value)) value.catch(() => {});
  return value;
}

/**
 * Returns what `read` gives, or `undefined` if it throws. Even reading a property can fail if the object is one that a
 * view has thrown, such as a revoked proxy.
 */
export function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
