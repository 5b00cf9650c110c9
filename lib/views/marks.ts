// What the package's own views say of themselves, for the handlers, `check` and the command.

/** A view or middleware of either handler. */
export type Callable = (...given: unknown[]) => unknown;

// Registered symbols, so that a view from one copy of the package is known to another.
/** On a view from `byMethod`: its views by method. */
export const METHODS = Symbol.for('urls-sugar.methods');
/** On a view from `redirectTo`: the name that it reverses. */
export const REDIRECT = Symbol.for('urls-sugar.redirect');

export interface Marks {
  readonly [METHODS]?: ReadonlyMap<string, Callable>;
  readonly [REDIRECT]?: string;
}
