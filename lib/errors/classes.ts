/** A mistake in the definitions. The message names the entry and the cause. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
}

/** No URL fits the name and values given to `reverse`. The message says why. */
export class NoReverseMatch extends Error {
  override readonly name = 'NoReverseMatch';
}
