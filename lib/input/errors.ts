/** Makes `instanceof` hold for the errors of every copy of the package. A subclass keeps the usual test. */
export function shareAcrossCopies(errorClass: abstract new (...given: never) => Error, name: string): void {
  const brand = Symbol.for(`urls-sugar.${name}`);
  Object.defineProperty(errorClass.prototype, brand, { value: true });
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this === errorClass) return typeof value === 'object' && value !== null && brand in value;
      return Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}

/** A mistake in the definitions. The message names the entry and the cause. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
  static {
    shareAcrossCopies(this, 'DefinitionError');
  }
}

/** No URL fits the name and values given to `reverse`. The message says why. */
export class NoReverseMatch extends Error {
  override readonly name = 'NoReverseMatch';
  static {
    shareAcrossCopies(this, 'NoReverseMatch');
  }
}
