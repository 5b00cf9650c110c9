import { isRecord } from '../errors/guards.js';

/**
 * The readers of one family of definitions. Each kind has a module of its own and adds itself, so
 * a bundle holds only the readers of the functions that it imports.
 */
export class Kinds<Reader> {
  readonly #readers = new Map<unknown, Reader>();
  readonly #key: symbol;

  constructor(family: string) {
    this.#key = Symbol.for(`urls-sugar.${family}`);
  }

  /** Gives the function that finishes a definition of this kind. */
  add(kind: string, read: Reader): <Made extends object>(definition: Made) => Made {
    this.#readers.set(kind, read);
    return (definition) => Object.freeze(Object.assign(definition, { [this.#key]: read }));
  }

  /** A definition from another copy of the package is read by this one, unless a bundler has left that reader out. */
  readerOf(item: unknown): Reader | undefined {
    return isRecord(item) ? (this.#readers.get(item.kind) ?? (item as Record<symbol, Reader>)[this.#key]) : undefined;
  }
}
