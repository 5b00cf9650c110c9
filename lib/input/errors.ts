/**
 * Makes `instanceof errorClass` true even for an error made by another installed copy of this package. Subclasses of
 * `errorClass` keep the normal behaviour of `instanceof`.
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
 * The error thrown for a mistake in an entry, or in the options of a router or a handler. Its message says where the
 * mistake is and what is wrong.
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
 * The error that `reverse` throws when no URL fits the name and the values. The message says why.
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
