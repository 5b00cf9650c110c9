/**
 * Makes `instanceof errorClass` true for errors from any copy of the package. `instanceof` on a subclass works as
 * usual.
 */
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

/**
 * Is thrown for a mistake in a table or in a handler's options. The message names the entry and the cause.
 *
 * @example
 * createRouter([path('item/<int:pk', 'item')]); // throws DefinitionError
 */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
  static {
    shareAcrossCopies(this, 'DefinitionError');
  }
}

/**
 * Is thrown by `reverse` when no URL fits the name and the values. The message says why.
 *
 * @example
 * const router = createRouter([path('item/<int:pk>/', 'item', { name: 'item' })]);
 * router.reverse('item', { pk: 'three' }); // throws NoReverseMatch
 */
export class NoReverseMatch extends Error {
  override readonly name = 'NoReverseMatch';
  static {
    shareAcrossCopies(this, 'NoReverseMatch');
  }
}
