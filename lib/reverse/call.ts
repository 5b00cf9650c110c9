// Holds the state of one call of `reverse`. Everything that is cached about the caller's values is kept here, so it is
// freed when the call ends.
import type { Capture } from '../define/part.js';
import { remember } from '../maps.js';
import type { Kwargs } from '../resolve/layout.js';
import type { Endpoint } from '../table/row.js';
import type { Slot } from './forms.js';
import { spell, type Refusal, type Spelled } from './values.js';

export const NO_VALUES = {};

/**
 * An array of positional values can carry named values under this key. `redirectTo` needs that to pass on a match that
 * has both.
 */
export const WITH_KWARGS = Symbol.for('urls-sugar.kwargs');

/** A visit is the current request, as `context.reverse` sees it. */
export interface Visit {
  readonly currentApp: string | undefined;
  readonly language: string | undefined;
  /** The request's mount point, already encoded. It goes before every path. */
  readonly mount: string;
  /** Splits the builders of one name into groups to try in turn, those of the request's host first. */
  rank<Each extends { endpoint: Endpoint }>(builders: readonly Each[]): readonly (readonly Each[])[];
  /** Returns the number of enclosing entries that the request's row and this endpoint have in common. */
  sharedDepth(endpoint: Endpoint): number;
  /**
   * Returns the text that the request's own URL has for a variable of a shared entry. For a list, it returns the items.
   */
  lend(slot: Slot, endpoint: Endpoint): string | string[] | undefined;
  /**
   * Returns what a link to this host needs before its path: nothing for the request's own host, and otherwise `//host`.
   */
  leadTo(hostname: string): string;
}

export class Call {
  readonly kwargs: Kwargs;
  /** The positional values, which fill the slots that get no value by name. */
  readonly args: (readonly unknown[] & { [WITH_KWARGS]?: Kwargs }) | undefined;
  /** The first reason why a route refused the values. It becomes the error message if no route takes them. */
  refusal: Refusal | undefined = undefined;
  #spelled: Map<Capture, Map<unknown, Spelled>> | undefined = undefined;

  constructor(
    values: object,
    readonly visit: Visit | undefined,
  ) {
    this.args = Array.isArray(values) ? values : undefined;
    this.kwargs = this.args ? (this.args[WITH_KWARGS] ?? NO_VALUES) : (values as Kwargs);
  }

  get hasSpelled(): boolean {
    return this.#spelled !== undefined;
  }

  /**
   * Checks a value and lists its spellings. The result is cached, because many forms and entries may have the same
   * variable.
   */
  spell(capture: Capture, value: unknown): Spelled {
    const known = remember((this.#spelled ??= new Map()), capture, () => new Map<unknown, Spelled>());
    return remember(known, value, () => spell(capture, value));
  }

  refuse(refusal: Refusal): undefined {
    this.refusal ??= refusal;
    return undefined;
  }
}
